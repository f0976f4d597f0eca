package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.Timing;
import dev.hasten.solver.WorkCalendar;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The model's time: working days from the opening, on the calendar that most tasks have. Every working date is one day,
 * however long its shifts are, and a time within it counts by the share of those that has passed.
 */
final class DayScale {
    /** Days that differ by less than this, about a minute of work, are the same. */
    static final double TINY = 0.003;

    private static final int YEARS_OF_HOLIDAYS = 10;
    private static final int MOST_YEARS = 100;

    final Shifts shifts;
    final LocalDateTime opening;
    final Timing timing;

    private final ZoneId zone;
    private final double openingShare;

    DayScale(Schedule schedule, LocalDateTime opening) {
        this.opening = opening;
        shifts = schedule.mainCalendar();
        zone = schedule.zone;
        openingShare = shifts.shareWorked(opening);
        timing = Timing.of(Duration.ofDays(1)).with(schedule.calendar == null ? null : calendar(schedule));
    }

    private WorkCalendar calendar(Schedule schedule) {
        LocalDate first = opening.toLocalDate();
        int lastYear = schedule.work()
                .map(task -> task.statedFinish)
                .filter(Objects::nonNull)
                .mapToInt(LocalDateTime::getYear)
                .max()
                .orElse(0);
        int years =
                Math.min(MOST_YEARS, Math.max(YEARS_OF_HOLIDAYS, lastYear - first.getYear() + YEARS_OF_HOLIDAYS / 2));
        Map<Boolean, List<LocalDate>> dates =
                first.datesUntil(first.plusYears(years)).collect(Collectors.partitioningBy(shifts::isWorked));
        return new WorkCalendar(
                zone, Set.copyOf(shifts.week()), requireNonNull(dates.get(false)), requireNonNull(dates.get(true)));
    }

    /** The working days from the opening to a time. */
    double of(LocalDateTime time) {
        return Math.rint(timing.periods(midnight(opening), midnight(time))) + shifts.shareWorked(time) - openingShare;
    }

    double between(LocalDateTime from, LocalDateTime to) {
        return of(to) - of(from);
    }

    /**
     * The working days between two times that are so many hours of work apart. If the hours divided by a usual day give
     * nearly the same, that figure is returned, so that 20 hours read as exactly 2.5 days.
     */
    double length(LocalDateTime from, LocalDateTime to, double hours) {
        double days = between(from, to);
        double plain = hours / shifts.usualHours();
        return Math.abs(days - plain) < TINY ? Math.rint(plain * 1e9) / 1e9 : rounded(days);
    }

    static double rounded(double days) {
        return Math.abs(days - Math.rint(days)) < TINY ? Math.rint(days) : Math.rint(days * 1e4) / 1e4;
    }

    /** The date on which work starts after so many days, or with {@code ends} that on which it ends then. */
    LocalDate date(double days, boolean ends) {
        double whole = Math.max(0, Math.floor(days + openingShare + (ends ? -TINY : TINY)));
        return LocalDate.ofInstant(Instant.ofEpochMilli(timing.after(midnight(opening), whole + 0.5)), zone);
    }

    Instant instant(LocalDateTime time) {
        return time.atZone(zone).toInstant();
    }

    LocalDateTime local(Instant time) {
        return LocalDateTime.ofInstant(time, zone);
    }

    private long midnight(LocalDateTime time) {
        return time.toLocalDate().atStartOfDay(zone).toInstant().toEpochMilli();
    }
}
