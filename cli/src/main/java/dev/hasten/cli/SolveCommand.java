package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.KindView;
import dev.hasten.cli.terminal.Report;
import dev.hasten.cli.terminal.Words;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Json;
import dev.hasten.solver.Method;
import dev.hasten.solver.Objective;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "solve", description = "Find a model's best policy, or a good one where no table fits.")
final class SolveCommand extends Subcommand {
    @Parameters(paramLabel = "MODEL", description = "A model file in YAML or JSON.")
    Path path = Path.of("");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "POLICY",
            description = "Write the policy to this file.")
    @Nullable
    Path output;

    @Option(names = "--method", paramLabel = "METHOD", description = "One of ${COMPLETION-CANDIDATES}. Default: auto.")
    Method method = Method.AUTO;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = Converters.Few.class,
            description = "Default: one for each core.")
    int threads = SolveOptions.defaults().threads();

    @Mixin
    SolveLimit timeLimit;

    @Option(
            names = "--tolerate",
            paramLabel = "PERIODS",
            description = "For a risk model: the expected tardiness that a promise may have. Default: 1.")
    @Nullable
    Double tolerated;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a page on the policy, such as a baseline's Gantt chart or the curves of a risk model.")
    @Nullable
    Path page;

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Mixin
    FileOptions files;

    @Override
    void execute() {
        ModelFile file =
                new ModelFile(path, Models.open(path, files.read(terminal())).model(), null);
        if (tolerated != null && !Analyses.takesWishes(file.model())) {
            throw badUsage("--tolerate is for a model of the kind `risk`. Leave it out.");
        }
        Findings.Wishes wishes = tolerated == null ? Findings.Wishes.USUAL : new Findings.Wishes(tolerated);
        if (!(wishes.tolerated() >= 0)) {
            throw badUsage("--tolerate must be a number of periods from zero up.");
        }
        stop().heed();
        try (OutputFile out = output == null ? null : new OutputFile(output, List.of(path));
                OutputFile html = page == null ? null : new OutputFile(page, List.of(path))) {
            long start = System.nanoTime();
            Policy policy =
                    solved(file, SolveOptions.defaults().withMethod(method).withThreads(threads), timeLimit);
            Report report = report(policy, (System.nanoTime() - start) / 1e9);
            KindView kindView = Analyses.view(policy);
            Findings findings = kindView.findings(wishes);
            if (json) {
                Json.tree(findings).properties().forEach(field -> report.add(field.getKey(), field.getValue()));
            }
            if (html != null) {
                html.write(kindView.page(findings).html().getBytes(UTF_8));
                html.commit();
                terminal().note("The report is in " + page + ".");
            }
            if (out != null) {
                out.write(PolicyFile.encode(policy));
                stop().check();
                out.commit();
                String id = PolicyFile.id(policy);
                report.add("policy", "Policy", id, id + ", written to " + output);
            }
            report.print(terminal(), json, path + " is solved.");
            if (!json) {
                findings.inWords().forEach(terminal()::line);
                noteIfAlone(file.model());
            }
        }
    }

    private static Report report(Policy policy, double seconds) {
        Objective objective = policy.model().objective();
        Size size = policy.size();
        Report report = new Report(policy.model())
                .add("method", "Method", policy.methodName())
                .add("value", objective.words(), policy.value(), Words.number(policy.value()))
                .add("states", "States", Report.whole(size.states()), size.describe(size.states()))
                .add("countCutShort", size.lowerBound())
                .add("seconds", "Solved in", seconds, Words.number(seconds) + " s");
        policy.estimate()
                .ifPresent(estimate -> report.add(
                                "standardError",
                                "Standard error",
                                estimate.standardError(),
                                Words.number(estimate.standardError())
                                        + (estimate.standardError() > 0 ? "; the value is simulated" : ""))
                        .add(
                                "bound",
                                objective.greaterIsBetter() ? "Upper bound" : "Lower bound",
                                estimate.bound(),
                                Words.number(estimate.bound()) + "; proven"));
        return report;
    }
}
