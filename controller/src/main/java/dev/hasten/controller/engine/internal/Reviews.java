package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.solver.Timing;
import org.jspecify.annotations.Nullable;

/**
 * When an order is reviewed: at its opening and at each period boundary, both delayed by the model's settling time.
 *
 * <p>Whenever an order is looked at, it is in one of four {@linkplain Stage stages}:
 *
 * <pre>
 *                   the first review's time comes
 *   BEFORE_FIRST ───────────────────────────────────▶ DUE ◀────────────────────────┐
 *     │      ▲                                        │ ▲                          │ that instant's
 *     └──────┘                     the review is made │ │ a boundary passes        │ events are in
 *   live, each event of an order                      ▼ │                          │
 *   from long ago holds it back                     BETWEEN ───────────────▶ AT_BOUNDARY
 *                                                       an event is stamped at a boundary
 * </pre>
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

    /** What a look at an order is to do. */
    enum Stage {
        /** Nothing is published yet. */
        BEFORE_FIRST,
        /** Every open activity gets the best action. */
        DUE,
        /** The plan is kept, as far as it still applies, unless an event asks for a review. */
        BETWEEN,
        /** Events of this instant come before its review, so only an order's end is published now. */
        AT_BOUNDARY
    }

    /** Why an order is looked at. */
    enum Occasion {
        TIME,
        EVENT,
        /**
         * An event on the wall clock. Nothing else can still arrive at its instant, so a first review need not wait.
         */
        LIVE_EVENT
    }

    boolean begun() {
        return last != Fact.NEVER;
    }

    /** The stage at a time, given that of the {@link #next} review. */
    Stage stage(long next, long now, Occasion occasion) {
        boolean othersMayFollow = occasion == Occasion.EVENT || (occasion == Occasion.LIVE_EVENT && begun());
        if (next < now || (next == now && !othersMayFollow)) {
            return Stage.DUE;
        }
        if (!begun()) {
            return Stage.BEFORE_FIRST;
        }
        return next == now ? Stage.AT_BOUNDARY : Stage.BETWEEN;
    }

    long next(long opened, Timing timing) {
        long first = timing.working(opened) + timing.settle().toMillis();
        long period = timing.period().toMillis();
        if (begun()) {
            return timing.real(first + (Math.floorDiv(timing.working(last) - first, period) + 1) * period);
        }
        return Math.max(timing.settle().isZero() ? opened : timing.real(first), notBefore);
    }

    /** An order that was opened over a period ago is not reviewed until a few quiet seconds after a live event. */
    Reviews hearing(Occasion occasion, long opened, Timing timing, long now) {
        if (occasion != Occasion.LIVE_EVENT || begun() || timing.periods(opened, now) <= 1) {
            return this;
        }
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
