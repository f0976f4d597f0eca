package dev.hasten.ingest.planner;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Timing;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The progress that a planner's file records, as the events of one order. */
final class RecordedProgress {
    private final Schedule schedule;
    private final Timing timing;
    private final String order;
    private final Instant asOf;
    private final List<Event> events = new ArrayList<>();

    private RecordedProgress(Schedule schedule, Timing timing, String order, Instant asOf) {
        this.schedule = schedule;
        this.timing = timing;
        this.order = order;
        this.asOf = asOf;
    }

    /**
     * The events, oldest first. Progress without a date is put at the status date, or where the plan has it, or at
     * {@code asOf}.
     */
    static List<Event> of(Schedule schedule, Timing timing, String name, Instant asOf) {
        RecordedProgress progress = new RecordedProgress(schedule, timing, name, asOf);
        schedule.tasks.values().stream()
                .filter(task -> !task.summary && task.leftOut == null)
                .forEach(progress::add);
        List<Event> events = progress.events;
        events.sort(Comparator.comparing(Event::time));
        Instant first = events.isEmpty() ? Instant.MAX : events.get(0).time();
        Instant start = schedule.start != null ? progress.at(schedule.start) : asOf;
        events.add(
                0,
                Event.of(start.isBefore(first) ? start : first, name, EventType.OPENED)
                        .with("model", name)
                        .build());
        return events;
    }

    private void add(Task task) {
        if (task.started != null) {
            events.add(event(at(task.started), EventType.STARTED, task).build());
        }
        if (task.finished != null || task.percent >= 100) {
            events.add(event(task.finished != null ? at(task.finished) : reached(task), EventType.COMPLETED, task)
                    .build());
        } else if (task.percent > 0) {
            events.add(event(reached(task), EventType.PROGRESS, task)
                    .with("percent", Math.rint(task.percent * 100) / 100)
                    .build());
        }
    }

    private Instant reached(Task task) {
        LocalDateTime start = task.started != null ? task.started : task.plannedStart;
        if (schedule.statusDate != null && (task.started == null || task.started.isBefore(schedule.statusDate))) {
            return at(schedule.statusDate);
        }
        return start == null
                ? asOf
                : Instant.ofEpochMilli(
                        timing.after(at(start).toEpochMilli(), task.days * Math.min(100, task.percent) / 100));
    }

    private Event.Builder event(Instant time, EventType type, Task task) {
        return Event.of(time, order, type).with("activity", task.id);
    }

    private Instant at(LocalDateTime time) {
        return time.atZone(schedule.zone).toInstant();
    }
}
