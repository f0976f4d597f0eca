package dev.hasten.solver;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a model's periods relate to real time, and how its orders are reported on. Times are in epoch milliseconds.
 *
 * @param period the unit of all times and rates
 * @param settle how long a review waits after its boundary, so that reports can arrive
 * @param silence how long measured work may go without a sign before it is flagged
 * @param calendar if there is one, all three count working time only
 */
public record Timing(
        Duration period,
        Duration settle,
        Duration silence,
        @Nullable WorkCalendar calendar,
        Reporting reporting,
        Sequencing sequencing) {
    /** Beyond this, some 30,000 years, a time stands for "never" or "for ever" and is left as it is. */
    private static final long ENDLESS = 1L << 50;

    public Timing {
        ModelException.require(period.toMillis() > 0, "`period` must be above zero, such as `1d`.");
        ModelException.require(
                !settle.isNegative() && settle.compareTo(period) < 0, "`settle` must be shorter than the period.");
        ModelException.require(silence.toMillis() > 0, "`silence` must be above zero, such as `3d`.");
    }

    /** With the usual sequencing. */
    public Timing(
            Duration period, Duration settle, Duration silence, @Nullable WorkCalendar calendar, Reporting reporting) {
        this(period, settle, silence, calendar, reporting, Sequencing.USUAL);
    }

    /** With the usual reporting. */
    public Timing(Duration period, Duration settle, Duration silence, @Nullable WorkCalendar calendar) {
        this(period, settle, silence, calendar, Reporting.USUAL);
    }

    /** With every day a working day. */
    public Timing(Duration period, Duration settle, Duration silence) {
        this(period, settle, silence, null);
    }

    /** No settling time, and silence after three periods. */
    public static Timing of(Duration period) {
        return new Timing(period, Duration.ZERO, period.multipliedBy(3));
    }

    /** The same under a calendar, or under none. */
    public Timing with(@Nullable WorkCalendar other) {
        return new Timing(period, settle, silence, other, reporting, sequencing);
    }

    /** The same with other reporting. */
    public Timing reported(Reporting other) {
        return new Timing(period, settle, silence, calendar, other, sequencing);
    }

    /** The same with other sequencing. */
    public Timing sequenced(Sequencing other) {
        return new Timing(period, settle, silence, calendar, reporting, other);
    }

    /** A time on the scale of working time, on which only differences have a meaning. */
    public long working(long time) {
        return calendar == null || time < -ENDLESS || time > ENDLESS ? time : calendar.working(time);
    }

    /** Undoes {@link #working}. The end of one working day is the start of the next. */
    public long real(long working) {
        return calendar == null || working < -ENDLESS || working > ENDLESS ? working : calendar.real(working);
    }

    /** The time after so many periods of work. */
    public long after(long time, double periods) {
        long millis = Math.round(Math.min(ENDLESS, periods * (double) period.toMillis()));
        return millis == 0 ? time : real(working(time) + millis);
    }

    /** The periods of work between two times. */
    public double periods(long from, long to) {
        return (double) (working(to) - working(from)) / (double) period.toMillis();
    }

    /** The whole periods of work between two times, rounded down. */
    public long wholePeriods(long from, long to) {
        return Math.floorDiv(working(to) - working(from), period.toMillis());
    }

    /**
     * Writes it for a policy file. Signs mark the optional parts, so that a timing without them has the bytes of format
     * 1. A negative period means that a calendar follows. A negative silence means that reporting follows. A negative
     * settling time means that sequencing follows.
     */
    public void write(DataOutput out) throws IOException {
        out.writeLong(calendar == null ? period.toMillis() : -period.toMillis());
        boolean plain = sequencing.equals(Sequencing.USUAL);
        out.writeLong(plain ? settle.toMillis() : ~settle.toMillis());
        boolean usual = reporting.equals(Reporting.USUAL);
        out.writeLong(usual ? silence.toMillis() : -silence.toMillis());
        if (calendar != null) {
            calendar.write(out);
        }
        if (!usual) {
            reporting.write(out);
        }
        if (!plain) {
            sequencing.write(out);
        }
    }

    /** Reads what {@link #write} wrote. */
    public static Timing read(DataInput in) throws IOException {
        long period = in.readLong();
        long settle = in.readLong();
        long silence = in.readLong();
        return new Timing(
                Duration.ofMillis(Math.abs(period)),
                Duration.ofMillis(settle < 0 ? ~settle : settle),
                Duration.ofMillis(Math.abs(silence)),
                period < 0 ? WorkCalendar.read(in) : null,
                silence < 0 ? Reporting.read(in) : Reporting.USUAL,
                settle < 0 ? Sequencing.read(in) : Sequencing.USUAL);
    }
}
