package dev.hasten.ingest.planner;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads Primavera's XML. Baselines, which repeat a project, are not read. */
final class PrimaveraXml {
    private PrimaveraXml() {}

    static void read(Xml root, Schedule schedule) {
        Primavera primavera = new Primavera(schedule);
        String file = schedule.source;
        Stream.concat(root.all("Calendar").stream(), root.all("Project", "Calendar").stream())
                .forEach(calendar -> primavera.calendar(calendar.text("ObjectId"), week(calendar, file)));
        for (Xml project : root.all("Project")) {
            boolean external = project.text("external").equals("true");
            if (!external) {
                primavera.project(
                        project.text("Id"),
                        project.text("ActivityDefaultCalendarObjectId"),
                        Schedule.time(project.text("PlannedStartDate"), file),
                        Schedule.time(project.text("DataDate"), file),
                        Schedule.time(project.text("MustFinishByDate"), file));
            }
            for (Xml node : project.all("WBS")) {
                schedule.add(new Task("wbs " + node.text("ObjectId"), node.text("Code"), node.text("Name"), file))
                        .summary = true;
            }
            for (Xml activity : project.all("Activity")) {
                String place = file + ", activity " + activity.text("Id");
                Task task = new Task(activity.text("ObjectId"), activity.text("Id"), activity.text("Name"), place);
                task.started = Schedule.time(activity.text("ActualStartDate"), place);
                task.finished = Schedule.time(activity.text("ActualFinishDate"), place);
                task.percent = 100 * Schedule.number(activity.text("PercentComplete"), place);
                task.cost = Stream.of(
                                "PlannedLaborCost", "PlannedNonLaborCost", "PlannedMaterialCost", "PlannedExpenseCost")
                        .mapToDouble(field -> Schedule.number(activity.text(field), place))
                        .sum();
                primavera.activity(
                        task,
                        activity.text("CalendarObjectId"),
                        activity.text("Type"),
                        Schedule.number(activity.text("PlannedDuration"), place),
                        !activity.text("PrimaryConstraintType").isEmpty(),
                        external);
            }
        }
        // A link between two projects may stand in both.
        Set<List<String>> seen = new HashSet<>();
        for (Xml link : Stream.concat(root.all("Project", "Relationship").stream(), root.all("Relationship").stream())
                .toList()) {
            String place = file + ", relationship " + link.text("ObjectId");
            List<String> parts = Stream.of(
                            "PredecessorActivityObjectId", "SuccessorActivityObjectId", "Type", "ObjectId")
                    .map(link::text)
                    .toList();
            if (seen.add(parts)) {
                primavera.link(
                        parts.get(0),
                        parts.get(1),
                        parts.get(2).isEmpty() ? "FS" : parts.get(2).replaceAll("[^FS]", ""),
                        Schedule.number(link.text("Lag"), place),
                        place);
            }
        }
        primavera.finish();
    }

    private static Primavera.Week week(Xml calendar, String file) {
        Map<DayOfWeek, Double> week = new EnumMap<>(DayOfWeek.class);
        for (Xml day : calendar.all("StandardWorkWeek", "StandardWorkHours")) {
            Arrays.stream(DayOfWeek.values())
                    .filter(named -> named.name().equalsIgnoreCase(day.text("DayOfWeek")) && hours(day, file) > 0)
                    .forEach(named -> week.put(named, hours(day, file)));
        }
        Map<LocalDate, Boolean> worked = new HashMap<>();
        for (Xml day : calendar.all("HolidayOrExceptions", "HolidayOrException")) {
            Optional.ofNullable(Schedule.time(day.text("Date"), file))
                    .ifPresent(date -> worked.put(date.toLocalDate(), hours(day, file) > 0));
        }
        return new Primavera.Week(
                calendar.text("Name"),
                calendar.text("BaseCalendarObjectId"),
                week,
                Schedule.number(calendar.text("HoursPerDay"), file),
                worked);
    }

    /** A shift's finish is its last minute, as in 11:59. */
    private static double hours(Xml day, String file) {
        double hours = 0;
        for (Xml shift : day.all("WorkTime")) {
            if (!shift.text("Start").isEmpty()) {
                long minutes = Duration.between(
                                Schedule.time("2000-01-01T" + shift.text("Start"), file),
                                Schedule.time("2000-01-01T" + shift.text("Finish"), file))
                        .toMinutes();
                hours += Math.round((Math.floorMod(minutes - 1, 24 * 60) + 1) / 5.0) / 12.0;
            }
        }
        return hours;
    }
}
