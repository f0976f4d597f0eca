package dev.hasten.cli;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ModelFile;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Policy;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.TimeLimit;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The time limit of a command that solves models. */
final class SolveLimit {
    @Option(
            names = "--time-limit",
            paramLabel = "DURATION",
            converter = Converters.Seconds.class,
            description = "Stop solving a model after this long, with the best policy or bounds found by then.")
    @Nullable
    Duration limit;

    /** The policy in a policy file. A model file is solved within the limit, which starts to run now. */
    Policy policy(ModelFile file, SolveOptions options, Terminal terminal) {
        if (limit == null || file.solved() != null) {
            return file.policy(options);
        }
        long start = System.nanoTime();
        double seconds = limit.toMillis() / 1e3;
        SolveOptions limited = options.withSecondsLeft(() -> seconds - (System.nanoTime() - start) / 1e9);
        try {
            Policy policy = TimeLimit.solve(file.model(), limited);
            if (limited.isTimeUp() && policy.method() != Method.EXACT) {
                terminal.note(
                        "The time limit was reached for " + file.path() + ". More time may give a better result.");
            }
            return policy;
        } catch (ModelException e) {
            throw new BadFileException(file.path().toString(), String.valueOf(e.getMessage()));
        }
    }
}
