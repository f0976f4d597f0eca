package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Deadline;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Standing;
import org.jspecify.annotations.Nullable;

/** Says how an order stands against its due time. */
final class StandingRule {
    /**
     * An order stays at risk until its late chance falls below this share of the limit, so that its standing is steady.
     */
    private static final double CLEARED_BELOW = 0.6;

    private StandingRule() {}

    /**
     * The order's next standing. Null if the order has no due time, or was cancelled.
     *
     * @param recheckChance whether the late chance may have changed. If not, only the due time can change the standing.
     */
    static @Nullable Standing next(@Nullable Standing before, ObservedOrder view, boolean recheckChance) {
        Deadline deadline = view.seen().deadline();
        if (!view.figures() || deadline.due() == null || view.phase() == Phase.CANCELLED) {
            return null;
        }
        if (view.phase() == Phase.FINISHED) {
            return deadline.isPassedAt(view.seen().finished()) ? Standing.LATE : Standing.ON_TRACK;
        }
        if (deadline.isPassedAt(view.time())) {
            return Standing.LATE;
        }
        if (!recheckChance && before != null && before != Standing.LATE) {
            return before;
        }
        double limit = view.timing().reporting().riskAbove() * (before == Standing.AT_RISK ? CLEARED_BELOW : 1);
        // An order whose chance cannot be known, such as a blocked one, is not on track.
        return view.seen().unaidedLateChance() < limit - 1e-7 ? Standing.ON_TRACK : Standing.AT_RISK;
    }
}
