package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Deadline;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Standing;
import org.jspecify.annotations.Nullable;

/** Says how an order stands against its due time. */
final class Standings {
    /** An order stays at risk until its chance has fallen below this share of the model's limit, lest it flap. */
    private static final double CLEARED_BELOW = 0.6;

    private Standings() {}

    /**
     * The standing after another; null if the order has no due time, or was cancelled.
     *
     * @param weigh whether to look at the late chance, although the due time has not changed sides
     */
    static @Nullable Standing next(@Nullable Standing before, ObservedOrder view, boolean weigh) {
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
        if (!weigh && before != null && before != Standing.LATE) {
            return before;
        }
        double limit = view.timing().reporting().riskAbove() * (before == Standing.AT_RISK ? CLEARED_BELOW : 1);
        // An order whose chance cannot be known, such as a blocked one, is not on track.
        return view.seen().unaidedLateChance() < limit - 1e-7 ? Standing.ON_TRACK : Standing.AT_RISK;
    }
}
