package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.solver.Timing;
import org.jspecify.annotations.Nullable;

/**
 * When an order is reviewed: at its opening and at each period boundary, both delayed by the model's settling time.
 *
 * @param last the time of the latest such review, or {@link Fact#NEVER}
 * @param notBefore holds back the first review of an order whose history may still be arriving
 * @param notAfter the furthest that more events can push that
 * @param cause the event that asked for the coming review, if one did
 */
public record Reviews(
        long last, long notBefore, long notAfter, @Nullable String cause) {
    public static final Reviews NONE = new Reviews(Fact.NEVER, Fact.NEVER, Fact.NEVER, null);

    private static final long QUIET = 3_000;
    private static final long LONGEST_HOLD = 60_000;

    boolean begun() {
        return last != Fact.NEVER;
    }

    long next(long opened, Timing timing) {
        long first = timing.working(opened) + timing.settle().toMillis();
        long period = timing.period().toMillis();
        if (begun()) {
            return timing.real(first + (Math.floorDiv(timing.working(last) - first, period) + 1) * period);
        }
        return Math.max(timing.settle().isZero() ? opened : timing.real(first), notBefore);
    }

    /** Holds the first review until a few quiet seconds after now. */
    Reviews held(long now) {
        long limit = notAfter == Fact.NEVER ? now + LONGEST_HOLD : notAfter;
        return new Reviews(last, Math.min(limit, now + QUIET), limit, cause);
    }

    Reviews askedBy(String event) {
        return new Reviews(last, notBefore, notAfter, event);
    }

    static Reviews madeAt(long time) {
        return new Reviews(time, Fact.NEVER, Fact.NEVER, null);
    }
}
