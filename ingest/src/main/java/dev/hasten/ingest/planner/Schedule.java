package dev.hasten.ingest.planner;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Times;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a reader found in a planner's file. */
final class Schedule {
    final String source;
    final ZoneId zone;
    final Map<String, Task> tasks = new LinkedHashMap<>();
    final List<Link> links = new ArrayList<>();
    final Map<String, Integer> resources = new LinkedHashMap<>();
    final List<String> notes = new ArrayList<>();

    /** For tasks that have none of their own. Null if the file knows no dates, so that every day counts. */
    @Nullable
    Shifts calendar;

    @Nullable
    LocalDateTime start;

    /** The data date: the time up to which the file records progress. */
    @Nullable
    LocalDateTime statusDate;

    @Nullable
    LocalDateTime deadline;

    /** The project's finish, where the file states one beside those of its tasks. */
    @Nullable
    LocalDateTime statedFinish;

    /** Whether the file is of a sort that says of every task whether it has finished. */
    boolean recordsProgress;

    OptionalInt due = OptionalInt.empty();
    OptionalDouble lateCost = OptionalDouble.empty();

    /** Links that the file has and its reader could not give. */
    int unreadLinks;

    private final Map<String, Set<String>> remarks = new LinkedHashMap<>();
    private @Nullable Shifts elapsed;

    Schedule(String source, ZoneId zone) {
        this.source = source;
        this.zone = zone;
    }

    Task add(Task task) {
        Task earlier = tasks.putIfAbsent(task.key, task);
        if (earlier != null) {
            throw new BadFileException(
                    task.place,
                    "The id " + Spelling.quote(task.id) + " is also that of the task at " + earlier.place
                            + ". Give each task its own.");
        }
        return task;
    }

    /** The tasks that become activities. */
    Stream<Task> work() {
        return tasks.values().stream().filter(task -> !task.summary && task.leftOut == null);
    }

    /** The calendar of elapsed time, in which every hour of every day counts. */
    Shifts elapsed() {
        if (elapsed == null) {
            elapsed = Shifts.daily(EnumSet.allOf(DayOfWeek.class), 24, Map.of());
        }
        return elapsed;
    }

    /** A task's or a link's own calendar, or else the schedule's. */
    Shifts orUsual(@Nullable Shifts own) {
        Shifts usual = own != null ? own : calendar;
        return usual != null ? usual : elapsed();
    }

    /** The calendar that most tasks are worked on. */
    Shifts mainCalendar() {
        Map<Shifts, Integer> users = new LinkedHashMap<>(Map.of(orUsual(null), 0));
        work().filter(task -> !task.external
                        && task.hours > 0
                        && !orUsual(task.calendar).equals(elapsed))
                .forEach(task -> users.merge(orUsual(task.calendar), 1, Integer::sum));
        return Collections.max(users.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    String idOf(String key) {
        Task task = tasks.get(key);
        return task == null ? "task " + key : task.id;
    }

    /** A link as notes name it. */
    String title(Link link) {
        return idOf(link.from()) + " → " + idOf(link.to());
    }

    /** Notes something about some tasks, unless there are none. */
    void note(Collection<String> ids, String remark) {
        if (!ids.isEmpty()) {
            notes.add(remark + ": " + String.join(", ", ids) + ".");
        }
    }

    /** Keeps a remark on one task or link. Equal remarks become one note, which lists all their ids. */
    void remark(String id, String remark) {
        remarks.computeIfAbsent(remark, first -> new LinkedHashSet<>()).add(id);
    }

    /** Turns the remarks so far into notes. */
    void noteRemarks() {
        remarks.forEach((remark, ids) -> note(ids, remark));
        remarks.clear();
    }

    /** A number as planners' programs write it; zero if it is blank. */
    static double number(String text, String place) {
        try {
            return text.isBlank() ? 0 : new BigDecimal(text.strip().replace(',', '.')).doubleValue();
        } catch (NumberFormatException e) {
            throw new BadFileException(place, Spelling.quote(text) + " is not a number. Export the file again.");
        }
    }

    /** A time in ISO 8601, with or without its {@code T} and its hours; null if it is blank. */
    static @Nullable LocalDateTime time(String text, String place) {
        try {
            return text.isBlank()
                    ? null
                    : LocalDateTime.ofInstant(Times.parse(text.strip(), ZoneOffset.UTC), ZoneOffset.UTC);
        } catch (IllegalArgumentException e) {
            throw new BadFileException(place, String.valueOf(e.getMessage()));
        }
    }
}
