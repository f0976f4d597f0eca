package dev.hasten.ingest.planner;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Spelling;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/**
 * What Primavera's two formats have in common: durations in hours under a calendar for each activity, and several
 * projects in a file. They are read here and not by MPXJ, which drops links between projects and fails on other tools'
 * exports.
 */
final class Primavera {
    static final String ONLY_SPANS = "level-of-effort and WBS activities only span others";

    final PrimaveraCalendars calendars;

    private final Schedule schedule;
    private final Map<String, Header> projects = new LinkedHashMap<>();
    private final Map<Task, Header> owners = new HashMap<>();

    /**
     * A project that was exported, and not only referred to.
     *
     * @param lagCalendar the scheduling option for lags, in either format's words
     * @param retainsLogic whether work that began out of sequence still waits for its links
     */
    record Header(
            String name,
            String calendar,
            @Nullable LocalDateTime start,
            @Nullable LocalDateTime dataDate,
            @Nullable LocalDateTime deadline,
            @Nullable LocalDateTime finish,
            String lagCalendar,
            boolean retainsLogic) {}

    Primavera(Schedule schedule) {
        this.schedule = schedule;
        calendars = new PrimaveraCalendars(schedule);
        schedule.recordsProgress = true;
    }

    void project(String key, Header header) {
        projects.put(key, header);
    }

    /** Takes an activity whose hours and dates are filled in, with its type and its status in either format's words. */
    void activity(Task task, String project, String calendar, String type, String status) {
        schedule.add(task);
        Header owner = projects.getOrDefault(
                project, projects.values().stream().findFirst().orElse(null));
        task.calendar = calendars.first(calendar, owner == null ? "" : owner.calendar);
        if (owner != null && !task.external) {
            owners.put(task, owner);
            task.project = owner.name;
            task.retainsLogic = owner.retainsLogic;
        }
        if (type.matches("TT_LOE|TT_WBS|Level of Effort|WBS Summary")) {
            task.leftOut = ONLY_SPANS;
        }
        task.marksStart = type.matches("TT_Mile|Start Milestone");
        readStatus(task, status);
        if (type.matches("TT_Rsrc|Resource Dependent") && task.spanStatedDates(task.calendar, Shifts.ROUNDING)) {
            task.placedBecause = "they follow their resources' calendars";
            schedule.remark(
                    task.id,
                    "These follow their resources' calendars, so they take the time between their dates in the file");
        }
    }

    /** Only the status says that work has finished: its physical percent may be 100 before that. */
    private static void readStatus(Task task, String status) {
        task.active = status.matches("TK_Active|In Progress");
        if (task.active) {
            task.finished = null;
        }
        if (task.finished != null
                || status.matches("TK_Complete|Completed")
                || (task.marksStart && task.started != null)) {
            task.percent = 100;
        } else {
            task.percent = task.started == null && !task.active ? 0 : Math.max(0, Math.min(99, task.percent));
        }
    }

    /** Takes a date constraint of an activity, in either format's words. */
    void constrain(Task task, String type, @Nullable LocalDateTime date) {
        Optional<Constraint> known = Constraint.named(type);
        if (Constraint.isAsLateAsPossible(type)) {
            task.placedBecause = Constraint.AS_LATE;
        } else if (known.isPresent() && date != null) {
            task.constrain(known.get(), date, schedule.orUsual(task.calendar), Constraint.isMandatory(type));
        } else if (!type.isEmpty()) {
            schedule.remark(task.id, "Date constraints of an unknown type, or without a date, are left out, on");
        }
    }

    void link(String from, String to, String type, double hours, String place) {
        if (!type.matches("[FS][FS]")) {
            throw new BadFileException(place, Spelling.quote(type) + " is not a type of link. Export the file again.");
        }
        schedule.links.add(
                new Link(from, to, type, hours, lagCalendar(schedule.tasks.get(from), schedule.tasks.get(to))));
    }

    /** The calendar on which a lag counts: the predecessor's, unless the successor's project is set otherwise. */
    private @Nullable Shifts lagCalendar(@Nullable Task from, @Nullable Task to) {
        Header owner = owners.get(to);
        if (from == null || to == null) {
            return null;
        }
        if (owner == null || !owner.lagCalendar.matches(".*(24|Successor|Default).*")) {
            return from.calendar;
        }
        if (owner.lagCalendar.contains("24")) {
            return schedule.elapsed();
        }
        return owner.lagCalendar.contains("Successor") ? to.calendar : calendars.first(owner.calendar);
    }

    /** Joins the projects. The data date is the latest of those with progress, or else the earliest. */
    void finish() {
        schedule.calendar = schedule.work()
                .filter(task -> !task.external)
                .map(task -> task.calendar)
                .findFirst()
                .orElse(null);
        List<Header> all = List.copyOf(projects.values());
        List<Header> begun = schedule.work()
                .filter(Task::hasBegun)
                .map(owners::get)
                .filter(Objects::nonNull)
                .toList();
        schedule.start = dates(all, Header::start)
                .min(Comparator.naturalOrder())
                .or(() -> dates(all, Header::dataDate).min(Comparator.naturalOrder()))
                .orElse(null);
        schedule.statusDate = dates(begun, Header::dataDate)
                .max(Comparator.naturalOrder())
                .or(() -> dates(all, Header::dataDate).min(Comparator.naturalOrder()))
                .orElse(null);
        schedule.statedFinish = latestOfAll(Header::finish);
        schedule.deadline = latestOfAll(Header::deadline);
        owners.forEach((task, owner) -> {
            boolean ownDataDate = ObjectUtils.compare(owner.dataDate, schedule.statusDate) > 0;
            LocalDateTime start = ownDataDate ? ObjectUtils.max(owner.start, owner.dataDate) : owner.start;
            task.projectStart = task.hasBegun() ? null : start;
        });
        findLevelled();
        if (all.size() > 1) {
            noteJoined(all);
        }
    }

    private void noteJoined(List<Header> all) {
        schedule.note(
                all.stream().map(Header::name).toList(),
                "The file has several projects, which are joined into one model, each from its own start");
        all.stream()
                .filter(project -> project.deadline != null && !project.deadline.equals(schedule.deadline))
                .forEach(project -> schedule.remark(
                        project.name, "A model has one due date, so the deadlines of these projects are not watched"));
    }

    /**
     * Marks the tasks that resource levelling has delayed. The file does not say which they are, but such a task starts
     * just when another task frees one of its resources.
     */
    private void findLevelled() {
        Set<List<?>> freed = new HashSet<>();
        schedule.work().forEach(task -> {
            if (task.statedFinish != null && task.hours > 0) {
                LocalDateTime next = schedule.orUsual(task.calendar).nextStart(task.statedFinish);
                task.resources.stream()
                        .filter(resource -> !resource.isEmpty())
                        .forEach(resource -> freed.add(List.of(resource, next)));
            }
        });
        schedule.work()
                .filter(task -> task.placedBecause == null && !task.hasBegun())
                .filter(task -> task.resources.stream()
                        .anyMatch(resource -> freed.contains(Arrays.asList(resource, task.statedStart))))
                .forEach(task -> task.placedBecause =
                        "resource levelling has them wait until another task frees their resource");
    }

    private @Nullable LocalDateTime latestOfAll(Function<Header, @Nullable LocalDateTime> field) {
        List<LocalDateTime> dates = dates(projects.values(), field).toList();
        return dates.isEmpty() || dates.size() < projects.size() ? null : Collections.max(dates);
    }

    private static Stream<LocalDateTime> dates(
            Collection<Header> projects, Function<Header, @Nullable LocalDateTime> field) {
        return projects.stream().flatMap(project -> Stream.ofNullable(field.apply(project)));
    }
}
