package dev.hasten.solver;

import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which days count. Working time runs with the local clock through every working day, so each is 24 hours of it even
 * when the clocks change, and it stands still on other days.
 */
public final class WorkCalendar {
    private static final long DAY = 86_400_000;

    private final ZoneId zone;
    private final Set<DayOfWeek> workingDays;
    private final long[] holidays;
    private final long[] extraDays;

    /** By the day of the week, counted from that of 1 January 1970: the working days of the week before it. */
    private final int[] earlierInWeek = new int[8];

    /**
     * @param holidays dates that are not worked
     * @param extraDays dates that are worked whatever their day of the week, unless they are holidays too
     */
    public WorkCalendar(
            ZoneId zone, Set<DayOfWeek> workingDays, Collection<LocalDate> holidays, Collection<LocalDate> extraDays) {
        ModelException.require(!workingDays.isEmpty(), "A calendar needs a working day. List one, as in `[mon]`.");
        this.zone = zone;
        this.workingDays = Collections.unmodifiableSet(EnumSet.copyOf(workingDays));
        this.holidays = days(holidays.stream().filter(date -> workingDays.contains(date.getDayOfWeek())));
        Set<LocalDate> off = Set.copyOf(holidays);
        this.extraDays = days(
                extraDays.stream().filter(date -> !workingDays.contains(date.getDayOfWeek()) && !off.contains(date)));
        for (int day = 0; day < 7; day++) {
            earlierInWeek[day + 1] = earlierInWeek[day]
                    + (workingDays.contains(LocalDate.ofEpochDay(day).getDayOfWeek()) ? 1 : 0);
        }
    }

    private static long[] days(Stream<LocalDate> dates) {
        return dates.mapToLong(LocalDate::toEpochDay).distinct().sorted().toArray();
    }

    public ZoneId zone() {
        return zone;
    }

    public Set<DayOfWeek> workingDays() {
        return workingDays;
    }

    /** The holidays that fall on working days, in order. */
    public List<LocalDate> holidays() {
        return Arrays.stream(holidays).mapToObj(LocalDate::ofEpochDay).toList();
    }

    /** The further dates that are worked, in order. */
    public List<LocalDate> extraDays() {
        return Arrays.stream(extraDays).mapToObj(LocalDate::ofEpochDay).toList();
    }

    /** The working milliseconds up to a time, from an origin of the calendar's own. */
    long working(long time) {
        Instant instant = Instant.ofEpochMilli(time);
        ZoneOffset offset = zone.getRules().getOffset(instant);
        LocalDateTime clock = LocalDateTime.ofInstant(instant, offset);
        ZoneOffsetTransition change = zone.getRules().getTransition(clock);
        // An hour that the clock repeats counts once.
        boolean repeated = change != null && offset.equals(change.getOffsetAfter());
        LocalDateTime counted = change != null && repeated ? change.getDateTimeBefore() : clock;
        long local = counted.toInstant(ZoneOffset.UTC).toEpochMilli();
        long day = Math.floorDiv(local, DAY);
        long before = workedBefore(day);
        return before * DAY + (workedBefore(day + 1) - before) * (local - day * DAY);
    }

    /** The time at which work goes on from so many working milliseconds. */
    long real(long working) {
        long worked = Math.floorDiv(working, DAY);
        long low = 7 * (Math.floorDiv(worked - extraDays.length, earlierInWeek[7]) - 1);
        long high = 7 * (Math.floorDiv(worked + holidays.length, earlierInWeek[7]) + 2);
        while (high - low > 1) {
            long middle = low + (high - low) / 2;
            if (workedBefore(middle) <= worked) {
                low = middle;
            } else {
                high = middle;
            }
        }
        LocalDateTime clock = LocalDate.ofEpochDay(low).atStartOfDay().plus(working - worked * DAY, ChronoUnit.MILLIS);
        ZoneOffsetTransition change = zone.getRules().getTransition(clock);
        if (change != null && change.isGap()) {
            // The clock skips this time, so work goes on when the clock has jumped.
            return change.getInstant().toEpochMilli();
        }
        return clock.atZone(zone).toInstant().toEpochMilli();
    }

    private long workedBefore(long day) {
        return Math.floorDiv(day, 7) * earlierInWeek[7]
                + earlierInWeek[Math.floorMod(day, 7)]
                - below(holidays, day)
                + below(extraDays, day);
    }

    private static int below(long[] days, long day) {
        int found = Arrays.binarySearch(days, day);
        return found < 0 ? -found - 1 : found;
    }

    void write(DataOutput out) throws IOException {
        out.writeUTF(zone.getId());
        Binary.writeList(out, workingDays, (day, to) -> to.writeByte(day.getValue()));
        for (List<LocalDate> dates : List.of(holidays(), extraDays())) {
            Binary.writeList(out, dates, (date, to) -> to.writeLong(date.toEpochDay()));
        }
    }

    static WorkCalendar read(DataInput in) throws IOException {
        Binary.ItemReader<LocalDate> date = from -> LocalDate.ofEpochDay(from.readLong());
        return new WorkCalendar(
                ZoneId.of(in.readUTF()),
                Set.copyOf(Binary.readList(in, from -> DayOfWeek.of(from.readByte()))),
                Binary.readList(in, date),
                Binary.readList(in, date));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WorkCalendar that
                && zone.equals(that.zone)
                && workingDays.equals(that.workingDays)
                && Arrays.equals(holidays, that.holidays)
                && Arrays.equals(extraDays, that.extraDays);
    }

    @Override
    public int hashCode() {
        return Objects.hash(zone, workingDays, Arrays.hashCode(holidays));
    }
}
