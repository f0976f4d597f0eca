package dev.hasten.benchmarks;

import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The cost of approximate policies above the optimum, on awkward shops. Each model is solved as a user would, and
 * with no memory for tables, which is how a large one is decided. {@code -Dmodels=N} sets the models of each shape.
 */
final class ShopGaps {
    /** No seed from here on was used in tuning. */
    static final int FIRST_SEED = 1001;

    private static final SolveOptions EXACT = SolveOptions.defaults().withMethod(Method.EXACT);
    private static final SolveOptions APPROXIMATE = EXACT.withMethod(Method.APPROXIMATE);

    /** A {@code portfolio} is left out if it has more states than this, not counting what runs. */
    private static final double REFERENCE_STATES = 1e5;

    private ShopGaps() {}

    /** Shops of two types. A table's cost is known, and any other is simulated beside the optimal policy. */
    static void portfolio(Terminal terminal) {
        print(terminal, (shape, seed) -> {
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

    /**
     * Prints the mean and the worst of each cost, by shape.
     *
     * @param shares for a shape and a seed, some costs as shares of the optimum; empty if the optimum is out of
     *     reach or 0
     */
    private static void print(Terminal terminal, BiFunction<AwkwardShops.Shape, Integer, List<Double>> shares) {
        List<String> heads = List.of(
                "Shape",
                ">Models",
                ">Mean gap, %",
                ">Worst",
                ">Without tables, mean",
                ">Worst",
                ">Best rule, mean",
                ">Worst");
        List<List<Double>> all = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        for (AwkwardShops.Shape shape : AwkwardShops.Shape.values()) {
            List<List<Double>> own = IntStream.range(FIRST_SEED, FIRST_SEED + Integer.getInteger("models", 3))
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
