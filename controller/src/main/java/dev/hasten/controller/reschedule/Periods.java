package dev.hasten.controller.reschedule;

import dev.hasten.solver.Timing;
import java.time.Instant;

/**
 * An order's periods, numbered from its opening.
 *
 * @param opened in epoch milliseconds, like all times here
 */
public record Periods(Timing timing, long opened) {
    /** Work that begins this share of a period before a boundary counts as begun at it. */
    private static final double EARLY = 0.1;

    Instant beginning(int period) {
        return Instant.ofEpochMilli(timing.after(opened, period));
    }

    /** The period of the latest review at a time. */
    public int reviewed(long time) {
        return Math.max(
                0, (int) Math.floorDiv(sinceFirstReview(time), timing.period().toMillis()));
    }

    /** The period that a start counts for. */
    public int ofStart(long time) {
        return (int) Math.floor(timing.periods(opened, time) + EARLY);
    }

    /** The period of the first review that knows of an end. */
    public int ofEnd(long time) {
        return (int) -Math.floorDiv(-sinceFirstReview(time), timing.period().toMillis());
    }

    private long sinceFirstReview(long time) {
        return timing.working(time) - timing.working(opened) - timing.settle().toMillis();
    }
}
