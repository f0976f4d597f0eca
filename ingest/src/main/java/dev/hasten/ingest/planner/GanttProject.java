package dev.hasten.ingest.planner;

import dev.hasten.ingest.BadFileException;
import dev.hasten.solver.expedite.Activity;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.MonthDay;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.ObjectUtils;

/** Reads GanttProject's XML. MPXJ is not used for it, since it drops the links of tasks inside summaries. */
final class GanttProject {
    private static final Map<String, String> TYPES = Map.of("1", "SS", "2", "FS", "3", "FF", "4", "SF");
    private static final int YEARS_OF_HOLIDAYS = 10;

    /** GanttProject counts whole days, so any length of day will do. */
    private static final double HOURS = 8;

    private GanttProject() {}

    static void read(Xml root, Schedule schedule) {
        schedule.recordsProgress = true;
        root.all("tasks", "task").forEach(task -> read(task, "", schedule));
        Shifts shifts = Shifts.daily(week(root), HOURS, specialDates(root, schedule));
        schedule.calendar = shifts;
        for (Task task : schedule.tasks.values()) {
            if (task.statedStart != null && task.hours <= HOURS * Activity.MAX_LENGTH) {
                task.statedFinish = shifts.plus(task.statedStart, task.hours);
            }
        }
    }

    /** The days of the week that are worked. The file marks a day off with 1. */
    private static Set<DayOfWeek> week(Xml root) {
        Set<DayOfWeek> week = EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY);
        for (Xml days : root.all("calendars", "day-types", "default-week")) {
            week.addAll(List.of(DayOfWeek.values()));
            week.removeIf(day -> days.text(day.name().substring(0, 3).toLowerCase(Locale.ROOT))
                    .equals("1"));
        }
        boolean weekendsAreWorked = root.all("calendars", "day-types", "only-show-weekends").stream()
                .anyMatch(shown -> shown.text("value").equals("true"));
        return weekendsAreWorked || week.isEmpty() ? EnumSet.allOf(DayOfWeek.class) : week;
    }

    /** The holidays and the extra working days, each with whether it is worked. One without a year recurs. */
    private static Map<LocalDate, Boolean> specialDates(Xml root, Schedule schedule) {
        Map<LocalDate, Boolean> worked = new HashMap<>();
        int firstYear = schedule.start == null ? 2000 : schedule.start.getYear();
        for (Xml date : root.all("calendars", "date")) {
            boolean yearly = date.text("year").isEmpty();
            int year = yearly ? firstYear : (int) Schedule.number(date.text("year"), schedule.source);
            if (date.text("type").equals("NEUTRAL")) {
                continue;
            }
            int years = yearly ? YEARS_OF_HOLIDAYS : 1;
            for (int later = 0; later < years; later++) {
                worked.put(
                        inYear(date, year + later, schedule.source),
                        date.text("type").equals("WORKING_DAY"));
            }
        }
        return worked;
    }

    private static LocalDate inYear(Xml date, int year, String file) {
        int month = (int) Schedule.number(date.text("month"), file);
        int day = (int) Schedule.number(date.text("date"), file);
        try {
            return MonthDay.of(month, day).atYear(year);
        } catch (DateTimeException e) {
            throw new BadFileException(file, "A holiday is not a date: " + e.getMessage() + ". Correct it.");
        }
    }

    private static void read(Xml element, String parent, Schedule schedule) {
        String place = schedule.source + ", task " + element.text("id");
        Task task = schedule.add(new Task(element.text("id"), element.text("id"), element.text("name"), place));
        task.parent = parent;
        task.summary = !element.all("task").isEmpty();
        task.hours =
                element.text("meeting").equals("true") ? 0 : HOURS * Schedule.number(element.text("duration"), place);
        task.percent = Schedule.number(element.text("complete"), place);
        task.cost = Schedule.number(element.text("cost-manual-value"), place);
        LocalDateTime day = Schedule.time(element.text("start"), place);
        schedule.start = ObjectUtils.min(schedule.start, day);
        task.statedStart =
                day == null ? null : day.with(Shifts.shift(HOURS).get(0).getStart());
        task.placedBecause = "the planner has put them there";
        task.retainsLogic = false;
        if (element.text("thirdDate-constraint").equals("1")) {
            task.earliestStart = Schedule.time(element.text("thirdDate"), place);
        }
        for (Xml link : element.all("depend")) {
            schedule.links.add(new Link(
                    task.key,
                    link.text("id"),
                    TYPES.getOrDefault(link.text("type"), "FS"),
                    HOURS * Schedule.number(link.text("difference"), place),
                    null));
        }
        element.all("task").forEach(child -> read(child, task.key, schedule));
    }
}
