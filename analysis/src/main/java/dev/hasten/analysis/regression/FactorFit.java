package dev.hasten.analysis.regression;

import dev.hasten.controller.tracking.Figures;
import dev.hasten.solver.Factors;
import dev.hasten.solver.OrderTraits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Fits {@link Factors} to rows in order of time, one input after the other, round after round: the backfitting of
 * Hastie and Tibshirani, "Generalized Additive Models". Inputs that tell nothing are dropped.
 *
 * <p>Time is handled in two ways. First, older rows count less: the oldest counts a third as much as the newest.
 * Second, the rows are cut into sixteen stretches of time, each with an effect of its own, so that a bad month is not
 * blamed on whichever supplier was busy in it. Half of the median effect of the last five stretches is taken to last.
 * A lasting shift thus carries into the future, and a single spike does not.
 */
public final class FactorFit {
    private static final int ROUNDS = 8;
    private static final int STRETCHES = 16;
    private static final int RECENT_STRETCHES = 5;
    private static final double LASTING = 0.5;
    private static final double OLDEST_WEIGHT = 1.0 / 3;

    /** A label with such a name is a code, and so is not read as an amount even if its values are digits. */
    private static final Pattern CODE =
            Pattern.compile("(?i).*(\\b|_)(id|code|zip|postcode|no|nr|number|prefix)(\\b|_).*|.*[a-z](ID|Id)");

    private static final int FEW_VALUES = 12;

    private final int rows;
    private final Map<String, CurveEffect> curves = new LinkedHashMap<>();
    private final Map<String, GroupEffect> groups = new LinkedHashMap<>();
    private final GroupEffect stretches;
    private double level;

    public FactorFit(int rows) {
        this.rows = rows;
        stretches = new GroupEffect(rows, row -> String.valueOf((long) row * STRETCHES / rows));
    }

    /** How much a row counts. */
    public static double weight(int row, int rows) {
        return OLDEST_WEIGHT + (1 - OLDEST_WEIGHT) * (row + 1) / rows;
    }

    /** Offers a number as an input. */
    public FactorFit offer(String input, IntToDoubleFunction number) {
        curves.put(
                input,
                new CurveEffect(IntStream.range(0, rows).mapToDouble(number).toArray()));
        return this;
    }

    /** Offers each row's promise, weekday and labels. */
    public FactorFit offer(List<OrderTraits> orders) {
        offer(Factors.PROMISE, row -> orders.get(row).promised());
        Map<String, Set<String>> values = new TreeMap<>();
        orders.forEach(order -> order.labels()
                .forEach((label, value) ->
                        values.computeIfAbsent(label, first -> new HashSet<>()).add(value)));
        values.forEach((label, seen) -> {
            long amounts = seen.stream()
                    .filter(value -> !Double.isNaN(OrderTraits.amount(value)))
                    .count();
            if (amounts > FEW_VALUES
                    && 2 * amounts > seen.size()
                    && !CODE.matcher(label).matches()) {
                offer(
                        Factors.AMOUNT + label,
                        row -> OrderTraits.amount(orders.get(row).labels().get(label)));
            } else {
                groups.put(
                        Factors.LABEL + label,
                        new GroupEffect(rows, row -> orders.get(row).labels().get(label)));
            }
        });
        groups.put(Factors.WEEKDAY, new GroupEffect(rows, row -> orders.get(row).text(Factors.WEEKDAY)));
        return this;
    }

    /** Fits the offered inputs. Each row's figure is their factors times the one that is {@code given} for the row. */
    public FactorFit run(Outcomes outcomes, IntToDoubleFunction given) {
        double[] fitted = IntStream.range(0, rows)
                .mapToDouble(row -> StrictMath.log(given.applyAsDouble(row)))
                .toArray();
        level = outcomes.start() - Arrays.stream(fitted).average().orElse(0);
        Arrays.setAll(fitted, row -> fitted[row] + level);
        // Labels with few values are fitted first. Otherwise a supplier would be credited with what its lane explains.
        List<Effect> effects = new ArrayList<>(curves.values());
        effects.add(stretches);
        groups.values().stream()
                .sorted(Comparator.comparingInt(group -> group.effects().length))
                .forEach(effects::add);
        double[] weights =
                IntStream.range(0, rows).mapToDouble(row -> weight(row, rows)).toArray();
        for (int round = 0; round < ROUNDS; round++) {
            effects.forEach(effect -> refit(effect, outcomes, fitted, weights));
        }
        return this;
    }

    private void refit(Effect effect, Outcomes outcomes, double[] fitted, double[] weights) {
        double[] weighted = new double[rows];
        double[] precision = new double[rows];
        outcomes.pull(fitted, weighted, precision);
        for (int row = 0; row < rows; row++) {
            precision[row] *= weights[row];
            weighted[row] = weights[row] * weighted[row] + precision[row] * effect.of(row);
            fitted[row] -= effect.of(row);
        }
        effect.fit(precision, weighted);
        double rest = 0;
        for (int row = 0; row < rows; row++) {
            rest += weighted[row] - precision[row] * effect.of(row);
        }
        double step = rest / Arrays.stream(precision).sum();
        level += step;
        Arrays.setAll(fitted, row -> fitted[row] + step + effect.of(row));
    }

    /** The factor by which the near future is taken to differ from the whole history. */
    public double drift() {
        double[] all = stretches.effects();
        double[] recent = Arrays.stream(all, Math.max(0, all.length - RECENT_STRETCHES), all.length)
                .sorted()
                .toArray();
        return StrictMath.exp(LASTING * recent[recent.length / 2]);
    }

    /** The base over the whole history. */
    public double base() {
        return StrictMath.exp(level);
    }

    /** The factors on some base, with every effect scaled by a share. */
    public Factors factors(double base, double share) {
        Map<String, Map<String, Double>> tables = new TreeMap<>();
        Map<String, NavigableMap<Double, Double>> lines = new TreeMap<>();
        groups.forEach((input, group) -> tables.put(input, group.factors(share)));
        tables.values().removeIf(Map::isEmpty);
        curves.forEach((input, curve) -> {
            boolean proportional = input.equals(Factors.FORECAST) || (input.equals(Factors.PLAN) && curve.matters());
            if ((curve.matters() && share > 0) || proportional) {
                lines.put(input, proportional ? extended(curve.factors(share)) : curve.factors(share));
            }
        });
        lines.values().removeIf(Map::isEmpty);
        return new Factors(Figures.round(base, 4), tables, lines);
    }

    /** Beyond all that was seen, a figure grows in proportion to its plan or its forecast. */
    private static NavigableMap<Double, Double> extended(NavigableMap<Double, Double> curve) {
        if (!curve.isEmpty()) {
            Map.Entry<Double, Double> last = curve.lastEntry();
            curve.put(Figures.round(1000 * last.getKey(), 3), Figures.round(1000 * last.getValue(), 3));
        }
        return curve;
    }
}
