package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mpxj.LocalTimeRange;

/** Reads Primavera's XML. Baselines, which repeat a project, are not read. */
final class PrimaveraXml {
    private PrimaveraXml() {}

    static void read(Xml root, Schedule schedule) {
        Primavera primavera = new Primavera(schedule);
        String file = schedule.source;
        Stream.concat(root.all("Calendar").stream(), root.all("Project", "Calendar").stream())
                .forEach(calendar -> primavera.calendars.add(calendar.text("ObjectId"), calendar(calendar, file)));
        for (Xml project : root.all("Project")) {
            boolean external = project.text("external").equals("true");
            if (!external) {
                primavera.project(project.text("ObjectId"), header(project, file));
            }
            for (Xml node : project.all("WBS")) {
                schedule.add(new Task("wbs " + node.text("ObjectId"), node.text("Code"), node.text("Name"), file))
                        .summary = true;
            }
            project.all("Activity").forEach(activity -> read(activity, project, primavera, file));
            for (Xml assignment : project.all("ResourceAssignment")) {
                Optional.ofNullable(schedule.tasks.get(assignment.text("ActivityObjectId")))
                        .ifPresent(task -> task.resources.add(assignment.text("ResourceObjectId")));
            }
        }
        readLinks(root, primavera, file);
        primavera.finish();
    }

    private static void readLinks(Xml root, Primavera primavera, String file) {
        // A link between two projects may stand in both.
        Set<List<String>> seen = new HashSet<>();
        for (Xml link : Stream.concat(root.all("Project", "Relationship").stream(), root.all("Relationship").stream())
                .toList()) {
            String place = file + ", relationship " + link.text("ObjectId");
            String from = link.text("PredecessorActivityObjectId");
            String to = link.text("SuccessorActivityObjectId");
            String type = link.text("Type");
            if (seen.add(List.of(from, to, type, link.text("ObjectId")))) {
                // "Finish to Start" becomes FS.
                String letters = type.isEmpty() ? "FS" : type.replaceAll("[^FS]", "");
                primavera.link(from, to, letters, Schedule.number(link.text("Lag"), place), place);
            }
        }
    }

    private static Primavera.Header header(Xml project, String file) {
        Xml options = project.all("ScheduleOptions").stream().findFirst().orElse(project);
        return new Primavera.Header(
                project.text("Id"),
                project.text("ActivityDefaultCalendarObjectId"),
                time(project, file, "PlannedStartDate"),
                time(project, file, "DataDate"),
                time(project, file, "MustFinishByDate"),
                time(project, file, "ScheduledFinishDate"),
                options.text("RelationshipLagCalendar"),
                !options.text("OutOfSequenceScheduleType").equals("Progress Override"));
    }

    private static void read(Xml activity, Xml project, Primavera primavera, String file) {
        String place = file + ", activity " + activity.text("Id");
        Task task = new Task(activity.text("ObjectId"), activity.text("Id"), activity.text("Name"), place);
        task.external = project.element().getAttribute("external").equals("true");
        task.hours = Schedule.number(activity.text("PlannedDuration"), place);
        String remaining = activity.text("RemainingDuration");
        task.remainingHours = remaining.isEmpty() ? Double.NaN : Schedule.number(remaining, place);
        task.started = time(activity, place, "ActualStartDate");
        task.finished = time(activity, place, "ActualFinishDate");
        task.resumes = time(activity, place, "ResumeDate");
        task.statedStart =
                time(activity, place, "ActualStartDate", "RemainingEarlyStartDate", "StartDate", "PlannedStartDate");
        task.statedFinish = time(
                activity, place, "ActualFinishDate", "RemainingEarlyFinishDate", "FinishDate", "PlannedFinishDate");
        task.earliestStart = time(activity, place, "ExternalEarlyStartDate");
        boolean physical = activity.text("PercentCompleteType").equals("Physical")
                && !activity.text("PhysicalPercentComplete").isEmpty();
        task.percent =
                100 * Schedule.number(activity.text(physical ? "PhysicalPercentComplete" : "PercentComplete"), place);
        task.cost = Stream.of("PlannedLaborCost", "PlannedNonLaborCost", "PlannedMaterialCost", "PlannedExpenseCost")
                .mapToDouble(field -> Schedule.number(activity.text(field), place))
                .sum();
        primavera.activity(
                task,
                project.text("ObjectId"),
                activity.text("CalendarObjectId"),
                activity.text("Type"),
                activity.text("Status"));
        for (String rank : List.of("Primary", "Secondary")) {
            primavera.constrain(
                    task, activity.text(rank + "ConstraintType"), time(activity, place, rank + "ConstraintDate"));
        }
    }

    /** The time in the first of some fields that has one. */
    private static @Nullable LocalDateTime time(Xml element, String place, String... fields) {
        return Schedule.time(
                Arrays.stream(fields)
                        .map(element::text)
                        .filter(text -> !text.isEmpty())
                        .findFirst()
                        .orElse(""),
                place);
    }

    private static PrimaveraCalendars.Definition calendar(Xml calendar, String file) {
        Map<DayOfWeek, List<LocalTimeRange>> week = new EnumMap<>(DayOfWeek.class);
        for (Xml day : calendar.all("StandardWorkWeek", "StandardWorkHours")) {
            Arrays.stream(DayOfWeek.values())
                    .filter(named -> named.name().equalsIgnoreCase(day.text("DayOfWeek")))
                    .forEach(named -> week.put(named, shifts(day, file)));
        }
        Map<LocalDate, List<LocalTimeRange>> dates = new HashMap<>();
        for (Xml day : calendar.all("HolidayOrExceptions", "HolidayOrException")) {
            Optional.ofNullable(time(day, file, "Date"))
                    .ifPresent(date -> dates.put(date.toLocalDate(), shifts(day, file)));
        }
        return new PrimaveraCalendars.Definition(
                calendar.text("Name"),
                calendar.text("BaseCalendarObjectId"),
                calendar.text("IsDefault").matches("1|true"),
                Schedule.number(calendar.text("HoursPerDay"), file),
                week,
                dates);
    }

    /** A shift's finish is its last minute, as in 11:59. */
    private static List<LocalTimeRange> shifts(Xml day, String file) {
        List<LocalTimeRange> shifts = new ArrayList<>();
        for (Xml shift : day.all("WorkTime")) {
            if (!shift.text("Start").isEmpty()) {
                int finish = minutes(shift.text("Finish"), file);
                shifts.addAll(PrimaveraCalendars.shift(
                        minutes(shift.text("Start"), file), finish % 5 == 4 ? finish + 1 : finish));
            }
        }
        return shifts;
    }

    private static int minutes(String clock, String file) {
        return requireNonNull(Schedule.time("2000-01-01T" + clock, file))
                        .toLocalTime()
                        .toSecondOfDay()
                / 60;
    }
}
