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
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import dev.hasten.solver.portfolio.PriorityRule;
import dev.hasten.solver.portfolio.SimulatedShop;
import dev.hasten.solver.portfolio.internal.PortfolioSolver;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures the solvers for a portfolio. Policies are compared on the same simulated orders, which no solver saw. */
final class Shops {
    private static final long SEED = 77;

    /** Student's t for a 95% interval from 20 batches. */
    private static final double T_95 = 2.09;

    /** The orders that are simulated in a small shop, in a large one, and to compare the approximations. */
    static final int SMALL_ORDERS = 200_000;

    private static final int LARGE_ORDERS = 60_000;
    private static final int COMPARED_ORDERS = 100_000;

    private static final List<String> APPROXIMATIONS = List.of("adp", "preemptive");

    private Shops() {}

    /** The baseline's matrix is built before its clock starts, while ours lists its states on the clock. */
    static void againstBaseline(Terminal terminal) {
        PortfolioModel model = booksShop();
        RelativeValueIteration matrix = new RelativeValueIteration(model);
        double[] values = new double[2];
        double plain = Benchmarks.once(() -> values[0] = matrix.solve());
        double ours = Benchmarks.seconds(
                () -> values[1] = model.solve(SolveOptions.defaults()).value());
        StreamSpeed.ratio(
                terminal, "Seconds", "Hasten: " + values[1], ours, "relative value iteration: " + values[0], plain);
    }

    /** On small shops: how much more each policy costs than the optimal one. */
    static void gaps(Terminal terminal) {
        Tables.print(
                terminal,
                List.of(">Seed", "Best rule", ">Its gap, %", "Approximate", ">Its gap, %", ">Gap of adp, %"),
                IntStream.rangeClosed(1, 4).mapToObj(Shops::gapsOf));
    }

    private static List<String> gapsOf(int seed) {
        PortfolioModel model = generated(3 + seed % 2, seed > 2, new Recipe.Shop(2, 3, 0.8, 7 - 2 * (seed % 2)), seed);
        PortfolioPolicy exact = model.solve(SolveOptions.defaults().withMethod(Method.EXACT));
        PortfolioPolicy approximate = model.solve(SolveOptions.defaults().withMethod(Method.APPROXIMATE));
        PortfolioPolicy tuned = PortfolioSolver.approximateValue(model, SolveOptions.defaults());
        Performance rule = bestRule(model, SMALL_ORDERS);
        double optimum = cost(model, exact.dispatcher());
        return List.of(
                "" + seed,
                rule.policy(),
                gap(rule.mean(), optimum),
                approximate.methodName(),
                gap(cost(model, approximate.dispatcher()), optimum),
                gap(cost(model, tuned.dispatcher()), optimum));
    }

    private static String gap(double cost, double optimum) {
        return Benchmarks.figure(100 * (cost / optimum - 1));
    }

    /** On shops of five resources and three types of ten activities: the gain over the best rule. */
    static void large(Terminal terminal) {
        Tables.print(
                terminal,
                List.of(">Load", "Variance", "Method", ">Solved in, s", "Best rule", ">Gain, %", ">±"),
                IntStream.range(0, 4).mapToObj(Shops::gainInLarge));
    }

    private static List<String> gainInLarge(int number) {
        double load = number < 2 ? 0.7 : 0.9;
        boolean highVariance = number % 2 == 1;
        PortfolioModel model = generated(10, highVariance, new Recipe.Shop(3, 5, load, 0), number + 1L);
        long start = System.nanoTime();
        PortfolioPolicy policy = model.solve(SolveOptions.defaults());
        double seconds = (System.nanoTime() - start) / 1e9;
        PriorityRule rule = named(bestRule(model, LARGE_ORDERS));
        Mean gain = gain(batches(model, rule, LARGE_ORDERS), batches(model, policy.dispatcher(), LARGE_ORDERS));
        return List.of(
                "" + load,
                highVariance ? "high" : "low",
                policy.methodName(),
                Benchmarks.figure(seconds),
                rule.toString(),
                Benchmarks.figure(gain.value()),
                Benchmarks.figure(T_95 * gain.standardError()));
    }

    /** Each approximation's gain over the best rule, on shops with a limit on orders and without one. */
    static void approximations(Terminal terminal) {
        Map<String, PortfolioModel> shops = new LinkedHashMap<>();
        shops.put("diamond-20", booksShop());
        shops.put("lopsided costs", AwkwardShops.model(AwkwardShops.Shape.LOPSIDED, ShopGaps.FIRST_SEED, false));
        shops.put("crossing routes", AwkwardShops.model(AwkwardShops.Shape.CROSSING, ShopGaps.FIRST_SEED, false));
        for (int number = 3; number < 8; number++) {
            int types = 1 + number / 4;
            int activities = 3 + 2 * (number / 2 % 2);
            boolean highVariance = number % 2 == 1;
            Recipe.Shop unlimited = new Recipe.Shop(types, 2, 0.8, 0);
            shops.put(
                    "no limit, " + types + " × " + activities + " activities, " + (highVariance ? "high" : "low")
                            + " variance",
                    generated(activities, highVariance, unlimited, ShopGaps.FIRST_SEED + number));
        }
        List<String> heads = new ArrayList<>(List.of("Shop", "Best rule"));
        APPROXIMATIONS.forEach(method -> heads.add(">Gain of " + method + ", %"));
        Tables.print(terminal, heads, shops.entrySet().stream().map(shop -> gainsIn(shop.getKey(), shop.getValue())));
    }

    private static List<String> gainsIn(String name, PortfolioModel model) {
        Map<String, Dispatcher> solved = PortfolioSolver.approximations(model, SolveOptions.defaults());
        PriorityRule rule = named(bestRule(model, COMPARED_ORDERS / 2));
        double[] underRule = batches(model, rule, COMPARED_ORDERS);
        List<String> row = new ArrayList<>(List.of(name, rule.toString()));
        row.addAll(APPROXIMATIONS.parallelStream()
                .map(solved::get)
                .map(method -> method == null ? "-" : inWords(gain(underRule, batches(model, method, COMPARED_ORDERS))))
                .toList());
        return row;
    }

    /** The example of Melchiors, section 7.1.3. */
    private static PortfolioModel booksShop() {
        return (PortfolioModel) Models.read(Path.of("benchmarks", "models", "diamond-20.yaml"));
    }

    private static String inWords(Mean gain) {
        return Double.isFinite(gain.value())
                ? String.format(Locale.ROOT, "%.1f ± %.1f", gain.value(), T_95 * gain.standardError())
                : "unstable";
    }

    /** What a policy saves in each batch of orders, as a percentage of a rule's mean cost. */
    private static Mean gain(double[] underRule, double[] underPolicy) {
        double whole = Arrays.stream(underRule).average().orElseThrow();
        Mean gain = new Mean();
        for (int batch = 0; batch < underRule.length; batch++) {
            gain.add(100 * (underRule[batch] - underPolicy[batch]) / whole);
        }
        return gain;
    }

    private static PortfolioModel generated(int activities, boolean highVariance, Recipe.Shop shop, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Recipe recipe = new Recipe(
                "generated",
                () -> RandomNetworks.withOrderStrength(activities, 0.5, random),
                highVariance,
                random,
                shop);
        return (PortfolioModel) Models.parse(Models.generate(PortfolioModel.KIND, recipe), "generated.yaml");
    }

    static Performance bestRule(PortfolioModel model, int orders) {
        return Stream.of(PriorityRule.values())
                .parallel()
                .map(rule -> new SimulatedShop(model, orders, SEED).follow(rule).result(rule.toString()))
                .min(Comparator.comparingDouble(Performance::mean))
                .orElseThrow();
    }

    private static PriorityRule named(Performance rule) {
        return PriorityRule.named(rule.policy()).orElseThrow();
    }

    /** The simulated cost per period of a small shop. */
    static double cost(PortfolioModel model, Dispatcher dispatcher) {
        return new SimulatedShop(model, SMALL_ORDERS, SEED)
                .follow(dispatcher)
                .result("")
                .mean();
    }

    private static double[] batches(PortfolioModel model, Dispatcher dispatcher, int orders) {
        return new SimulatedShop(model, orders, SEED).follow(dispatcher).batches();
    }
}
