package dev.hasten.solver.expedite;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import java.util.List;
import java.util.Map;

/**
 * Another way to do all that is left of an activity, bought once and for good.
 *
 * @param fee outside the budget
 * @param duration of the leg that replaces the work, in whole periods from the purchase
 * @param until the most units that the activity may have done for it to be on offer
 * @param uses the units of {@link Capacities} that it takes in the period in which it is bought
 */
public record Upgrade(String name, double fee, Distribution duration, int until, Map<String, Integer> uses) {
    public Upgrade {
        ModelException.require(
                fee >= 0 && Double.isFinite(fee) && until >= 0,
                "An upgrade's `fee` and `until` must be numbers from zero up.");
        ModelException.require(
                duration.max() <= Activity.MAX_LENGTH,
                "An upgrade may take up to 1,000,000 periods. Use a longer period.");
        if (!duration.isWhole() || duration.value(0) < 1) {
            duration = duration.map(periods -> Math.max(1, periods)).whole();
        }
        uses = Capacities.sorted(uses);
    }

    /** An upgrade that takes no capacity. */
    public Upgrade(String name, double fee, Distribution duration, int until) {
        this(name, fee, duration, until, Map.of());
    }

    /** The activity once this has been bought: a leg at speed 1, with no choice and no further cost. */
    public Activity replacing(Activity activity) {
        return Activity.hidden(
                        activity.id(), activity.after(), duration, List.of(new Effort(name, 0, Distribution.of(1))))
                .named(activity.name());
    }

    /** The same, on offer up to other units. */
    public Upgrade until(int units) {
        return new Upgrade(name, fee, duration, units, uses);
    }

    /** The same at another fee. */
    public Upgrade costing(double other) {
        return new Upgrade(name, other, duration, until, uses);
    }

    /** The same, taking other units of capacity. */
    public Upgrade using(Map<String, Integer> units) {
        return new Upgrade(name, fee, duration, until, units);
    }

    /** The positions of its leg after the first period. */
    int positions() {
        return (int) duration.max() - 1;
    }
}
