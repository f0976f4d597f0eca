package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Times;
import dev.hasten.solver.WorkCalendar;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All that a reader found in a planner's file. */
final class Schedule {
    final String source;
    final ZoneId zone;
    final Map<String, Task> tasks = new LinkedHashMap<>();
    final List<Link> links = new ArrayList<>();
    final Map<String, Integer> resources = new LinkedHashMap<>();
    final List<String> notes = new ArrayList<>();

    @Nullable
    WorkCalendar calendar;

    @Nullable
    LocalDateTime start;

    @Nullable
    LocalDateTime statusDate;

    @Nullable
    LocalDateTime deadline;

    OptionalInt due = OptionalInt.empty();
    OptionalDouble lateCost = OptionalDouble.empty();

    /** Links that the file has and its reader could not give. */
    int unreadLinks;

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

    /** Sets the calendar from the days of the week, and from dates that are worked or not. */
    void setCalendar(Set<DayOfWeek> week, Map<LocalDate, Boolean> worked) {
        Map<Boolean, List<LocalDate>> dates = worked.keySet().stream()
                .collect(Collectors.partitioningBy(date -> Boolean.TRUE.equals(worked.get(date))));
        calendar = week.isEmpty()
                ? null
                : new WorkCalendar(zone, week, requireNonNull(dates.get(false)), requireNonNull(dates.get(true)));
    }

    /** The working days in so many elapsed ones, on average. */
    double working(double elapsedDays) {
        return calendar == null
                ? elapsedDays
                : elapsedDays * calendar.workingDays().size() / 7;
    }

    /** Notes something about some tasks, unless there are none. */
    void note(List<String> ids, String remark) {
        if (!ids.isEmpty()) {
            notes.add(remark + ": " + String.join(", ", ids) + ".");
        }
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
