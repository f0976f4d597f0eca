package dev.hasten.controller.tracking;

import dev.hasten.solver.capacity.Competition;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an order may have of the capacity that it shares.
 *
 * @param granted by activity, the only actions that may take any; null if the order is looked at as if it were alone
 * @param binding whether the pool has just chosen those for this very state, so that a review takes them
 * @param lacking the capacities that it waits for
 * @param since when the competition's first period began
 * @param grantedLate when it got something between reviews that it had waited for; or {@link Fact#NEVER}
 */
public record Allowance(
        @Nullable Map<String, String> granted,
        boolean binding,
        Set<String> lacking,
        Competition competition,
        long since,
        long grantedLate) {
    public static final Allowance ALONE = new Allowance(null, false, Set.of(), Competition.NONE, 0, Fact.NEVER);

    /** Whether it can count on all that it asks for. */
    public boolean isAmple() {
        return lacking.isEmpty() && competition.isNone() && grantedLate == Fact.NEVER;
    }
}
