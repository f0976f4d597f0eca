package dev.hasten.solver;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A probability distribution over finitely many values, none of them negative. */
public final class Distribution {
    private static final int PERT_POINTS = 256;

    private final double[] values;
    private final double[] chances;

    /** By index: the chance of that value or a greater one. */
    private final double[] tails;

    private int hash;

    private Distribution(double[] values, double[] chances) {
        this.values = values;
        this.chances = chances;
        tails = new double[values.length + 1];
        for (int i = values.length - 1; i >= 0; i--) {
            tails[i] = tails[i + 1] + chances[i];
        }
    }

    /** Always this value. */
    public static Distribution of(double value) {
        return of(Map.of(value, 1.0));
    }

    /** Values with weights, which need not add up to one. */
    public static Distribution of(Map<? extends Number, ? extends Number> weights) {
        TreeMap<Double, Double> sorted = new TreeMap<>();
        weights.forEach((key, share) -> {
            double value = key.doubleValue() + 0.0;
            double weight = share.doubleValue();
            ModelException.require(
                    value >= 0 && weight >= 0 && Double.isFinite(value + weight),
                    "A distribution's values and weights must be numbers from zero up.");
            if (weight > 0) {
                sorted.merge(value, weight, Double::sum);
            }
        });
        ModelException.require(!sorted.isEmpty(), "A distribution needs a weight above zero, as in `{2: 1, 3: 1}`.");
        return weighted(
                sorted.keySet().stream().mapToDouble(value -> value).toArray(),
                sorted.values().stream().mapToDouble(weight -> weight).toArray());
    }

    /** The whole numbers from zero up, with these weights. */
    public static Distribution ofWholes(double[] weights) {
        double[] values = new double[weights.length];
        Arrays.setAll(values, value -> value);
        return weighted(values, weights);
    }

    /** Each of some values, all equally likely. */
    public static Distribution ofSamples(double[] samples) {
        double[] sorted = samples.clone();
        Arrays.sort(sorted);
        double[] counts = new double[sorted.length];
        for (int i = 0, first = 0; i < sorted.length; i++) {
            first = sorted[i] == sorted[first] ? first : i;
            counts[first]++;
        }
        return weighted(sorted, counts);
    }

    /** A three-point estimate: the PERT beta distribution on a fine grid, with mean (min + 4 likely + max) / 6. */
    public static Distribution pert(double min, double likely, double max) {
        ModelException.require(
                0 <= min && min <= likely && likely <= max, "A three-point estimate needs 0 ≤ min ≤ likely ≤ max.");
        double range = max - min;
        double mean = likely + (min + max - 2 * likely) / 6;
        if (range <= 1e-9 * max) {
            return of(mean);
        }
        int points = (int) Math.min(1 << 20, Math.max(PERT_POINTS, 8 * range));
        double[] values = new double[points];
        double[] densities = new double[points];
        for (int i = 0; i < points; i++) {
            double t = (i + 0.5) / points;
            values[i] = min + t * range;
            densities[i] =
                    StrictMath.pow(t, 4 * (likely - min) / range) * StrictMath.pow(1 - t, 4 * (max - likely) / range);
        }
        Distribution grid = weighted(values, densities);
        double gridError = mean - grid.mean();
        return new Distribution(
                Arrays.stream(grid.values).map(value -> value + gridError).toArray(), grid.chances);
    }

    /** The distribution of some rising values with their weights. Values of no weight are left out. */
    private static Distribution weighted(double[] values, double[] weights) {
        double[] kept = new double[values.length];
        double[] chances = new double[values.length];
        int count = 0;
        for (int i = 0; i < values.length; i++) {
            if (weights[i] > 0) {
                kept[count] = values[i];
                chances[count++] = weights[i];
            }
        }
        double total = Arrays.stream(chances, 0, count).sum();
        for (int i = 0; i < count; i++) {
            chances[i] /= total;
        }
        return new Distribution(Arrays.copyOf(kept, count), Arrays.copyOf(chances, count));
    }

    /** The same mean on whole numbers: a fraction is split between its neighbours, so 2.25 is 3 one time in four. */
    public Distribution whole() {
        if (isWhole()) {
            return this;
        }
        double[] wholes = new double[2 * size()];
        double[] weights = new double[wholes.length];
        int at = -2;
        for (int i = 0; i < size(); i++) {
            double below = Math.floor(values[i]);
            if (at < 0 || below > wholes[at]) {
                at += at >= 0 && below == wholes[at + 1] ? 1 : 2;
                wholes[at] = below;
                wholes[at + 1] = below + 1;
            }
            double up = values[i] - below;
            weights[at] += chances[i] * (1 - up);
            weights[at + 1] += chances[i] * up;
        }
        return weighted(wholes, weights);
    }

    /** The distribution of a function of the value. */
    public Distribution map(DoubleUnaryOperator function) {
        Map<Double, Double> weights = new TreeMap<>();
        for (int i = 0; i < size(); i++) {
            weights.merge(function.applyAsDouble(values[i]), chances[i], Double::sum);
        }
        return of(weights);
    }

    /** What is left of a value that is known to be above a limit; zero if none is. */
    public Distribution beyond(double limit) {
        Map<Double, Double> weights = new TreeMap<>();
        for (int i = size() - 1; i >= 0 && values[i] > limit; i--) {
            weights.put(values[i] - limit, chances[i]);
        }
        return weights.isEmpty() ? of(0) : of(weights);
    }

    /** The same with chances in hundredths of a percent, for people to read. The greatest value is kept. */
    public Distribution rounded() {
        Map<Double, Long> weights = new TreeMap<>();
        for (int i = 0; i < size(); i++) {
            weights.put(values[i], Math.max(i == size() - 1 ? 1 : 0, Math.round(1e4 * chances[i])));
        }
        long lacking =
                10_000 - weights.values().stream().mapToLong(weight -> weight).sum();
        weights.merge(
                Collections.max(weights.entrySet(), Map.Entry.comparingByValue())
                        .getKey(),
                lacking,
                (weight, more) -> Math.max(1, weight + more));
        return of(weights);
    }

    /** Whether every value is a whole number. */
    public boolean isWhole() {
        for (double value : values) {
            if (value != Math.rint(value)) {
                return false;
            }
        }
        return true;
    }

    /** The number of values that can occur. */
    public int size() {
        return values.length;
    }

    /** A value, counting from the least. */
    public double value(int index) {
        return values[index];
    }

    /** The chance of {@link #value(int)}. */
    public double chance(int index) {
        return chances[index];
    }

    /** The greatest value that can occur. */
    public double max() {
        return values[values.length - 1];
    }

    /** The expected value. */
    public double mean() {
        double sum = 0;
        for (int i = 0; i < size(); i++) {
            sum += values[i] * chances[i];
        }
        return sum;
    }

    /** The chance of a value above the limit. */
    public double chanceAbove(double limit) {
        int found = Arrays.binarySearch(values, limit + 0.0);
        return tails[found >= 0 ? found + 1 : -found - 1];
    }

    /** The value at a share from 0 up to 1; a uniform share gives a random draw. */
    public double quantile(double share) {
        double below = 0;
        for (int i = 0; i < size() - 1; i++) {
            below += chances[i];
            if (share < below) {
                return values[i];
            }
        }
        return max();
    }

    /** Writes the distribution bit for bit. */
    public void write(DataOutput out) throws IOException {
        out.writeInt(size());
        for (int i = 0; i < size(); i++) {
            out.writeDouble(values[i]);
            out.writeDouble(chances[i]);
        }
    }

    /** Reads what {@link #write} wrote. */
    public static Distribution read(DataInput in) throws IOException {
        double[] values = new double[in.readInt()];
        double[] chances = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = in.readDouble();
            chances[i] = in.readDouble();
        }
        return new Distribution(values, chances);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Distribution that
                && Arrays.equals(values, that.values)
                && Arrays.equals(chances, that.chances);
    }

    @Override
    public int hashCode() {
        if (hash == 0) {
            hash = 31 * Arrays.hashCode(values) + Arrays.hashCode(chances);
        }
        return hash;
    }

    @Override
    public String toString() {
        return IntStream.range(0, size())
                .mapToObj(i -> values[i] + ": " + chances[i])
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
