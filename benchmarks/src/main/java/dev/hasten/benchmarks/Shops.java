package dev.hasten.benchmarks;

import dev.hasten.benchmarks.baseline.RelativeValueIteration;
import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.Recipe;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import dev.hasten.solver.portfolio.PriorityRule;
import dev.hasten.solver.portfolio.SimulatedShop;
import dev.hasten.solver.portfolio.internal.PortfolioSolver;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The solvers for a portfolio. */
final class Shops {
    static final long SEED = 77;

    private Shops() {}

    /** The baseline's matrix is built before its clock starts, while ours lists its states on the clock. */
    static void againstBaseline(Terminal terminal) {
        PortfolioModel model = (PortfolioModel) Models.read(Path.of("benchmarks", "models", "diamond-20.yaml"));
        RelativeValueIteration matrix = new RelativeValueIteration(model);
        double[] values = new double[2];
        double plain = Benchmarks.once(() -> values[0] = matrix.solve());
        double ours = Benchmarks.seconds(
                () -> values[1] = model.solve(SolveOptions.defaults()).value());
        StreamSpeed.ratio(
                terminal, "Seconds", "Hasten: " + values[1], ours, "relative value iteration: " + values[0], plain);
    }

    static PortfolioModel generated(int activities, boolean highVariance, Recipe.Shop shop, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        return (PortfolioModel) Models.parse(
                Models.generate(
                        PortfolioModel.KIND,
                        new Recipe(
                                "generated",
                                () -> RandomNetworks.withOrderStrength(activities, 0.5, random),
                                highVariance,
                                random,
                                shop)),
                "generated.yaml");
    }

    static Performance bestRule(PortfolioModel model, int orders) {
        return Stream.of(PriorityRule.values())
                .parallel()
                .map(rule -> new SimulatedShop(model, orders, SEED).follow(rule).result(rule.toString()))
                .min(Comparator.comparingDouble(Performance::mean))
                .orElseThrow();
    }

    /** On small shops: how far each policy lies above the optimal one, all simulated on the same 200,000 orders. */
    static void gaps(Terminal terminal) {
        Tables.print(
                terminal,
                List.of(">Seed", "Best rule", ">Its gap, %", "Approximate", ">Its gap, %", ">Gap of adp, %"),
                LongStream.rangeClosed(1, 4).mapToObj(seed -> {
                    PortfolioModel model = generated(
                            3 + (int) (seed % 2), seed > 2, new Recipe.Shop(2, 3, 0.8, 7 - 2 * (int) (seed % 2)), seed);
                    ToDoubleFunction<PortfolioPolicy> cost = policy -> new SimulatedShop(model, 200_000, SEED)
                            .follow(policy.dispatcher())
                            .result("")
                            .mean();
                    double optimum = cost.applyAsDouble(
                            model.solve(SolveOptions.defaults().withMethod(Method.EXACT)));
                    PortfolioPolicy approximate =
                            model.solve(SolveOptions.defaults().withMethod(Method.APPROXIMATE));
                    Performance rule = bestRule(model, 200_000);
                    DoubleFunction<String> gap = mean -> Benchmarks.figure(100 * (mean / optimum - 1));
                    return List.of(
                            "" + seed,
                            rule.policy(),
                            gap.apply(rule.mean()),
                            approximate.methodName(),
                            gap.apply(cost.applyAsDouble(approximate)),
                            gap.apply(cost.applyAsDouble(
                                    PortfolioSolver.approximateValue(model, SolveOptions.defaults()))));
                }));
    }

    /**
     * On shops of five resources and three types of ten activities: the gain over the best rule, with a 95% interval.
     */
    static void large(Terminal terminal) {
        Tables.print(
                terminal,
                List.of(">Load", "Variance", "Method", ">Solved in, s", "Best rule", ">Gain, %", ">±"),
                IntStream.range(0, 4).mapToObj(number -> {
                    double load = number < 2 ? 0.7 : 0.9;
                    PortfolioModel model = generated(10, number % 2 == 1, new Recipe.Shop(3, 5, load, 0), number + 1L);
                    long start = System.nanoTime();
                    PortfolioPolicy policy = model.solve(SolveOptions.defaults());
                    double seconds = (System.nanoTime() - start) / 1e9;
                    Performance rule = bestRule(model, 60_000);
                    double[] theirs = new SimulatedShop(model, 60_000, SEED)
                            .follow(PriorityRule.named(rule.policy()).orElseThrow())
                            .batches();
                    double[] ours = new SimulatedShop(model, 60_000, SEED)
                            .follow(policy.dispatcher())
                            .batches();
                    Mean gain = new Mean();
                    IntStream.range(0, ours.length)
                            .forEach(batch -> gain.add(100 * (theirs[batch] - ours[batch]) / rule.mean()));

                    return List.of(
                            "" + load,
                            number % 2 == 1 ? "high" : "low",
                            policy.methodName(),
                            Benchmarks.figure(seconds),
                            rule.policy(),
                            Benchmarks.figure(gain.value()),
                            Benchmarks.figure(2.09 * gain.standardError()));
                }));
    }
}
