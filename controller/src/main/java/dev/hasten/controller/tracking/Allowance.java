package dev.hasten.controller.tracking;

import dev.hasten.solver.capacity.Competition;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an order may use of the capacity that it shares.
 *
 * @param granted by activity, the only actions that may take shared capacity. Null if the order is observed as if it
 *     were alone.
 * @param binding whether the pool has just chosen those actions for this very state, so that a review must take them
 * @param lacking the capacities that the order waits for
 * @param since when the first period of {@code competition} began
 * @param grantedLate when the order got, between reviews, something that it had waited for; or {@link Fact#NEVER}
 */
public record Allowance(
        @Nullable Map<String, String> granted,
        boolean binding,
        Set<String> lacking,
        Competition competition,
        long since,
        long grantedLate) {
    public static final Allowance ALONE = new Allowance(null, false, Set.of(), Competition.NONE, 0, Fact.NEVER);

    /** Whether the order can count on all the capacity that it asks for. */
    public boolean isAmple() {
        return lacking.isEmpty() && competition.isNone() && grantedLate == Fact.NEVER;
    }
}
