package dev.hasten.cli;

import dev.hasten.analysis.Analyses;
import dev.hasten.cli.terminal.ModelReports;
import dev.hasten.cli.terminal.Shell;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.solver.SolveOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = "Check a model for mistakes, and say how large it is.",
        footer = "  hasten check examples/models/bicycle.yaml")
final class CheckCommand extends Subcommand {
    @Parameters(paramLabel = "MODELS", description = "A model, a policy, or a folder of them.")
    Path models = Path.of("");

    @Option(names = "--json", description = "Print a JSON object for each model.")
    boolean json;

    @Mixin
    FileOptions files;

    @Override
    void execute() {
        List<ModelFile> modelFiles = Models.openAll(models, files.read(terminal()));
        long memory = SolveOptions.defaults().memory();
        for (ModelFile file : modelFiles) {
            file.model().requireFit(memory);
            ModelReports.checked(file.model(), memory).print(terminal(), json, file.path() + " is a valid model.");
            terminal().flush();
            Analyses.warnings(file.model()).forEach(warning -> terminal().warn(file.path() + ": " + warning));
        }
        if (!json) {
            suggestNext();
        }
    }

    private void suggestNext() {
        if (Files.isDirectory(models)) {
            terminal().next("follow live orders with these models", Shell.hasten("run", models, given(files)));
        } else {
            terminal().next("work out its policy", Shell.hasten("solve", models, given(files)));
        }
    }
}
