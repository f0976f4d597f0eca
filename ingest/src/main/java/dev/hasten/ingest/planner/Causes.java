package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.document.YamlText;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Finds out why a task's stated dates are not those that its file's own links, calendars and constraints give. */
final class Causes {
    /** The working days from which a difference is worth following up. */
    private static final double NOTICEABLE = 0.2;

    private final Schedule schedule;
    private final EarlyDates dates;
    private final DayScale scale;

    /** For each task that has been followed up, the one with which its difference begins. */
    private final Map<Task, Task> origins = new HashMap<>();

    Causes(Schedule schedule, EarlyDates dates, DayScale scale) {
        this.schedule = schedule;
        this.dates = dates;
        this.scale = scale;
    }

    /** Explains a task's difference in a sentence or two, going back to the task with which it begins. */
    String of(Task task) {
        List<Task> chain = new ArrayList<>();
        Task origin = task;
        for (Task earlier = task; earlier != null && !origins.containsKey(origin); earlier = inheritedFrom(origin)) {
            origin = earlier;
            chain.add(origin);
        }
        Task first = origins.getOrDefault(origin, origin);
        chain.forEach(one -> origins.put(one, first));
        return (first.equals(task) ? "" : "That begins with " + first.id + ". ") + ownCause(first);
    }

    /** The predecessor that sets a task's start, if its dates are off the same way by at least half as much. */
    private @Nullable Task inheritedFrom(Task task) {
        Link driver = dates.of(task).driver;
        Task other = driver == null ? null : schedule.tasks.get(driver.from());
        if (driver == null || other == null || other.summary || Math.abs(daysLaterThanStated(task)) < NOTICEABLE) {
            return null;
        }
        double theirs = driver.isFromStart() || other.statedFinish == null
                ? daysLaterThanStated(other)
                : scale.between(other.statedFinish, dates.of(other).finish);
        return theirs / daysLaterThanStated(task) >= 0.5 ? other : null;
    }

    private double daysLaterThanStated(Task task) {
        return task.statedStart == null ? 0 : scale.between(task.statedStart, dates.of(task).start);
    }

    private String ownCause(Task task) {
        Placement placement = dates.of(task);
        double late = daysLaterThanStated(task);
        if (task.hasBegun()) {
            return begun(task, placement);
        }
        Shifts shifts = schedule.orUsual(task.calendar);
        Optional<LocalDate> dayOff = Stream.concat(
                        Stream.ofNullable(task.statedStart).map(LocalDateTime::toLocalDate),
                        Stream.ofNullable(task.statedFinish).map(StatedDates::dateOfEnd))
                .filter(date -> task.hours > 0 && !shifts.isWorked(date))
                .findFirst();
        if (dayOff.isPresent()) {
            return "The file has " + task.id + " at work on "
                    + StringUtils.capitalize(dayOff.get().getDayOfWeek().name().toLowerCase(Locale.ROOT)) + ", "
                    + dayOff.get() + ", a day off in " + calendar(shifts)
                    + ". So its dates were worked out on another calendar.";
        }
        if (late > NOTICEABLE) {
            return "The file starts " + task.id + " before " + obstacle(placement)
                    + ". Either it was not rescheduled after a change, or its dates were"
                    + " typed, or the export hides a type of link or a lag.";
        }
        if (late < -NOTICEABLE) {
            return "No link, constraint or calendar in the file holds " + task.id
                    + " back so long. Resource levelling does that, and so does a link to a"
                    + " project that was not exported, or a change without rescheduling.";
        }
        double span = shifts.hoursBetween(placement.start, requireNonNullElse(task.statedFinish, placement.finish));
        return "The duration of " + task.id + " is " + days(task.modelHours(), shifts)
                + ", but the file's dates for it span " + days(span, shifts) + " in " + calendar(shifts) + ".";
    }

    private static String calendar(Shifts shifts) {
        return shifts.name().isEmpty() ? "the model's calendar" : "its calendar (" + shifts.name() + ")";
    }

    private String obstacle(Placement placement) {
        if (placement.driver != null) {
            return "its link " + schedule.title(placement.driver) + " (" + placement.driver.type() + ") allows";
        }
        if (schedule.statusDate != null && scale.between(schedule.statusDate, placement.start) < 1) {
            return "the data date, " + schedule.statusDate.toLocalDate() + ", by which it had not begun";
        }
        return placement.heldUntil != null ? "its date constraint allows" : "its project starts";
    }

    private String begun(Task task, Placement placement) {
        if (Math.abs(daysLaterThanStated(task)) > NOTICEABLE || task.isDone()) {
            String fact = task.isDone()
                    ? "finished on " + StatedDates.dateOfEnd(placement.finish)
                    : "started on " + placement.start.toLocalDate();
            return "The file's dates for " + task.id + " are planned ones, and it really " + fact + ".";
        }
        String from = placement.driver != null
                ? "once its link " + schedule.title(placement.driver) + " allows"
                : "from " + requireNonNull(placement.reported).toLocalDate();
        return task.id + " has " + YamlText.number(placement.remainingDays, 3) + " working days left " + from
                + ", which the file's finish for it does not allow for.";
    }

    private static String days(double hours, Shifts shifts) {
        return YamlText.number(hours / shifts.usualHours(), 3) + " working days";
    }
}
