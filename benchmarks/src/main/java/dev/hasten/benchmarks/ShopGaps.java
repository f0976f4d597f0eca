package dev.hasten.benchmarks;

import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cost of approximate policies above the optimum, on awkward models. Each model is solved as a user would, and
 * with no memory for tables, which is how a large one is decided. {@code -Dmodels=N} sets the models of each shape.
 */
final class AwkwardGaps {
    /** No seed from here on was used in tuning. */
    static final int FIRST_SEED = 1001;

    private static final SolveOptions EXACT = SolveOptions.defaults().withMethod(Method.EXACT);
    private static final SolveOptions APPROXIMATE = EXACT.withMethod(Method.APPROXIMATE);

    /** The reference of a {@code reschedule} model may take so many steps, three times what a policy's table may. */
    private static final double REFERENCE_STEPS = 1.5e10;

    /** A {@code portfolio} is left out if it has more states than this, not counting what runs. */
    private static final double REFERENCE_STATES = 1e5;

    private AwkwardGaps() {}

    /**
     * Projects of five to seven activities, every other with two more on the side. Costs are sums over all outcomes.
     */
    static void reschedule(Terminal terminal) {
        print(terminal, List.of(), AwkwardSchedules.Shape.values(), (shape, seed) -> {
            RescheduleModel model = AwkwardSchedules.model(shape, 5 + seed % 3, seed % 2 * 2, seed);
            Advice best = ExactSolver.solve(model, model.opening(), EXACT, REFERENCE_STEPS)
                    .table()
                    .get(model.opening());
            if (best == null || best.cost() < 1e-9) {
                return List.of();
            }
            return Stream.of(APPROXIMATE, APPROXIMATE.withMemory(0))
                    .map(options ->
                            ReschedulingGaps.cost(model.solve(options), model.opening(), new HashMap<>()) / best.cost())
                    .toList();
        });
    }

    /** Shops of two types. A table's cost is known, and any other is simulated beside the optimal policy. */
    static void portfolio(Terminal terminal) {
        print(terminal, List.of(">Best rule, mean", ">Worst"), AwkwardShops.Shape.values(), (shape, seed) -> {
            PortfolioModel model = AwkwardShops.model(shape, seed, false);
            PortfolioModel plain = AwkwardShops.model(shape, seed, true);
            if (plain.size().states() > REFERENCE_STATES) {
                return List.of();
            }
            PortfolioPolicy exact = plain.solve(EXACT);
            double optimum = Shops.cost(model, exact.dispatcher());
            List<Double> shares = new ArrayList<>();
            for (SolveOptions options : List.of(APPROXIMATE, APPROXIMATE.withMemory(0))) {
                PortfolioPolicy policy = model.solve(options);
                boolean known = policy.estimate().orElseThrow().standardError() == 0;
                shares.add(known ? policy.value() / exact.value() : Shops.cost(model, policy.dispatcher()) / optimum);
            }
            shares.add(Shops.bestRule(model, Shops.SMALL_ORDERS).mean() / optimum);
            return shares;
        });
    }

    /** Compares the approximations for a portfolio with each other. */
    static void approximations(Terminal terminal) {
        Shops.approximations(terminal);
    }

    /**
     * Prints the mean and the worst of each cost, by shape.
     *
     * @param shares for a shape and a seed, some costs as shares of the optimum; empty if the optimum is out of
     *     reach or 0
     */
    private static <S extends Enum<S>> void print(
            Terminal terminal, List<String> more, S[] shapes, BiFunction<S, Integer, List<Double>> shares) {
        List<String> heads = new ArrayList<>(
                List.of("Shape", ">Models", ">Mean gap, %", ">Worst", ">Without tables, mean", ">Worst"));
        heads.addAll(more);
        List<List<Double>> all = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        for (S shape : shapes) {
            List<List<Double>> own = IntStream.range(FIRST_SEED, FIRST_SEED + Integer.getInteger("models", 12))
                    .mapToObj(seed -> shares.apply(shape, seed))
                    .filter(costs -> !costs.isEmpty())
                    .toList();
            all.addAll(own);
            rows.add(row(shape.name().toLowerCase(Locale.ROOT), own, heads.size()));
            terminal.note(String.join("  ", rows.get(rows.size() - 1)));
        }
        rows.add(row("all", all, heads.size()));
        Tables.print(terminal, heads, rows.stream());
    }

    private static List<String> row(String name, List<List<Double>> shares, int columns) {
        List<String> row = new ArrayList<>(List.of(name, "" + shares.size()));
        while (row.size() < columns) {
            int column = row.size() / 2 - 1;
            DoubleSummaryStatistics share =
                    shares.stream().mapToDouble(costs -> costs.get(column)).summaryStatistics();
            row.addAll(
                    shares.isEmpty()
                            ? List.of("-", "-")
                            : List.of(percent(share.getAverage()), percent(share.getMax())));
        }
        return row;
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.2f", 100 * (share - 1));
    }
}
