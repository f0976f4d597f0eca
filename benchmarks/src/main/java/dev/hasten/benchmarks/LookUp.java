package dev.hasten.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.SimulatedOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** What a decision asks of an exact policy, on the states that simulated orders pass through. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class LookUp {
    @Param({"garment", "chains-7"})
    public String model = "";

    private final List<int[]> states = new ArrayList<>();
    private @Nullable ExpeditePolicy policy;
    private int next;

    static void measure(Terminal terminal) {
        try {
            Stream<List<String>> rows = new Runner(new OptionsBuilder()
                            .include(LookUp.class.getName())
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .run().stream()
                            .map(run -> List.of(
                                    run.getParams().getParam("model"),
                                    run.getPrimaryResult().getLabel(),
                                    Benchmarks.figure(run.getPrimaryResult().getScore())));
            Tables.print(terminal, List.of("Model", "Look-up", ">Microseconds"), rows);
        } catch (RunnerException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Solves the model, and collects states. */
    @Setup
    public void solve() {
        ExpeditePolicy solved = Benchmarks.model(model).solve(SolveOptions.defaults());
        solved.prepare(Progress.NONE);
        for (int run = 0; run < 5000; run++) {
            for (SimulatedOrder order = new SimulatedOrder(solved.model(), 1, run); !order.finished(); ) {
                states.add(order.state());
                order.work(solved.plan(order.state(), 0));
            }
        }
        Collections.shuffle(states, new Random(1));
        policy = solved;
    }

    /** The best plan. */
    @Benchmark
    public int[] plan() {
        return requireNonNull(policy).plan(nextState(), 0);
    }

    /** The figures. */
    @Benchmark
    public ExpeditePolicy.Forecast forecast() {
        return requireNonNull(policy).forecast(nextState(), 0);
    }

    /** The next best plans, which are worked out and not stored. */
    @Benchmark
    public List<ExpeditePolicy.Choice> alternatives() {
        return requireNonNull(policy).choices(nextState(), 0, ExpeditePolicy.Allowed.ALL, 4);
    }

    private int[] nextState() {
        next = (next + 1) % states.size();
        return states.get(next);
    }
}
