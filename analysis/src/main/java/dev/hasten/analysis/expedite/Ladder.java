package dev.hasten.analysis.expedite;

import dev.hasten.controller.tracking.Figures;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.expedite.PlannedDurations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Estimates how a leg's duration depends on the time planned for it. The result is a ladder: a distribution for each of
 * a few planned times, its rungs.
 *
 * <p>A rung weighs the orders by how near their plans are to its own, with a Gaussian kernel on the logarithm, and
 * stretches their durations to its plan. Orders that are still running count as in Kaplan and Meier, "Nonparametric
 * Estimation from Incomplete Observations".
 */
final class Ladder {
    /** The kernel is wide enough to reach this share of the orders. */
    private static final double NEIGHBOURS = 0.1;

    private static final int LEAST_NEIGHBOURS = 60;
    private static final double NARROWEST_KERNEL = 0.2;

    /** The least ratio between the plans of two neighbouring rungs. */
    private static final double RUNG = Math.sqrt(2);

    private static final double SHORTEST_PLAN = 1e-3;

    /**
     * The quantiles that cut a distribution into slices. A rung keeps the median of each slice, so that a duration
     * which most orders share stays exact.
     */
    private static final double[] SLICES = {
        .02, .05, .09, .14, .2, .26, .32, .38, .44, .48, .52, .56, .62, .68, .73, .78, .82, .86, .89, .92, .94, .96,
        .975, .987, .995, 1
    };

    private static final double LEAST_TAIL = 0.002;

    private final double widening;
    private final List<Leg> legs = new ArrayList<>();

    private record Leg(double logPlan, double ratio, boolean running, double weight) {}

    /** Distances from the median are multiplied by {@code widening}, on a logarithmic scale. */
    Ladder(double widening) {
        this.widening = widening;
    }

    void add(double plan, double work, boolean running, double weight) {
        if (plan > 0) {
            legs.add(new Leg(
                    StrictMath.log(Math.max(SHORTEST_PLAN, plan)),
                    work / Math.max(SHORTEST_PLAN, plan),
                    running,
                    weight));
        }
    }

    long ended() {
        return legs.stream().filter(leg -> !leg.running).count();
    }

    PlannedDurations result() {
        legs.sort(Comparator.comparingDouble(Leg::ratio).thenComparing(Leg::running));
        double[] plans = legs.stream()
                .filter(leg -> !leg.running)
                .mapToDouble(Leg::logPlan)
                .sorted()
                .toArray();
        int outliers = plans.length / 100;
        int neighbours = Math.min(plans.length, Math.max(LEAST_NEIGHBOURS, (int) (NEIGHBOURS * plans.length)));
        NavigableMap<Double, Distribution> rungs = new TreeMap<>();
        double step = Math.max(StrictMath.log(RUNG), (plans[plans.length - 1 - outliers] - plans[outliers]) / 11);
        for (double at = plans[outliers]; at < plans[plans.length - 1 - outliers] + 0.99 * step; at += step) {
            double rung = Figures.round(StrictMath.exp(at), 3);
            double centre = at;
            double[] distances = Arrays.stream(plans)
                    .map(other -> Math.abs(other - centre))
                    .sorted()
                    .toArray();
            double width = Math.max(NARROWEST_KERNEL, distances[neighbours - 1]);
            double[] weights = legs.stream()
                    .mapToDouble(leg -> leg.weight * kernel((leg.logPlan - centre) / width))
                    .toArray();
            rungs.put(rung, rung(rung, weights));
        }
        return new PlannedDurations(rungs);
    }

    private static double kernel(double distance) {
        return Math.abs(distance) < 4 ? StrictMath.exp(-distance * distance / 2) : 0;
    }

    private Distribution rung(double plan, double[] weights) {
        double[] ratios = sliceMedians(weights);
        double median = ratios[Arrays.binarySearch(SLICES, .52)];
        if (median > 0) {
            Arrays.setAll(ratios, slice -> median * StrictMath.pow(ratios[slice] / median, widening));
        }
        double tail = Math.max(LEAST_TAIL, 1 / (Arrays.stream(weights).sum() + 4));
        Map<Double, Double> chances = new TreeMap<>();
        for (int slice = 0; slice < SLICES.length; slice++) {
            double share = SLICES[slice] - lowerEdge(slice);
            chances.merge(Figures.round(plan * ratios[slice], 3), share * (1 - tail), Double::sum);
        }
        // Some order will outlast all that were seen.
        double longest = ratios[SLICES.length - 1];
        double beyond = Math.max(0.15 * longest, (longest - ratios[SLICES.length - 4]) / 3);
        chances.merge(Figures.round(plan * (longest + beyond), 3), tail, Double::sum);
        return Distribution.of(chances).rounded();
    }

    private static double lowerEdge(int slice) {
        return slice == 0 ? 0 : SLICES[slice - 1];
    }

    /** Each slice's median ratio of work to plan, read off the weighted Kaplan-Meier curve. */
    private double[] sliceMedians(double[] weights) {
        double[] ratios = new double[SLICES.length];
        double atRisk = Arrays.stream(weights).sum();
        double stillRunning = 1;
        double last = 0;
        int slice = 0;
        for (int i = 0; i < weights.length; atRisk -= weights[i++]) {
            if (weights[i] > 0) {
                last = legs.get(i).ratio;
                stillRunning *= legs.get(i).running ? 1 : 1 - weights[i] / Math.max(atRisk, weights[i]);
            }
            while (slice < SLICES.length && 1 - stillRunning >= (SLICES[slice] + lowerEdge(slice)) / 2) {
                ratios[slice++] = last;
            }
        }
        Arrays.fill(ratios, slice, ratios.length, 1.25 * last);
        return ratios;
    }
}
