package dev.hasten.solver.risk;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Works an activity's rework, and its chance of being needless, into its duration. */
public final class Repeats {
    /** Further passes that are rarer than this count at their mean. */
    private static final double NEGLIGIBLE = 1e-7;

    /** Beyond so many values, neighbours are merged, which keeps the mean. */
    private static final int MOST_VALUES = 400;

    private Repeats() {}

    /** A further pass, which follows the one before it with some chance. */
    public record Pass(double chance, Distribution duration) {
        public Pass {
            ModelException.require(0 <= chance && chance <= 1, "The chance of a pass must be from 0 to 1.");
        }
    }

    /** The total duration of a first pass and the further ones. Once a pass is not needed, no later one is. */
    public static Distribution withPasses(Distribution first, List<Pass> passes) {
        Map<Double, Double> total = new TreeMap<>();
        Distribution soFar = first;
        double reached = 1;
        for (Pass pass : passes) {
            add(soFar, 0, reached * (1 - pass.chance()), total);
            soFar = sum(soFar, pass.duration());
            reached *= pass.chance();
        }
        add(soFar, 0, reached, total);
        return thinned(total);
    }

    /** The total duration if every pass is followed by another with the same chance, without limit. */
    public static Distribution withRework(Distribution first, double chance, Distribution again) {
        ModelException.require(
                chance <= 0.95,
                "The chance of rework must be at most 0.95."
                        + " Limit the passes with `atMost`, or model a longer duration.");
        Map<Double, Double> total = new TreeMap<>();
        Distribution soFar = first;
        double reached = 1;
        for (; reached > NEGLIGIBLE; reached *= chance) {
            add(soFar, 0, reached * (1 - chance), total);
            soFar = sum(soFar, again);
        }
        add(soFar, again.mean() * chance / (1 - chance), reached, total);
        return thinned(total);
    }

    /** A duration that is needed with some chance, and is zero otherwise. */
    public static Distribution optional(Distribution duration, double chance) {
        Map<Double, Double> total = new TreeMap<>(Map.of(0.0, 1 - chance));
        add(duration, 0, chance, total);
        return Distribution.of(total);
    }

    private static Distribution sum(Distribution one, Distribution other) {
        Map<Double, Double> sums = new TreeMap<>();
        for (int i = 0; i < other.size(); i++) {
            add(one, other.value(i), other.chance(i), sums);
        }
        return thinned(sums);
    }

    private static void add(Distribution part, double shift, double share, Map<Double, Double> total) {
        for (int i = 0; i < part.size(); i++) {
            total.merge(Math.rint((part.value(i) + shift) * 1e9) / 1e9, share * part.chance(i), Double::sum);
        }
    }

    /** The distribution of some weights, with neighbouring values merged if there are too many. */
    private static Distribution thinned(Map<Double, Double> weights) {
        Distribution all = Distribution.of(weights);
        if (all.size() <= MOST_VALUES) {
            return all;
        }
        // Bins grow with the square root of the value, so that a long tail does not coarsen the bulk.
        double[][] bins = new double[MOST_VALUES + 1][2];
        for (int i = 0; i < all.size(); i++) {
            double[] bin =
                    bins[(int) (MOST_VALUES * Math.sqrt((all.value(i) - all.value(0)) / (all.max() - all.value(0))))];
            bin[0] += all.value(i) * all.chance(i);
            bin[1] += all.chance(i);
        }
        return Distribution.of(Arrays.stream(bins)
                .filter(bin -> bin[1] > 0)
                .collect(Collectors.toMap(bin -> bin[0] / bin[1], bin -> bin[1], Double::sum)));
    }
}
