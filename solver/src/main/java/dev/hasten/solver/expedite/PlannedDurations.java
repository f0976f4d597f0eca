package dev.hasten.solver.expedite;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Factors;
import dev.hasten.solver.ModelException;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * How a leg's duration depends on the duration that its order planned for it. Between two listed plans it is a mix of
 * their distributions, each stretched in proportion to the plan.
 *
 * @param byPlan planned periods, to the distribution of the work; fractions are kept
 */
public record PlannedDurations(NavigableMap<Double, Distribution> byPlan) {
    public static final PlannedDurations NONE = new PlannedDurations(new TreeMap<>());

    /** Beyond the listed plans, a distribution is stretched or shrunk by at most this. */
    private static final double MOST_STRETCH = 20;

    private static final double MOST_PERIODS = 10_000;

    public PlannedDurations {
        ModelException.require(
                byPlan.keySet().stream().allMatch(plan -> plan > 0), "A planned duration must be above zero.");
        byPlan = Collections.unmodifiableNavigableMap(new TreeMap<>(byPlan));
    }

    public boolean isEmpty() {
        return byPlan.isEmpty();
    }

    /** The work to expect under a plan of so many periods; at least one unit. */
    public Distribution given(double plan) {
        return Distribution.ofWholes(chances(plan, 0));
    }

    /**
     * The chances of each whole number of units, with some work taken off every outcome. A fraction is split between
     * its neighbours.
     */
    double[] chances(double plan, double less) {
        double lower = requireNonNullElse(byPlan.floorKey(plan), byPlan.firstKey());
        double upper = requireNonNullElse(byPlan.ceilingKey(plan), lower);
        double up = upper > lower ? Factors.share(plan, lower, upper) : 0;
        double longest = Math.max(stretched(lower, plan, Distribution::max), stretched(upper, plan, Distribution::max));
        double[] chances = new double[(int) Math.min(MOST_PERIODS, longest) + 3];
        add(lower, plan, less, 1 - up, chances);
        add(upper, plan, less, up, chances);
        return chances;
    }

    /** The mean work under a plan, however short. */
    double mean(double plan) {
        double lower = requireNonNullElse(byPlan.floorKey(plan), byPlan.firstKey());
        double upper = requireNonNullElse(byPlan.ceilingKey(plan), lower);
        double up = upper > lower ? Factors.share(plan, lower, upper) : 0;
        return (1 - up) * stretched(lower, plan, Distribution::mean) + up * stretched(upper, plan, Distribution::mean);
    }

    private double stretched(double listed, double plan, ToDoubleFunction<Distribution> figure) {
        return figure.applyAsDouble(requireNonNull(byPlan.get(listed))) * stretch(listed, plan);
    }

    private static double stretch(double listed, double plan) {
        return Math.max(1 / MOST_STRETCH, Math.min(MOST_STRETCH, plan / listed));
    }

    private void add(double listed, double plan, double less, double share, double[] chances) {
        Distribution duration = requireNonNull(byPlan.get(listed));
        double stretch = stretch(listed, plan);
        for (int i = 0; i < duration.size(); i++) {
            double work = Math.max(1, Math.min(MOST_PERIODS, duration.value(i) * stretch - less));
            int below = (int) (work + 1e-9);
            double up = work - below < 1e-9 ? 0 : work - below;
            chances[below] += share * duration.chance(i) * (1 - up);
            chances[below + 1] += share * duration.chance(i) * up;
        }
    }
}
