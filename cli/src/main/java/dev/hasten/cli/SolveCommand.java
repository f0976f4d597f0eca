package dev.hasten.cli;

import dev.hasten.cli.terminal.Report;
import dev.hasten.cli.terminal.Words;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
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

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Mixin
    FileOptions files;

    @Override
    void execute() {
        ModelFile file =
                new ModelFile(path, Models.open(path, files.read(terminal())).model(), null);
        stop().heed();
        try (OutputFile out = output == null ? null : new OutputFile(output, List.of(path))) {
            SolveOptions options = SolveOptions.defaults().withMethod(method).withThreads(threads);
            long start = System.nanoTime();
            Policy policy = withProgress(progress -> file.policy(options.withProgress(progress)));
            double seconds = (System.nanoTime() - start) / 1e9;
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
                                    Words.number(estimate.standardError()) + "; the value is simulated")
                            .add(
                                    "bound",
                                    objective.greaterIsBetter() ? "Upper bound" : "Lower bound",
                                    estimate.bound(),
                                    Words.number(estimate.bound()) + "; no policy does better"));
            List<String> rules = policy.inWords();
            if (!rules.isEmpty()) {
                report.add("rules", rules);
            }
            if (out != null) {
                out.write(PolicyFile.encode(policy));
                stop().check();
                out.commit();
                String id = PolicyFile.id(policy);
                report.add("policy", "Policy", id, id + ", written to " + output);
            }
            report.print(terminal(), json, path + " is solved.");
            if (!json && !rules.isEmpty()) {
                terminal().line("The policy:");
                rules.forEach(rule -> terminal().line("  " + rule));
            }
        }
    }
}
