package dev.hasten.solver.expedite;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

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
        double lower = requireNonNullElse(byPlan.floorKey(plan), byPlan.firstKey());
        double upper = requireNonNullElse(byPlan.ceilingKey(plan), lower);
        double up = upper > lower ? StrictMath.log(plan / lower) / StrictMath.log(upper / lower) : 0;
        Map<Double, Double> weights = new TreeMap<>();
        add(lower, plan, 1 - up, weights);
        add(upper, plan, up, weights);
        return Distribution.of(weights).whole();
    }

    private void add(double listed, double plan, double share, Map<Double, Double> weights) {
        Distribution duration = requireNonNull(byPlan.get(listed));
        double stretch = Math.max(1 / MOST_STRETCH, Math.min(MOST_STRETCH, plan / listed));
        for (int i = 0; i < duration.size(); i++) {
            weights.merge(
                    Math.max(1, Math.min(MOST_PERIODS, duration.value(i) * stretch)),
                    share * duration.chance(i),
                    Double::sum);
        }
    }
}
