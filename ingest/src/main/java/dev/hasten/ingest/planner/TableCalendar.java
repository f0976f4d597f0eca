package dev.hasten.ingest.planner;

import dev.hasten.ingest.document.YamlText;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Finds the calendar that a table does not have, from how its tasks' dates fit their durations. */
final class TableCalendar {
    private static final Set<DayOfWeek> EVERY_DAY = EnumSet.allOf(DayOfWeek.class);
    private static final List<Set<DayOfWeek>> OTHER_WEEKS = List.of(
            without(DayOfWeek.SUNDAY),
            without(DayOfWeek.FRIDAY, DayOfWeek.SATURDAY),
            without(DayOfWeek.FRIDAY),
            EVERY_DAY);

    /** Where there are no durations, weekends are worked if this share of the dates falls on them. */
    private static final double WEEKEND_SHARE = 0.15;

    private static final int LONGEST_SPAN = 1000;
    private static final int MOST_HOLIDAYS = 200;

    /** The first and last dates of the work. */
    private final List<LocalDate> worked = new ArrayList<>();

    private final List<Span> spans = new ArrayList<>();

    /** A task of whole days that has not begun, with the dates from its start to its finish. */
    private record Span(List<LocalDate> dates, long days) {
        /** The working dates that it spans beyond its duration. */
        long spare(Predicate<LocalDate> isWorked) {
            return dates.stream().filter(isWorked).count() - days;
        }
    }

    private TableCalendar(Schedule schedule, double hoursPerDay) {
        schedule.work()
                .filter(task -> task.calendar == null && !task.hasBegun())
                .forEach(task -> add(task, hoursPerDay));
    }

    private void add(Task task, double hoursPerDay) {
        if (task.statedStart == null || task.statedFinish == null || !task.statedStart.isBefore(task.statedFinish)) {
            return;
        }
        LocalDate first = task.statedStart.toLocalDate();
        LocalDate last = task.statedFinish.toLocalDate();
        worked.addAll(List.of(first, last));
        double days = task.modelHours() / hoursPerDay;
        boolean startsInTheMorning = task.statedStart.toLocalTime().isBefore(LocalTime.of(10, 0));
        boolean wholeDays = days >= 1 && days % 1 == 0 && startsInTheMorning;
        if (wholeDays && first.plusDays(LONGEST_SPAN).isAfter(last)) {
            spans.add(new Span(first.datesUntil(last.plusDays(1)).toList(), (long) days));
        }
    }

    /** Sets the schedule's calendar, with a note. Tasks that take their durations from their dates have none yet. */
    static void set(Schedule schedule, double hoursPerDay) {
        TableCalendar evidence = new TableCalendar(schedule, hoursPerDay);
        Set<DayOfWeek> week = evidence.week();
        Set<LocalDate> holidays = evidence.holidays(week);
        schedule.calendar = Shifts.daily(
                week, hoursPerDay, holidays.stream().collect(Collectors.toMap(date -> date, date -> false)));
        String days = week.equals(Shifts.WEEKDAYS)
                ? "Monday to Friday is assumed"
                : "its working days are told from its dates: "
                        + week.stream()
                                .map(day -> StringUtils.capitalize(day.name().toLowerCase(Locale.ROOT)))
                                .collect(Collectors.joining(", "));
        schedule.notes.add("A table has no calendar, so " + days + (holidays.isEmpty() ? ", with no holidays." : "."));
        schedule.note(
                holidays.stream().map(LocalDate::toString).toList(),
                "These are taken for holidays, since the tasks around them end that much later");
    }

    /** The working hours that so many elapsed ones have on average, for a table with no dates to count them from. */
    static double onAverage(double hours, String owner, Schedule schedule) {
        Shifts shifts = schedule.orUsual(null);
        schedule.remark(
                owner + " (" + YamlText.number(hours / 24, 4) + " elapsed days)",
                "The table has no start, so elapsed time is taken as the working days in it on average");
        return hours / 24 * shifts.week().size() / 7 * shifts.usualHours();
    }

    private static Set<DayOfWeek> without(DayOfWeek... days) {
        return EnumSet.complementOf(EnumSet.copyOf(List.of(days)));
    }

    private Set<DayOfWeek> week() {
        long atWeekends = worked.stream()
                .filter(date -> !Shifts.WEEKDAYS.contains(date.getDayOfWeek()))
                .count();
        if (atWeekends == 0) {
            return Shifts.WEEKDAYS;
        }
        if (spans.isEmpty()) {
            return atWeekends >= WEEKEND_SHARE * worked.size() ? EVERY_DAY : Shifts.WEEKDAYS;
        }
        return Stream.concat(Stream.of(Shifts.WEEKDAYS), OTHER_WEEKS.stream())
                .max(Comparator.comparingLong(week -> spans.stream()
                        .filter(span -> span.spare(date -> week.contains(date.getDayOfWeek())) == 0)
                        .count()))
                .orElseThrow();
    }

    /**
     * Finds the holidays. A date is one if no task starts or ends on it, at least two tasks span it, and every task
     * that spans it has more working dates than its duration needs.
     */
    private Set<LocalDate> holidays(Set<DayOfWeek> week) {
        Set<LocalDate> holidays = new TreeSet<>();
        Predicate<LocalDate> isWorked = date -> week.contains(date.getDayOfWeek()) && !holidays.contains(date);
        Set<LocalDate> ruledOut = new HashSet<>(worked);
        List<Span> open = new ArrayList<>(spans);
        while (holidays.size() < MOST_HOLIDAYS) {
            open.stream().filter(span -> span.spare(isWorked) == 0).forEach(span -> ruledOut.addAll(span.dates));
            open.removeIf(span -> span.spare(isWorked) <= 0);
            Map<LocalDate, Integer> over = new TreeMap<>();
            open.forEach(span -> span.dates.stream()
                    .filter(isWorked.and(date -> !ruledOut.contains(date)))
                    .forEach(date -> over.merge(date, 1, Integer::sum)));
            Optional<LocalDate> best = over.entrySet().stream()
                    .filter(date -> date.getValue() >= 2)
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey);
            if (best.isEmpty()) {
                break;
            }
            holidays.add(best.get());
        }
        return holidays;
    }
}
