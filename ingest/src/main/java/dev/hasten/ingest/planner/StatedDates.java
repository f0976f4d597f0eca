package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The dates that a planner's file states, ready to be compared with those that a model gives. */
public final class StatedDates {
    /** The working days by which two dates may differ and still agree. */
    private static final double TOLERANCE = 1 + DayScale.TINY;

    private final Schedule schedule;
    private final EarlyDates dates;
    private final DayScale scale;
    private final Conversion conversion;

    /** When an activity starts and finishes, in working days from the opening. */
    public record Span(double start, double finish) {}

    /** A difference, with the day on which the earlier of its two dates falls. */
    private record Found(double day, DateCheck.Difference difference) {}

    StatedDates(Schedule schedule, EarlyDates dates, DayScale scale, Conversion conversion) {
        this.schedule = schedule;
        this.dates = dates;
        this.scale = scale;
        this.conversion = conversion;
    }

    /** The start of the project, or of its first work. */
    public Instant opening() {
        return scale.instant(scale.opening);
    }

    /** The working days from the opening to a time. A part of a day counts by the file's shifts. */
    public double days(Instant time) {
        return scale.of(scale.local(time));
    }

    /** The time up to which the file records progress, if it says, and that is after its start. */
    public Optional<Instant> dataDate() {
        return Optional.ofNullable(schedule.statusDate).map(scale::instant);
    }

    /**
     * Compares a model's dates with the file's.
     *
     * @param model the span of each of its activities, by the ids of the project's steps
     * @param ownCause why the model may miss a date that the file's links, calendars and constraints do give
     */
    public DateCheck compare(Map<String, Span> model, String ownCause) {
        Causes causes = new Causes(schedule, dates, scale);
        List<Task> stated = schedule.work()
                .filter(task -> !task.external && !task.isDone() && model.containsKey(task.id))
                .filter(task -> task.statedFinish != null || (task.statedStart != null && !task.hasBegun()))
                .toList();
        List<Found> found = stated.stream()
                .flatMap(task -> difference(task, model, causes, ownCause).stream())
                .toList();
        DateCheck.Difference first = found.stream()
                .min(Comparator.comparingDouble(Found::day))
                .map(Found::difference)
                .orElse(null);

        double end = model.values().stream().mapToDouble(Span::finish).max().orElse(0);
        boolean dated = schedule.start != null
                || schedule.work().anyMatch(task -> task.started != null || task.finished != null);
        LocalDateTime lastStated = lastFinish();
        LocalDateTime statedEnd = schedule.statedFinish != null ? schedule.statedFinish : lastStated;
        if (statedEnd == null) {
            return new DateCheck(stated.size(), found.size(), null, dated ? scale.date(end, true) : null, first);
        }
        double late = end - scale.of(statedEnd);
        LocalDate theirs = dateOfEnd(statedEnd);
        // A milestone may be stated for the morning after the work that ends the project.
        boolean nextMorning = late < 0 && scale.date(end, false).equals(theirs);
        LocalDate ours = Math.abs(late) < DayScale.TINY || nextMorning ? theirs : scale.date(end, true);
        if (first == null && Math.abs(late) > TOLERANCE) {
            String cause = lastStated == null
                    ? "The file gives its last task no finish that would show why."
                    : "The tasks that have dates agree, and the last of them ends on " + dateOfEnd(lastStated)
                            + " in the file too, so its project finish is not that of its tasks.";
            first = new DateCheck.Difference(null, "", "finish", theirs, ours, DayScale.rounded(late), cause);
        }
        return new DateCheck(stated.size(), found.size(), theirs, ours, first);
    }

    /** The latest finish that the file states. Null if it states none for the task that ends last in our dates. */
    private @Nullable LocalDateTime lastFinish() {
        List<Task> own = schedule.work().filter(task -> !task.external).toList();
        Function<Task, @Nullable LocalDateTime> stated =
                task -> task.finished != null ? task.finished : task.statedFinish;
        if (own.stream()
                .max(Comparator.comparing(task -> dates.of(task).finish))
                .map(stated)
                .isEmpty()) {
            return null;
        }
        return own.stream()
                .flatMap(task -> Stream.ofNullable(stated.apply(task)))
                .max(Comparator.naturalOrder())
                .orElse(null);
    }

    /** A start is not compared once it is a fact, nor where links hold the finish and leave the start free. */
    private Optional<Found> difference(Task task, Map<String, Span> model, Causes causes, String ownCause) {
        Span own = requireNonNull(model.get(task.id));
        boolean finishHeld = !conversion.endOf(task).equals(task.id);
        double finish =
                finishHeld ? Math.max(own.finish, model.getOrDefault(conversion.endOf(task), own).finish) : own.finish;
        boolean startCounts = !task.hasBegun() && !(finishHeld && task.statedFinish != null);
        boolean atStart =
                startCounts && task.statedStart != null && Math.abs(own.start - scale.of(task.statedStart)) > TOLERANCE;
        LocalDateTime stated = atStart ? task.statedStart : task.statedFinish;
        double ours = atStart ? own.start : finish;
        if (stated == null || Math.abs(ours - scale.of(stated)) <= TOLERANCE) {
            return Optional.empty();
        }
        Placement placement = dates.of(task);
        double scheduled = scale.of(atStart ? placement.start : placement.finish);
        boolean modelIsTheCause = Math.abs(ours - scheduled) > Math.abs(scheduled - scale.of(stated));
        DateCheck.Difference difference = new DateCheck.Difference(
                task.id,
                task.name,
                atStart ? "start" : "finish",
                atStart ? stated.toLocalDate() : dateOfEnd(stated),
                scale.date(ours, !atStart),
                DayScale.rounded(ours - scale.of(stated)),
                modelIsTheCause ? ownCause : causes.of(task));
        return Optional.of(new Found(ours, difference));
    }

    /** Work that ends at midnight ends on the day before. */
    static LocalDate dateOfEnd(LocalDateTime time) {
        return time.minusNanos(1).toLocalDate();
    }
}
