package dev.hasten.controller.tracking;

import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Times;
import dev.hasten.solver.EndRange;
import dev.hasten.solver.Timing;
import java.time.Instant;

/**
 * How a kind turns a time into periods from now, and back. Times are in epoch milliseconds.
 *
 * @param from when the periods begin: now, or for whole periods the latest boundary
 * @param whole whether the kind knows only whole periods
 */
public record PeriodClock(Timing timing, Deadline deadline, long from, boolean whole) {
    /** For a kind whose time is continuous. */
    public static PeriodClock continuous(Timing timing, Deadline deadline, long now) {
        return new PeriodClock(timing, deadline, now, false);
    }

    /** For a kind that counts whole periods from an order's opening. */
    public static PeriodClock inPeriods(Timing timing, Deadline deadline, long opened, long now) {
        return new PeriodClock(timing, deadline, timing.after(opened, (double) timing.wholePeriods(opened, now)), true);
    }

    /**
     * The periods until a later time. Whole periods are rounded so that a late time stays late, and a punctual one
     * punctual.
     */
    double periodsTo(long time) {
        double periods = timing.periods(from, time);
        Instant due = deadline.due();
        if (!whole) {
            return periods;
        }
        if (due == null) {
            return Math.max(1, Math.rint(periods));
        }
        double left = (double) timing.wholePeriods(from, due.toEpochMilli());
        double rounded = Math.rint(periods);
        return Math.max(1, time > due.toEpochMilli() ? Math.max(rounded, left + 1) : Math.min(rounded, left));
    }

    /** The periods until the order is due; infinite if it has no due time. */
    public double periodsLeft() {
        Instant due = deadline.due();
        return due == null ? Double.POSITIVE_INFINITY : timing.periods(from, due.toEpochMilli());
    }

    /** The same clock, begun so many periods later. */
    public PeriodClock shifted(double periods) {
        return new PeriodClock(timing, deadline, timing.after(from, periods), whole);
    }

    /** A range as times, none of them before now. */
    public Eta eta(EndRange range, long now) {
        return new Eta(time(range.p10(), now), time(range.p50(), now), time(range.p90(), now));
    }

    private Instant time(double periods, long now) {
        long time = Math.min(Times.LAST.toEpochMilli(), Math.max(now, timing.after(from, periods)));
        return Instant.ofEpochMilli(time);
    }
}
