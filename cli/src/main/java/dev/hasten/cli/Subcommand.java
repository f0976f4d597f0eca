package dev.hasten.cli;

import dev.hasten.cli.terminal.ProgressBars;
import dev.hasten.cli.terminal.Shell;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.ingest.ModelFile;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What every command has: the terminal, the stop signal, and a way to show progress. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    /** Does the work, or throws. */
    abstract void execute();

    @Override
    public final Integer call() {
        execute();
        return 0;
    }

    Terminal terminal() {
        return ((Hasten) spec.root().userObject()).terminal();
    }

    Map<String, String> environment() {
        return ((Hasten) spec.root().userObject()).environment();
    }

    Stop stop() {
        return ((Hasten) spec.root().userObject()).stop();
    }

    /** Runs a long computation with a progress bar, and ends it when a stop is requested. */
    <T> T withProgress(Function<Progress, T> work) {
        VectorModule.load();
        Stop stop = stop();
        try (ProgressBars bars = terminal().progress()) {
            return work.apply((stage, done, total) -> {
                stop.check();
                bars.report(stage, done, total);
            });
        }
    }

    /** A file's policy, solving its model if need be, with progress shown whether or not there is a screen. */
    Policy solved(ModelFile file, SolveOptions options, SolveLimit limit) {
        Progress lines = terminal().progressLines();
        return withProgress(bars -> limit.policy(
                file,
                options.withProgress((stage, done, total) -> {
                    options.progress().report(stage, done, total);
                    bars.report(stage, done, total);
                    lines.report(stage, done, total);
                }),
                terminal()));
    }

    /** A file's policy, solved with the default options and within the command's --time-limit. */
    Policy policyOf(ModelFile file) {
        long patience = System.nanoTime() + Duration.ofSeconds(10).toNanos();
        AtomicBoolean told = new AtomicBoolean();
        Progress hint = (stage, done, total) -> {
            if (System.nanoTime() > patience && !told.getAndSet(true)) {
                terminal()
                        .note("Still solving " + file.path() + ". --time-limit 30s would settle for less."
                                + " To solve it only once, save its policy, and use that file in its place:\n  "
                                + Shell.hasten(
                                        "solve", file.path(), "-o", file.model().name() + ".policy"));
            }
        };
        return solved(file, SolveOptions.defaults().withProgress(hint), solveLimit());
    }

    /** The command's --time-limit option, or no limit if it has no such option. */
    private SolveLimit solveLimit() {
        return spec.mixins().values().stream()
                .map(CommandSpec::userObject)
                .filter(SolveLimit.class::isInstance)
                .map(SolveLimit.class::cast)
                .findFirst()
                .orElseGet(SolveLimit::new);
    }

    /** A file's policy, ready for the engine: with its id, and with the tables that its first decision needs. */
    NamedPolicy preparedPolicyOf(ModelFile file) {
        Policy policy = policyOf(file);
        if (Double.isInfinite(policy.value())) {
            policy.inWords().forEach(terminal()::note);
        }
        return withProgress(progress -> {
            policy.prepare(progress);
            return Kinds.name(policy);
        });
    }

    /** For a model with shared capacity, warns that its figures are those of an order that has it all to itself. */
    void noteIfAlone(Model model) {
        if (model.sharesCapacity()) {
            terminal().flush();
            terminal()
                    .note("These figures leave `shared` out, as if there were always enough."
                            + " To see what sharing costs, use `hasten simulate --from` on a log of open orders.");
        }
    }

    /** The arguments that this command was given, without its own name and without some flags. */
    List<String> argumentsWithout(String... flags) {
        List<String> given = spec.root().commandLine().getParseResult().originalArgs();
        return given.stream()
                .skip(1)
                .filter(word -> !List.of(flags).contains(word))
                .toList();
    }

    /** Those options of a mixin that were given, as arguments for the command that the user is to run next. */
    List<String> given(Object mixin) {
        List<OptionSpec> options = spec.mixins().values().stream()
                .filter(part -> mixin.equals(part.userObject()))
                .flatMap(part -> part.options().stream())
                .toList();
        List<String> arguments = new ArrayList<>();
        for (OptionSpec option : spec.commandLine().getParseResult().matchedOptionsSet()) {
            if (!options.contains(option)) {
                continue;
            }
            if (option.typeInfo().isBoolean()) {
                arguments.add(option.longestName());
            } else {
                option.originalStringValues().forEach(value -> arguments.addAll(List.of(option.longestName(), value)));
            }
        }
        return arguments;
    }

    ParameterException badUsage(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
