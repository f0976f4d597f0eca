package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNullElse;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mpxj.LocalTimeRange;
import org.mpxj.ProjectCalendar;
import org.mpxj.ProjectFile;

/** A planner's calendar: the hours that are worked on each date. MPXJ does the arithmetic. */
final class Shifts {
    static final Set<DayOfWeek> WEEKDAYS =
            Collections.unmodifiableSet(EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY));

    /** The hours by which files round their times. */
    static final double ROUNDING = 0.1;

    private static final double HOUR = 3_600_000;
    private static final int USUAL_START = 8;

    private final ProjectCalendar calendar;
    private final double usualHours;

    Shifts(ProjectCalendar calendar) {
        this.calendar = calendar;
        List<Double> days =
                week().stream().map(day -> hours(calendar.getHours(day))).toList();
        usualHours = days.stream()
                .max(Comparator.comparingInt(hours -> Collections.frequency(days, hours)))
                .orElse(0.0);
    }

    /** From the shifts of the days of the week, and of the dates that differ. */
    static Shifts of(
            String name, Map<DayOfWeek, List<LocalTimeRange>> week, Map<LocalDate, List<LocalTimeRange>> dates) {
        ProjectCalendar calendar = new ProjectFile().addCalendar();
        calendar.setName(name);
        for (DayOfWeek day : DayOfWeek.values()) {
            List<LocalTimeRange> shifts = week.getOrDefault(day, List.of());
            calendar.setWorkingDay(day, !shifts.isEmpty());
            shifts.stream().sorted().forEach(calendar.addCalendarHours(day)::add);
        }
        new TreeMap<>(dates)
                .forEach((date, shifts) -> shifts.stream().sorted().forEach(calendar.addCalendarException(date)::add));
        return new Shifts(calendar);
    }

    /** With one shift of so many hours on the days of a week, and on those other dates that are worked. */
    static Shifts daily(Set<DayOfWeek> week, double hours, Map<LocalDate, Boolean> worked) {
        List<LocalTimeRange> shift = shift(hours);
        return of(
                "",
                week.stream().collect(Collectors.toMap(day -> day, day -> shift)),
                worked.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, date -> date.getValue() ? shift : List.of())));
    }

    /** A shift of so many hours, from eight in the morning if it then ends that day. */
    static List<LocalTimeRange> shift(double hours) {
        LocalTime start = LocalTime.of(USUAL_START + hours <= 24 ? USUAL_START : 0, 0);
        return List.of(new LocalTimeRange(start, start.plusSeconds(Math.max(1, Math.round(3600 * hours)))));
    }

    String name() {
        return requireNonNullElse(calendar.getName(), "");
    }

    /** The days of the week that are worked. */
    List<DayOfWeek> week() {
        return Arrays.stream(DayOfWeek.values())
                .filter(day -> hours(calendar.getHours(day)) > 0)
                .toList();
    }

    /** The hours that most of its working days have; zero if it has none. */
    double usualHours() {
        return usualHours;
    }

    boolean isWorked(LocalDate date) {
        return hours(calendar.getHours(date)) > 0;
    }

    /** The time after so many hours of work, or before them if they are below zero. */
    LocalDateTime plus(LocalDateTime time, double hours) {
        return hours == 0
                ? time
                : calendar.getDate(time, org.mpxj.Duration.getInstance(hours, org.mpxj.TimeUnit.HOURS));
    }

    /** The time itself if work goes on then, and else the start of the next shift. */
    LocalDateTime nextStart(LocalDateTime time) {
        return calendar.getNextWorkStart(time);
    }

    /** The hours of work from one time to another; zero unless that is later. */
    double hoursBetween(LocalDateTime from, LocalDateTime to) {
        return to.isAfter(from)
                ? calendar.getWork(from, to, org.mpxj.TimeUnit.HOURS).getDuration()
                : 0;
    }

    /** The share of its date's hours that lie before a time. */
    double shareWorked(LocalDateTime time) {
        List<LocalTimeRange> shifts = calendar.getHours(time.toLocalDate());
        double all = hours(shifts);
        if (all == 0) {
            return 0;
        }
        double worked = 0;
        for (LocalTimeRange shift : shifts) {
            long since = Duration.between(shift.getStart(), time.toLocalTime()).toMillis();
            worked += (double) Math.max(0, Math.min(shift.getDurationAsMilliseconds(), since)) / HOUR;
        }
        return worked / all;
    }

    private static double hours(@Nullable List<LocalTimeRange> shifts) {
        return shifts == null
                ? 0
                : (double) shifts.stream()
                                .mapToLong(LocalTimeRange::getDurationAsMilliseconds)
                                .sum()
                        / HOUR;
    }
}
