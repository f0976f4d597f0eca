package dev.hasten.cli;

import dev.hasten.cli.terminal.Report;
import dev.hasten.cli.terminal.Words;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Durations;
import dev.hasten.solver.Model;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Validate a model, and say how large it is.")
final class CheckCommand extends Subcommand {
    @Parameters(paramLabel = "MODELS", description = "A model, a policy, or a folder of them.")
    Path models = Path.of("");

    @Option(names = "--json", description = "Print a JSON object for each model.")
    boolean json;

    @Mixin
    FileOptions files;

    @Override
    void execute() {
        for (ModelFile file : Models.openAll(models, files.read(terminal()))) {
            Model model = file.model();
            model.requireFit(SolveOptions.defaults().memory());
            Size size = model.size();
            boolean fits = size.bytes() <= (double) SolveOptions.defaults().memory();
            Report report = new Report(model)
                    .add("activities", "Activities", model.network().size())
                    .add("links", "Links", model.network().links())
                    .add(
                            "criticalPath",
                            "Critical path",
                            model.criticalPath(),
                            Words.number(model.criticalPath()) + " periods of "
                                    + Durations.format(model.timing().period()))
                    .add("states", "States", Report.whole(size.states()), size.describe(size.states()))
                    .add(
                            "finishedSets",
                            "Finished sets",
                            Report.whole(size.finishedSets()),
                            size.describe(size.finishedSets()))
                    .add(
                            "bytes",
                            "Memory to solve",
                            Report.whole(size.bytes()),
                            (size.lowerBound() ? "at least " : "about ") + Size.describeBytes(size.bytes()))
                    .add("countCutShort", size.lowerBound())
                    .add(
                            "fits",
                            "Exact tables",
                            fits,
                            fits
                                    ? (size.lowerBound() ? "may fit" : "fit") + " in this heap"
                                    : "do not fit in this heap, so the policy will be approximate");
            report.print(terminal(), json, file.path() + " is a valid model.");
        }
    }
}
