package dev.hasten.solver;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Weighted observations, some of which are only known to exceed a value, and the distribution that they suggest. The
 * estimator is that of Kaplan and Meier, "Nonparametric Estimation from Incomplete Observations".
 */
public final class Sample {
    /** The least share of a duration's distribution that is modelled as an exponential tail. */
    private static final double TAIL = 0.005;

    /** From this many observations on, they are not spread out further than they really differ. */
    private static final double ENOUGH_TO_SHOW_SPREAD = 10;

    /** An exponential distribution of mean 1 on four points: values and chances. */
    private static final double[][] EXPONENTIAL = {{0.35, 0.55}, {1.3, 0.3}, {2.4, 0.115}, {4.05, 0.035}};

    /** At each value, the weight that ended there and the weight that was last seen there. */
    private final NavigableMap<Double, double[]> weights = new TreeMap<>();

    private double seen;
    private double censored;

    /** Adds an observation; if it is {@code cutShort}, the truth is greater. */
    public void add(double value, boolean cutShort, double weight) {
        weights.computeIfAbsent(value + 0.0, added -> new double[2])[cutShort ? 1 : 0] += weight;
        seen += cutShort ? 0 : weight;
        censored += cutShort ? weight : 0;
    }

    /** The weight of the complete observations. */
    public double seen() {
        return seen;
    }

    /** The weight of those that were cut short. */
    public double censored() {
        return censored;
    }

    /** The estimate, with a prior that counts as one more observation. */
    public Distribution estimate(Distribution prior) {
        if (weights.isEmpty()) {
            return prior;
        }
        Map<Double, Double> chances = new TreeMap<>();
        double left = productLimit(chances);
        double last = weights.lastKey();
        double beyond = prior.chanceAbove(last);
        for (int i = 0; i < prior.size(); i++) {
            double share = prior.value(i) > last ? left / beyond : 0;
            chances.merge(prior.value(i), prior.chance(i) * (share + 1 / (seen + censored)), Double::sum);
        }
        chances.merge(Math.floor(last) + 1, beyond > 0 ? 0 : left, Double::sum);
        return Distribution.of(chances);
    }

    /**
     * Estimates a duration. A few observations are spread out around their values, which keeps their mean. The longest
     * durations get an exponential tail, so that work which has already run long is not assumed to be about to end.
     */
    public Distribution estimateDuration(Distribution prior) {
        if (weights.isEmpty()) {
            return prior;
        }
        Distribution plain = estimate(prior);
        double tail = Math.max(TAIL, 1 / (seen + censored + 4));
        double from = plain.quantile(1 - tail);
        double spread = Math.min(0.4, 2 / (seen + 1));
        if (seen >= ENOUGH_TO_SHOW_SPREAD) {
            spread = Math.min(spread, (plain.quantile(0.85) - plain.quantile(0.15)) / Math.max(1e-9, plain.mean()));
        }
        double excess = 0;
        double below = 0;
        Map<Double, Double> chances = new TreeMap<>();
        for (int i = 0; i < plain.size(); i++) {
            double kept = Math.max(0, Math.min(plain.chance(i), 1 - tail - below));
            below += plain.chance(i);
            excess += Math.max(0, plain.value(i) - from) * plain.chance(i) / tail;
            for (int side = -1; side <= 1; side++) {
                chances.merge(plain.value(i) * (1 + side * spread), kept / (side == 0 ? 2 : 4), Double::sum);
            }
        }
        double scale = Math.max(excess, Math.max(from / 4, plain.mean() / 2));
        for (double[] point : EXPONENTIAL) {
            chances.merge(from + scale * point[0], tail * point[1], Double::sum);
        }
        return Distribution.of(chances);
    }

    /** Fills in the chance of each observed value, and returns the chance of outlasting them all. */
    private double productLimit(Map<Double, Double> chances) {
        double atRisk = seen + censored;
        double left = 1;
        for (Map.Entry<Double, double[]> entry : weights.entrySet()) {
            double ended = entry.getValue()[0];
            double chance = ended == 0 ? 0 : left * ended / Math.max(atRisk, ended);
            chances.put(entry.getKey(), chance);
            left -= chance;
            atRisk -= ended + entry.getValue()[1];
        }
        return Math.max(0, left);
    }
}
