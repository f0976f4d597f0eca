package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.KindView;
import dev.hasten.cli.terminal.ModelReports;
import dev.hasten.cli.terminal.Report;
import dev.hasten.cli.terminal.Shell;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Json;
import dev.hasten.solver.Method;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.SolveOptions;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "solve",
        description = {
            "Work out a model's policy: what to do in every situation.",
            "The policy is the best possible one, or a good one if the model is very large. Other commands"
                    + " solve models by themselves, but start sooner from a saved policy."
        },
        footer = "  hasten solve examples/models/bicycle.yaml -o bicycle.policy")
final class SolveCommand extends Subcommand {
    @Parameters(paramLabel = "MODEL", description = "A model file in YAML or JSON.")
    Path path = Path.of("");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "POLICY",
            description = "Write the policy to this file.")
    @Nullable
    Path output;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "exact finds the best policy, and approximate finds a good one for a model of any size."
                    + " auto chooses between them. Default: auto.")
    Method method = Method.AUTO;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = Converters.Few.class,
            description = "How many threads solve the model. Default: one for each core.")
    int threads = SolveOptions.defaults().threads();

    @Mixin
    SolveLimit timeLimit;

    @Option(
            names = "--tolerate",
            paramLabel = "PERIODS",
            description = "For a risk model: how many periods late the promised date may be on average. Default: 1.")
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
        Model model = Models.open(path, files.read(terminal())).model();
        Findings.Wishes wishes = wishes(model);
        stop().heed();
        try (OutputFile policyFile = OutputFile.ifNamed(output, List.of(path));
                OutputFile pageFile = OutputFile.ifNamed(page, List.of(path))) {
            long start = System.nanoTime();
            SolveOptions options = SolveOptions.defaults().withMethod(method).withThreads(threads);
            Policy policy = solved(new ModelFile(path, model, null), options, timeLimit);
            Report report = ModelReports.solved(policy, (System.nanoTime() - start) / 1e9);
            KindView view = Analyses.view(policy);
            Findings findings = view.findings(wishes);
            if (json) {
                Json.tree(findings).properties().forEach(field -> report.add(field.getKey(), field.getValue()));
            }
            if (pageFile != null) {
                pageFile.write(view.page(findings).html().getBytes(UTF_8));
                pageFile.commit();
                terminal().note("The report is in " + page + ".");
            }
            if (policyFile != null) {
                save(policy, policyFile, report);
            }
            report.print(terminal(), json, path + " is solved.");
            if (!json) {
                findings.inWords().forEach(terminal()::line);
                noteIfAlone(model);
                terminal()
                        .next(
                                "try the policy on simulated orders",
                                Shell.hasten("simulate", requireNonNullElse(output, path), given(files)));
            }
        }
    }

    private Findings.Wishes wishes(Model model) {
        if (tolerated == null) {
            return Findings.Wishes.USUAL;
        }
        if (!Analyses.takesWishes(model)) {
            throw badUsage("--tolerate is for a model of the kind `risk`. Leave it out.");
        }
        if (!(tolerated >= 0)) {
            throw badUsage("--tolerate must be a number of periods from zero up.");
        }
        return new Findings.Wishes(tolerated);
    }

    private void save(Policy policy, OutputFile file, Report report) {
        file.write(PolicyFile.encode(policy));
        stop().check();
        file.commit();
        String id = PolicyFile.id(policy);
        report.add("policy", "Policy", id, id + ", written to " + output);
    }
}
