package dev.hasten.solver.expedite;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import java.util.List;

/**
 * Another way to do all that is left of an activity, bought once and for good.
 *
 * @param fee outside the budget
 * @param duration of the leg that replaces the work, in whole periods from the purchase
 * @param until the most units that the activity may have done for it to be on offer
 */
public record Upgrade(String name, double fee, Distribution duration, int until) {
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
    }

    /** The activity once this has been bought: a leg at speed 1, with no choice and no further cost. */
    public Activity replacing(Activity activity) {
        return Activity.hidden(
                        activity.id(), activity.after(), duration, List.of(new Effort(name, 0, Distribution.of(1))))
                .named(activity.name());
    }

    /** The same, on offer up to other units. */
    public Upgrade until(int units) {
        return new Upgrade(name, fee, duration, units);
    }

    /** The positions of its leg after the first period. */
    int positions() {
        return (int) duration.max() - 1;
    }
}
