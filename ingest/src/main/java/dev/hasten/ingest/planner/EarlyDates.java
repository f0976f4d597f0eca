package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Spelling;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/**
 * Schedules every task as early as it can be, as a planner's tool does: on its own calendar, with lags on theirs,
 * within its date constraints, and with what is left of it after the data date. This gives each task and each edge its
 * days in the model.
 *
 * <p>MPXJ's schedulers need a project that its own readers made, which tables and Primavera's files are not.
 */
final class EarlyDates {
    /** A stated start that is later than its links need by less than this many days is only rounded. */
    private static final double LEAST_HOLD = 0.5;

    /** The days given to work that falls wholly on the model's days off. With zero it would pass as a milestone. */
    private static final double LEAST_DAYS = 0.125;

    private static final int LAST_YEAR = 9999;

    private final Schedule schedule;
    private final LinkGraph graph;
    private final DayScale scale;

    /** The time up to which the file records progress, or else the opening. No unfinished work lies before it. */
    private final LocalDateTime dataDate;

    /** The latest time that is given to progress for which the file has no date. */
    private final LocalDateTime latestProgress;

    /** The data date, or else the last actual date: links that are met by then hold nothing up any more. */
    private final LocalDateTime known;

    private final LocalDateTime[] times;

    /** For a point that was passed out of sequence, the end of the earlier work. Its successors still wait for that. */
    private final @Nullable LocalDateTime[] pending;

    /** For a summary's point: the link that sets it. */
    private final @Nullable Link[] drivers;

    private final Map<Task, Placement> placements = new HashMap<>();

    EarlyDates(Schedule schedule, LinkGraph graph, DayScale scale, LocalDateTime now) {
        this.schedule = schedule;
        this.graph = graph;
        this.scale = scale;
        dataDate = later(scale.opening, schedule.statusDate);
        latestProgress = schedule.statusDate != null ? dataDate : later(scale.opening, now);
        Stream<LocalDateTime> actual = schedule.work()
                .flatMap(task -> Stream.ofNullable(
                        task.isDone() ? ObjectUtils.firstNonNull(task.finished, task.statedFinish) : task.started));
        known = schedule.statusDate != null
                ? dataDate
                : earlier(actual.reduce(dataDate, EarlyDates::later), latestProgress);
        times = new LocalDateTime[graph.order.length];
        pending = new LocalDateTime[times.length];
        drivers = new Link[times.length];
        for (int point : graph.order) {
            Task task = graph.taskAt(point);
            if (task.summary) {
                passSummary(point);
            } else if (LinkGraph.isStart(point)) {
                place(task, point);
            } else {
                finish(task, point);
            }
        }
    }

    Placement of(Task task) {
        return requireNonNull(placements.get(task));
    }

    private void passSummary(int point) {
        Task summary = graph.taskAt(point);
        times[point] = LinkGraph.isStart(point) ? scale.opening : times[point - 1];
        for (Edge edge : graph.into(point)) {
            LocalDateTime time = follow(edge);
            if (time.isAfter(times[point])) {
                times[point] = time;
                drivers[point] = linkOf(edge);
            }
        }
        placements.computeIfAbsent(summary, first -> new Placement(times[point])).finish = times[point];
    }

    private @Nullable Link linkOf(Edge edge) {
        return edge.link != null ? edge.link : drivers[edge.from];
    }

    /** Sets an edge's days, and returns the earliest time that the edge allows for the point that it leads to. */
    private LocalDateTime follow(Edge edge) {
        double lag = edge.link == null ? 0 : edge.link.hours();
        Shifts shifts = schedule.orUsual(edge.link == null ? null : edge.link.calendar());
        LocalDateTime from = times[edge.from];
        LocalDateTime time = shifts.plus(from, lag);
        edge.days = lag == 0 ? 0 : scale.length(from, time, lag);
        LocalDateTime held = pending[edge.from];
        return held == null ? time : later(time, shifts.plus(held, shifts.hoursBetween(dataDate, time)));
    }

    private void place(Task task, int point) {
        Shifts shifts = schedule.orUsual(task.calendar);
        Map<Edge, LocalDateTime> allowed = new LinkedHashMap<>();
        for (Edge edge : graph.into(point)) {
            allowed.put(edge, edge.throughFinish ? shifts.plus(follow(edge), -task.modelHours()) : follow(edge));
        }
        LocalDateTime linked = allowed.values().stream().reduce(scale.opening, EarlyDates::later);
        Placement placement = new Placement(later(linked, task.hasBegun() ? null : dataDate));
        placements.put(task, placement);
        hold(task, placement);
        if (task.hasBegun()) {
            placeBegun(task, placement, allowed);
        } else {
            placeWaiting(task, placement, allowed);
        }
        if (task.modelHours() > 0 && placement.days <= 0) {
            placement.days = LEAST_DAYS;
            schedule.remark(
                    task.id, "These are worked only when the model's calendar rests, and are given an eighth of a day");
        }
        allowed.keySet().stream().filter(edge -> edge.throughFinish).forEach(edge -> edge.days -= placement.days);
        times[point] = placement.start;
    }

    /** Holds a task back for its project's start, for a constraint, or for what only its stated start shows. */
    private void hold(Task task, Placement placement) {
        LocalDateTime until = task.earliestStart;
        if (task.placedBecause != null && task.statedStart != null) {
            LocalDateTime stated = requireNonNull(ObjectUtils.min(task.statedStart, task.started));
            if (scale.between(later(later(placement.start, until), task.projectStart), stated) >= LEAST_HOLD) {
                until = stated;
                schedule.remark(task.id, "Held until the start that the file gives them, as " + task.placedBecause);
            }
        }
        boolean overtaken = until != null && task.started != null && scale.between(task.started, until) > DayScale.TINY;
        placement.heldUntil = overtaken ? null : until;
        placement.start = later(later(placement.start, placement.heldUntil), task.projectStart);
    }

    private void placeWaiting(Task task, Placement placement, Map<Edge, LocalDateTime> allowed) {
        if (task.latestStart != null && placement.start.isAfter(task.latestStart)) {
            placement.start = later(dataDate, task.latestStart);
            allowed.forEach((edge, time) -> shortenLink(task, edge, scale.between(placement.start, time)));
        }
        LocalDateTime ready = placement.start;
        Edge driver = allowed.keySet().stream()
                .filter(edge -> ready.equals(allowed.get(edge)))
                .findFirst()
                .orElse(null);
        placement.driver = driver == null ? null : linkOf(driver);
        Shifts shifts = schedule.orUsual(task.calendar);
        double hours = task.modelHours();
        placement.start = hours > 0 || task.marksStart ? shifts.nextStart(ready) : ready;
        placement.finish = shifts.plus(placement.start, hours);

        // A task on another calendar may have to wait for its own next shift. A short wait counts as part of it.
        double idle = DayScale.rounded(scale.between(ready, placement.start));
        placement.days = hours == 0 ? 0 : scale.length(idle < 1 ? ready : placement.start, placement.finish, hours);
        if (idle >= 1 && driver != null) {
            driver.days += idle;
        } else if (idle >= 1) {
            placement.heldUntil = placement.start;
        }
        placement.remainingDays = placement.days;
    }

    private void shortenLink(Task task, Edge edge, double days) {
        if (days > DayScale.TINY) {
            edge.days = DayScale.rounded(edge.days - days);
            edge.shortened = true;
            schedule.remark(
                    task.id, "These are fixed at dates before their links allow, so those links are shortened to fit");
        }
    }

    private void placeBegun(Task task, Placement placement, Map<Edge, LocalDateTime> allowed) {
        Shifts shifts = schedule.orUsual(task.calendar);
        placement.start = actualStart(task, placement.start);
        LocalDateTime planned = shifts.plus(placement.start, task.hours);
        placement.days = task.hours == 0 ? 0 : scale.length(placement.start, planned, task.hours);
        if (task.isDone()) {
            LocalDateTime undated =
                    later(placement.start, earlier(requireNonNullElse(task.statedFinish, planned), latestProgress));
            placement.finish = requireNonNullElse(task.finished, undated);
            pending[graph.start(task)] = outOfSequence(task, allowed, later(placement.finish, dataDate));
            return;
        }
        double left = task.hoursLeft();
        LocalDateTime reported = schedule.statusDate != null
                ? later(dataDate, placement.start)
                : shifts.nextStart(shifts.plus(placement.start, Math.max(0, task.hours - left)));
        if (schedule.statusDate == null && schedule.start == null && task.started == null) {
            reported = later(placement.start, earlier(reported, latestProgress));
        }
        LocalDateTime held = outOfSequence(task, allowed, later(reported, task.resumes));
        pending[graph.start(task)] = held;
        LocalDateTime resumed = later(later(reported, task.resumes), held);
        boolean expected = task.expectedFinish != null && task.expectedFinish.isAfter(resumed);
        placement.finish = expected ? requireNonNull(task.expectedFinish) : shifts.plus(resumed, left);
        placement.reported = reported;
        placement.remainingDays = scale.length(requireNonNullElse(held, reported), placement.finish, left);
    }

    /** Work that has begun on no known date began where the plan has it. */
    private LocalDateTime actualStart(Task task, LocalDateTime planned) {
        if (task.started != null) {
            return task.started;
        }
        return earlier(
                requireNonNullElse(task.statedStart, planned), requireNonNullElse(task.finished, latestProgress));
    }

    /**
     * Handles the links that a task has gone ahead of, as seen at a time. Those that its tool ignores are dropped.
     *
     * @return the time until which the other links hold up the rest of the task; null if none does
     */
    private @Nullable LocalDateTime outOfSequence(Task task, Map<Edge, LocalDateTime> allowed, LocalDateTime at) {
        LocalDateTime held = null;
        for (Map.Entry<Edge, LocalDateTime> entry : allowed.entrySet()) {
            Edge edge = entry.getKey();
            if (scale.between(at, entry.getValue()) <= DayScale.TINY) {
                continue;
            }
            if (!task.retainsLogic && !isRespected(task, entry.getValue())) {
                drop(task, edge);
            } else if (!edge.throughFinish && entry.getValue().isAfter(requireNonNullElse(held, at))) {
                held = entry.getValue();
                of(task).driver = linkOf(edge);
                schedule.remark(
                        task.id,
                        "These began out of sequence. What is left of them, and"
                                + " what follows them, still waits for their links");
            }
        }
        return held;
    }

    /** Whether a task's own dates leave room for a link that is met at a time, so that the link need not be ignored. */
    private boolean isRespected(Task task, LocalDateTime met) {
        if (task.isDone() || task.expectedFinish == null) {
            return !met.isAfter(known);
        }
        return scale.between(
                        task.expectedFinish, schedule.orUsual(task.calendar).plus(met, task.hoursLeft()))
                <= DayScale.TINY;
    }

    private void drop(Task task, Edge edge) {
        edge.dropped = true;
        schedule.remark(
                task.id,
                "These went ahead of some of their links, which the file's tool then ignores, and so does the model");
    }

    private void finish(Task task, int point) {
        Placement placement = of(task);
        pending[point] = task.isDone() ? pending[point - 1] : null;
        for (Edge edge : graph.into(point)) {
            LocalDateTime time = follow(edge);
            if (scale.between(later(placement.finish, dataDate), time) <= DayScale.TINY) {
                continue;
            }
            boolean finishedAheadOfLink = task.isDone() && !task.retainsLogic && !isRespected(task, time);
            boolean fixedAtADate = !task.hasBegun() && task.latestStart != null;
            if (finishedAheadOfLink || fixedAtADate) {
                drop(task, edge);
            } else if (task.isDone()) {
                pending[point] = later(time, pending[point]);
            } else {
                placement.finish = time;
                placement.driver = edge.link;
            }
        }
        if (placement.finish.getYear() > LAST_YEAR) {
            throw new BadFileException(
                    task.place,
                    Spelling.quote(task.id)
                            + " would end after the year 9999. Correct the durations and lags up to it.");
        }
        times[point] = placement.finish;
    }

    private static LocalDateTime later(LocalDateTime time, @Nullable LocalDateTime other) {
        return other != null && other.isAfter(time) ? other : time;
    }

    private static LocalDateTime earlier(LocalDateTime time, LocalDateTime other) {
        return other.isBefore(time) ? other : time;
    }
}
