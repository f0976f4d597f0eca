package dev.hasten.ingest.planner;

import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Sequencing;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The progress that a planner's file records, as the events of one order. What two updates of a schedule both say
 * becomes the same events, which a live order takes as repeats.
 */
final class RecordedProgress {
    private final Schedule schedule;
    private final EarlyDates dates;
    private final DayScale scale;
    private final String order;
    private final List<Event> events = new ArrayList<>();

    private RecordedProgress(Schedule schedule, EarlyDates dates, DayScale scale, String order) {
        this.schedule = schedule;
        this.dates = dates;
        this.scale = scale;
        this.order = order;
    }

    /** The events, oldest first. {@code due} is the file's deadline, if it has one. */
    static List<Event> of(
            Schedule schedule, EarlyDates dates, DayScale scale, String name, Instant opened, @Nullable Instant due) {
        RecordedProgress progress = new RecordedProgress(schedule, dates, scale, name);
        Event.Builder opening = Event.of(opened, name, EventType.OPENED).with("model", name);
        Event.Builder terms = opening;
        if (schedule.statusDate != null) {
            Instant dataDate = scale.instant(schedule.statusDate);
            Map<String, String> labels = Map.of(Sequencing.DATA_DATE, dataDate.toString());
            opening.with("labels", labels);
            terms = Event.of(dataDate, name, EventType.CHANGED).with("labels", labels);
        }
        if (due != null) {
            terms.with("due", due.toString());
        }
        schedule.work().filter(task -> !task.external).forEach(progress::add);
        List<Event> events = progress.events;
        if (schedule.statusDate != null) {
            events.add(terms.build());
        }
        events.sort(Comparator.comparing(Event::time));
        events.add(0, opening.build());
        return events;
    }

    private void add(Task task) {
        Placement placement = dates.of(task);
        if (!task.hasBegun()) {
            addWaiting(task, placement);
            return;
        }
        if (!task.isDone() || placement.start.isBefore(placement.finish)) {
            events.add(event(placement.start, EventType.STARTED, task).build());
        }
        LocalDateTime reported = placement.reported;
        if (reported == null) {
            events.add(event(placement.finish, EventType.COMPLETED, task).build());
            return;
        }
        if (task.percent > 0) {
            events.add(event(reported, EventType.PROGRESS, task)
                    .with("percent", Math.floor(task.percent * 100 + 1e-6) / 100)
                    .build());
        }
        boolean asPlanned =
                Math.abs(placement.remainingDays - placement.days * (1 - task.percent / 100)) < DayScale.TINY;
        if (schedule.statusDate != null || !asPlanned || placement.driver != null) {
            estimate(reported, task, placement);
        }
    }

    /**
     * Gives an estimate for a task that has not begun, if it could have begun by the data date or its duration has
     * changed. Without one, Hasten would take the task to have been running since its predecessors ended.
     */
    private void addWaiting(Task task, Placement placement) {
        LocalDateTime dataDate = schedule.statusDate;
        if (dataDate != null && (scale.between(dataDate, placement.start) < 1 || task.modelHours() != task.hours)) {
            estimate(dataDate, task, placement);
        }
    }

    private void estimate(LocalDateTime time, Task task, Placement placement) {
        events.add(event(time, EventType.ESTIMATED, task)
                .with("remaining", remaining(placement.remainingDays))
                .build());
    }

    /** Working days as a duration of the model's calendar, to the minute. */
    static String remaining(double days) {
        return Durations.format(Duration.ofMinutes(Math.round(Math.max(0, days) * 24 * 60)));
    }

    private Event.Builder event(LocalDateTime time, EventType type, Task task) {
        return Event.of(scale.instant(time), order, type).with("activity", task.id);
    }
}
