package dev.hasten.ingest.planner;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Spelling;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/**
 * What Primavera's two formats have in common: durations in hours under a calendar for each activity, and several
 * projects in a file. They are read here and not by MPXJ, which drops links between projects and fails on other tools'
 * exports.
 */
final class Primavera {
    private final Schedule schedule;
    private final Map<String, Week> calendars = new LinkedHashMap<>();
    private final Map<String, String> calendarOf = new HashMap<>();
    private final Map<String, List<String>> users = new LinkedHashMap<>();
    private final List<String> constrained = new ArrayList<>();
    private final List<String> external = new ArrayList<>();
    private final List<String> projects = new ArrayList<>();
    private String usual = "";

    /**
     * A calendar.
     *
     * @param hours of each working day of the week
     * @param hoursPerDay as the file states it, or zero
     */
    record Week(
            String name,
            String base,
            Map<DayOfWeek, Double> hours,
            double hoursPerDay,
            Map<LocalDate, Boolean> worked) {}

    Primavera(Schedule schedule) {
        this.schedule = schedule;
    }

    void calendar(String key, Week week) {
        calendars.put(key, week);
    }

    /** Takes a project that was exported, and not only referred to. */
    void project(
            String name,
            String calendar,
            @Nullable LocalDateTime start,
            @Nullable LocalDateTime status,
            @Nullable LocalDateTime deadline) {
        projects.add(name);
        usual = calendar;
        schedule.start = ObjectUtils.min(schedule.start, start);
        schedule.statusDate = ObjectUtils.max(schedule.statusDate, status);
        schedule.deadline = projects.size() == 1 ? deadline : null;
    }

    /** Takes an activity, with its type in either format's words. */
    void activity(Task task, String calendar, String type, double hours, boolean hasConstraint, boolean isExternal) {
        schedule.add(task);
        String key = calendars.containsKey(calendar) ? calendar : usual;
        calendarOf.put(task.key, key);
        task.days = hours / hoursPerDay(key);
        if (type.matches("TT_LOE|TT_WBS|Level of Effort|WBS Summary")) {
            task.leftOut = "level-of-effort and WBS activities only span others";
        }
        users.computeIfAbsent(key, added -> new ArrayList<>()).add(task.id);
        constrained.addAll(hasConstraint ? List.of(task.id) : List.of());
        external.addAll(isExternal ? List.of(task.id) : List.of());
    }

    /** Takes a link. Its lag counts in the predecessor's days, as Primavera does unless it is set otherwise. */
    void link(String from, String to, String type, double hours, String place) {
        if (!type.matches("[FS][FS]")) {
            throw new BadFileException(place, Spelling.quote(type) + " is not a type of link. Export the file again.");
        }
        schedule.links.add(new Link(from, to, type, hours / hoursPerDay(calendarOf.getOrDefault(from, usual))));
    }

    private double hoursPerDay(String key) {
        Week week = calendars.get(key);
        return week == null
                ? 8
                : week.hoursPerDay() > 0
                        ? week.hoursPerDay()
                        : days(week).values().stream()
                                .mapToDouble(hours -> hours)
                                .max()
                                .orElse(8);
    }

    private Map<DayOfWeek, Double> days(Week week) {
        return week.hours().isEmpty()
                ? calendars.getOrDefault(week.base(), week).hours()
                : week.hours();
    }

    /** Takes the calendar that most activities have, and notes what the model cannot hold. */
    void finish() {
        String most = users.entrySet().stream()
                .max(Comparator.comparingInt(entry -> entry.getValue().size()))
                .map(Map.Entry::getKey)
                .orElse(usual);
        Week week = calendars.get(most);
        if (week != null) {
            Map<LocalDate, Boolean> worked =
                    new HashMap<>(calendars.getOrDefault(week.base(), week).worked());
            worked.putAll(week.worked());
            schedule.setCalendar(days(week).keySet(), worked);
            users.forEach((key, ids) -> schedule.note(
                    key.equals(most) ? List.of() : ids,
                    "These have another calendar, and are put under " + week.name()));
        }
        schedule.note(
                projects.size() > 1 ? projects : List.of(),
                "The file has several projects, which are joined into one model");
        schedule.note(external, "These belong to projects outside the file, and are kept with what it says of them");
        schedule.note(constrained, "Date constraints are left out, on");
    }
}
