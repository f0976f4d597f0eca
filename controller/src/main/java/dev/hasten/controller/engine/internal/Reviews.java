package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Trigger;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Sequencing;
import dev.hasten.solver.Timing;
import java.time.DateTimeException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When an order is reviewed: at its opening and at each period boundary, both delayed by the model's settling time.
 *
 * <p>Whenever an event or a wake-up reaches an order, the order is in one of four {@linkplain Stage stages}:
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
 * <p>An order that follows a planner's schedule gets its events in batches: first its whole past, and then hundreds
 * with each update. Half a batch describes no state that the project was ever in, so decisions wait for its end.
 *
 * @param last the time of the latest regular review, or {@link Fact#NEVER}
 * @param notBefore the earliest time for the first review, while the order's history may still be arriving
 * @param notAfter the latest time to which further events can push the first review
 * @param cause the id of the event that asked for the coming review, if one did
 */
public record Reviews(
        long last, long notBefore, long notAfter, @Nullable String cause) {
    public static final Reviews NONE = new Reviews(Fact.NEVER, Fact.NEVER, Fact.NEVER, null);

    /** Live, an old order's history has arrived once no event has come for so many milliseconds. */
    private static final long HISTORY_QUIET = 3_000;

    private static final long LONGEST_HOLD = 60_000;

    /** Live, a schedule's batch is over once no event has come for so many milliseconds. */
    private static final long BATCH_QUIET = 1_000;

    /** Where an order stands among its reviews. */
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

    /** What has reached the order. */
    enum Occasion {
        /** A wake-up. */
        TIME,
        /** An event in history. More events with the same time may follow. */
        EVENT,
        /** An event on the wall clock. No other event has the same instant, so a first review need not wait. */
        LIVE_EVENT;

        static Occasion of(@Nullable Event event, boolean live) {
            if (event == null) {
                return TIME;
            }
            return live ? LIVE_EVENT : EVENT;
        }
    }

    /** Whether a model's orders get their events from a planner's schedule. */
    static boolean followsSchedule(Timing timing) {
        return !timing.sequencing().assumeFinished();
    }

    /** Whether the first review has been made. */
    boolean begun() {
        return last != Fact.NEVER;
    }

    /** The stage at a time, given the time of the {@link #next} review. */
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

    /** The time of the next regular review. */
    long next(long opened, Timing timing) {
        long first = timing.working(opened) + timing.settle().toMillis();
        long period = timing.period().toMillis();
        if (begun()) {
            return timing.real(first + (Math.floorDiv(timing.working(last) - first, period) + 1) * period);
        }
        return Math.max(timing.settle().isZero() ? opened : timing.real(first), notBefore);
    }

    /** If the order was opened over a period ago, a live event holds its first review back for a few seconds. */
    Reviews heldForHistory(Occasion occasion, long opened, Timing timing, long now) {
        if (occasion != Occasion.LIVE_EVENT || begun() || timing.periods(opened, now) <= 1) {
            return this;
        }
        long limit = notAfter == Fact.NEVER ? now + LONGEST_HOLD : notAfter;
        return new Reviews(last, Math.min(limit, now + HISTORY_QUIET), limit, cause);
    }

    /**
     * Holds the first review of a replayed schedule back until its data date. Advice for the time before that date
     * would count as followed, although nobody ever saw it.
     */
    Reviews heldForDataDate(Facts facts, Timing timing) {
        String dataDate = facts.labels().get(Sequencing.DATA_DATE);
        if (dataDate == null || begun() || !followsSchedule(timing)) {
            return this;
        }
        try {
            return new Reviews(last, Instant.parse(dataDate).toEpochMilli(), notAfter, cause);
        } catch (DateTimeException | ArithmeticException e) {
            // Anyone may use the label for something else.
            return this;
        }
    }

    /**
     * Until when a decision waits for more events that belong with this one. {@link Fact#NEVER} if it does not wait.
     */
    static long gatherUntil(Stage stage, Occasion occasion, Timing timing, long next, long now) {
        if (stage == Stage.AT_BOUNDARY) {
            return now;
        }
        if (stage != Stage.BETWEEN || occasion == Occasion.TIME || !followsSchedule(timing)) {
            return Fact.NEVER;
        }
        return Math.min(next, occasion == Occasion.LIVE_EVENT ? now + BATCH_QUIET : now);
    }

    /**
     * The trigger of a decision that is made now.
     *
     * @param event null for a wake-up
     * @param asked whether the event, or a change of policy, asks for a review
     */
    Trigger trigger(Stage stage, @Nullable Event event, boolean asked, Timing timing) {
        boolean review = stage == Stage.DUE || asked || isAskedByBatch(timing);
        if (event != null) {
            return new Trigger(review, EventEffects.tellsOfWork(event), event.id());
        }
        // For a schedule, a wake-up may stand for the whole batch of events that it has waited for.
        return new Trigger(review, followsSchedule(timing), requireNonNullElse(cause, Snapshot.REVIEW));
    }

    /** The state after that decision. */
    Reviews afterDecision(Stage stage, Timing timing, long now) {
        if (stage == Stage.DUE) {
            return madeAt(now);
        }
        return isAskedByBatch(timing) ? madeAt(last) : this;
    }

    private boolean isAskedByBatch(Timing timing) {
        return cause != null && followsSchedule(timing);
    }

    /** Notes the event that asks for the coming review. */
    Reviews askedBy(String event) {
        return new Reviews(last, notBefore, notAfter, event);
    }

    static Reviews madeAt(long time) {
        return new Reviews(time, Fact.NEVER, Fact.NEVER, null);
    }
}
