package dev.hasten.solver.expedite.internal.approximate;

import java.util.Arrays;

/** The costs of simulated orders, each with its {@linkplain RareHolds weight}. */
final class SampledCosts {
    private static final int LEAST_FOR_A_FIT = 50;

    private final double[] costs;
    private final double[] weights;

    private SampledCosts(double[] costs, double[] weights) {
        this.costs = costs;
        this.weights = weights;
    }

    /**
     * Takes costs from which all their {@linkplain OrderRunner luck} has been subtracted. Prices that are tuned for
     * good plans may overrate luck, which would add noise. So the share of luck to subtract is fitted by least squares,
     * for the least variance.
     */
    static SampledCosts of(double[] costs, double[] luck, double[] weights) {
        SampledCosts plain = new SampledCosts(costs, weights);
        double meanCost = plain.mean();
        double meanLuck = new SampledCosts(luck, weights).mean();
        double products = 0;
        double squares = 0;
        for (int run = 0; run < costs.length; run++) {
            double away = weights[run] * (luck[run] - meanLuck);
            products += away * weights[run] * (costs[run] - meanCost);
            squares += away * away;
        }
        if (costs.length < LEAST_FOR_A_FIT || squares <= 1e-12 * meanLuck * meanLuck * costs.length) {
            return plain;
        }
        double further = Math.max(-1, Math.min(0.5, products / squares));
        double[] fitted = new double[costs.length];
        Arrays.setAll(fitted, run -> costs[run] - further * luck[run]);
        return new SampledCosts(fitted, weights);
    }

    int count() {
        return costs.length;
    }

    double mean() {
        double sum = 0;
        for (int run = 0; run < costs.length; run++) {
            sum += weights[run] * costs[run];
        }
        return sum / Arrays.stream(weights).sum();
    }

    double standardError() {
        double mean = mean();
        double squares = 0;
        for (int run = 0; run < costs.length; run++) {
            double away = weights[run] * (costs[run] - mean);
            squares += away * away;
        }
        return Math.sqrt(squares * count() / Math.max(1, count() - 1))
                / Arrays.stream(weights).sum();
    }

    /** What each order cost more than under another policy, for the orders that both ran. */
    SampledCosts less(SampledCosts other) {
        double[] differences = new double[Math.min(count(), other.count())];
        Arrays.setAll(differences, run -> costs[run] - other.costs[run]);
        return new SampledCosts(differences, Arrays.copyOf(weights, differences.length));
    }
}
