package dev.hasten.benchmarks;

import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.npv.StartRule;
import dev.hasten.solver.npv.internal.ApproximateNpvSolver;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How far the approximate {@code npv} policy falls short of the optimum, as a share of it. */
final class NpvGaps {
    /** Awkward models of the seeds below this were used to choose the policy's constants. */
    private static final int FIRST_SEED = 201;

    private static final int RUNS = 400;
    private static final double MOST_STATES = 1.3e8;

    private NpvGaps() {}

    /** Awkward models that are quick to solve, with the policy's tables cut down so that they hold only a part. */
    static void awkward(Terminal terminal) {
        // These models are small, so each core takes models of its own.
        SolveOptions oneThread = SolveOptions.defaults().withThreads(1);
        print(
                terminal,
                sort -> seeds(10).parallel().mapToObj(seed -> {
                    NpvModel model = sort.model(1e5, seed);
                    return Gaps.of(model, ApproximateNpvSolver.solve(model, 3e4, oneThread));
                }));
    }

    /** Awkward models that are too large for the tables that the policy really has. */
    static void awkwardAndLarge(Terminal terminal) {
        print(terminal, sort -> seeds(2).mapToObj(seed -> Gaps.of(sort.model(1e7, seed))));
    }

    /** The first five models of {@code hasten generate} whose exact table can be kept. None was used in tuning. */
    static void generated(Terminal terminal) {
        Tables.print(
                terminal,
                List.of(">Activities", ">Approximate, % below", ">Worst", ">Early start, % below", ">Bound, % above"),
                Stream.of(30, 50, 70)
                        .map(size -> row(
                                String.valueOf(size),
                                Stream.iterate(1, seed -> seed + 1)
                                        .map(seed -> NpvSpeed.generated(size, seed))
                                        .filter(model -> model.size().states() <= MOST_STATES)
                                        .limit(5)
                                        .map(Gaps::of)
                                        .toList())));
    }

    /** For one model, in percent of the optimum: what two rules lose, and how far the bound is above. */
    private record Gaps(double approximate, double early, double bound) {
        static Gaps of(NpvModel model) {
            return of(model, model.solve(SolveOptions.defaults().withMethod(Method.APPROXIMATE)));
        }

        static Gaps of(NpvModel model, NpvPolicy policy) {
            Regret regret = new Regret(model);
            return new Gaps(
                    100 * regret.of(policy, RUNS) / regret.optimum(),
                    100 * regret.of(StartRule.EARLY, RUNS) / regret.optimum(),
                    100 * (policy.estimate().orElseThrow().bound() / regret.optimum() - 1));
        }
    }

    private static IntStream seeds(int count) {
        return IntStream.range(FIRST_SEED, FIRST_SEED + count);
    }

    private static void print(Terminal terminal, Function<AwkwardProjects, Stream<Gaps>> measure) {
        Tables.print(
                terminal,
                List.of("Sort", ">Approximate, % below", ">Worst", ">Early start, % below", ">Bound, % above"),
                Arrays.stream(AwkwardProjects.values())
                        .map(sort -> row(
                                sort.name().toLowerCase(Locale.ROOT),
                                measure.apply(sort).toList())));
    }

    private static List<String> row(String name, List<Gaps> models) {
        DoubleSummaryStatistics ours =
                models.stream().mapToDouble(Gaps::approximate).summaryStatistics();
        double early = models.stream().mapToDouble(Gaps::early).average().orElseThrow();
        double bound = models.stream().mapToDouble(Gaps::bound).average().orElseThrow();
        return Stream.concat(
                        Stream.of(name),
                        DoubleStream.of(ours.getAverage(), ours.getMax(), early, bound)
                                .mapToObj(percent -> String.format(Locale.ROOT, "%.2f", Math.abs(percent))))
                .toList();
    }
}
