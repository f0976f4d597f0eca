package dev.hasten.benchmarks;

import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.solver.Mean;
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
        print(terminal, 1e5, 10, model -> ApproximateNpvSolver.solve(model, 3e4, SolveOptions.defaults()));
    }

    /** Awkward models that are too large for the tables that the policy really has. */
    static void awkwardAndLarge(Terminal terminal) {
        print(terminal, 1e7, 2, NpvGaps::approximate);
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
                                        .toList(),
                                NpvGaps::approximate)));
    }

    private static NpvPolicy approximate(NpvModel model) {
        return model.solve(SolveOptions.defaults().withMethod(Method.APPROXIMATE));
    }

    private static void print(Terminal terminal, double states, int seeds, Function<NpvModel, NpvPolicy> solver) {
        Tables.print(
                terminal,
                List.of("Sort", ">Approximate, % below", ">Worst", ">Early start, % below", ">Bound, % above"),
                Arrays.stream(AwkwardProjects.values())
                        .map(sort -> row(
                                sort.name().toLowerCase(Locale.ROOT),
                                IntStream.range(FIRST_SEED, FIRST_SEED + seeds)
                                        .mapToObj(seed -> sort.model(states, seed))
                                        .toList(),
                                solver)));
    }

    private static List<String> row(String name, List<NpvModel> models, Function<NpvModel, NpvPolicy> solver) {
        DoubleSummaryStatistics ours = new DoubleSummaryStatistics();
        Mean early = new Mean();
        Mean bound = new Mean();
        for (NpvModel model : models) {
            NpvPolicy approximate = solver.apply(model);
            Regret regret = new Regret(model);
            ours.accept(100 * regret.of(approximate, RUNS) / regret.optimum());
            early.add(100 * regret.of(StartRule.EARLY, RUNS) / regret.optimum());
            bound.add(100 * (approximate.estimate().orElseThrow().bound() / regret.optimum() - 1));
        }
        return Stream.concat(
                        Stream.of(name),
                        DoubleStream.of(ours.getAverage(), ours.getMax(), early.value(), bound.value())
                                .mapToObj(percent -> String.format(Locale.ROOT, "%.2f", Math.abs(percent))))
                .toList();
    }
}
