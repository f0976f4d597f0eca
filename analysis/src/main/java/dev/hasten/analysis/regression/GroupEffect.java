package dev.hasten.analysis.regression;

import dev.hasten.controller.tracking.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An effect for each value of a text, such as a supplier. The fewer rows a value has, the more its effect is shrunk
 * towards zero. The spread between the groups is estimated as by DerSimonian and Laird, "Meta-Analysis in Clinical
 * Trials".
 */
final class GroupEffect implements Effect {
    /** The standard deviations by which the groups must differ more than chance would have them. */
    private static final double EVIDENCE = 2.5;

    private static final double NEGLIGIBLE = 0.02;
    private static final int MOST_LISTED = 1000;

    private final List<String> values = new ArrayList<>();
    private final int[] groups;
    private final double[] effects;

    /** Takes each row's value, or null. */
    GroupEffect(int rows, IntFunction<@Nullable String> text) {
        Map<String, Integer> numbers = new LinkedHashMap<>();
        groups = new int[rows];
        for (int row = 0; row < rows; row++) {
            String value = text.apply(row);
            groups[row] = value == null ? -1 : numbers.computeIfAbsent(value, added -> numbers.size());
        }
        values.addAll(numbers.keySet());
        effects = new double[values.size()];
    }

    @Override
    public double of(int row) {
        return groups[row] < 0 ? 0 : effects[groups[row]];
    }

    @Override
    public void fit(double[] weights, double[] weighted) {
        double[] precision = new double[effects.length];
        double[] sums = new double[effects.length];
        for (int row = 0; row < groups.length; row++) {
            if (groups[row] >= 0) {
                precision[groups[row]] += weights[row];
                sums[groups[row]] += weighted[row];
            }
        }
        double total = Arrays.stream(precision).sum();
        double mean = Arrays.stream(sums).sum() / total;
        double scatter = 0;
        // A group with a precision below 1 counts only in proportion, since its scatter is far from normal.
        double expected = 0;
        double variance = 0;
        double scale = 0;
        for (int group = 0; group < effects.length; group++) {
            sums[group] -= mean * precision[group];
            double count = Math.min(1, precision[group]) * (1 - precision[group] / total);
            scatter += sums[group] * sums[group] / Math.max(1, precision[group]);
            expected += count;
            variance += 2 * count;
            scale += count * precision[group];
        }
        boolean differs = effects.length > 1 && scatter - expected > EVIDENCE * Math.sqrt(variance) + 2;
        for (int group = 0; group < effects.length; group++) {
            effects[group] = differs ? sums[group] / (precision[group] + scale / (scatter - expected)) : 0;
        }
    }

    /** Each value's effect, in the order of their first rows. */
    double[] effects() {
        return effects;
    }

    /** The factors that matter, with the effects scaled. */
    Map<String, Double> factors(double scale) {
        Map<String, Double> factors = new TreeMap<>();
        IntStream.range(0, effects.length)
                .filter(group -> Math.abs(scale * effects[group]) > NEGLIGIBLE)
                .boxed()
                .sorted(Comparator.comparingDouble(group -> -Math.abs(effects[group])))
                .limit(MOST_LISTED)
                .forEach(group ->
                        factors.put(values.get(group), Figures.round(StrictMath.exp(scale * effects[group]), 3)));
        return factors;
    }
}
