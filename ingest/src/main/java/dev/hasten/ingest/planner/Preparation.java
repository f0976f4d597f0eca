package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.expedite.Activity;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Checks and completes what a reader found, in the ways that all formats share. */
final class Preparation {
    private static final int MOST_TEXT = 300;

    private Preparation() {}

    /** Readies a schedule for its dates to be worked out, and returns when it opens. */
    static LocalDateTime prepare(Schedule schedule, LocalDateTime now) {
        Set<String> ids = new HashSet<>();
        Map<String, List<Link>> outgoing = schedule.links.stream().collect(Collectors.groupingBy(Link::from));
        for (Task task : schedule.tasks.values()) {
            check(task, schedule.orUsual(task.calendar));
            inherit(task, schedule.tasks.get(task.parent));
            task.name = tidy(task.name);
            task.id = tidy(task.id);
            if (task.leftOut != null) {
                schedule.remark(task.id, "Left out, as " + task.leftOut);
            } else if (task.external) {
                makeMilestone(task, outgoing.getOrDefault(task.key, List.of()), schedule);
            }
        }
        // The file's own tasks keep their ids before those that it only refers to.
        schedule.work().sorted(Comparator.comparing(task -> task.external)).forEach(task -> name(task, ids, schedule));
        LocalDateTime opening = opening(schedule, now);
        if (schedule.statusDate != null
                && !schedule.statusDate.isAfter(opening)
                && schedule.work().noneMatch(Task::hasBegun)) {
            schedule.statusDate = null;
        } else if (schedule.statusDate != null) {
            schedule.statusDate = ObjectUtils.max(schedule.statusDate, opening);
        }
        if (schedule.statusDate == null) {
            schedule.work()
                    .filter(task -> task.hasBegun() && task.finished == null)
                    .forEach(task -> schedule.remark(
                            task.id,
                            "The file does not say when this progress was reached, so --events"
                                    + " dates it as planned, or else now; --data-date gives the day"));
        }
        return opening;
    }

    private static void check(Task task, Shifts shifts) {
        double most = Activity.MAX_LENGTH * shifts.usualHours();
        if (!(task.hours >= 0 && task.hours <= most) || task.remainingHours < 0 || task.remainingHours > most) {
            throw new BadFileException(
                    task.place, Spelling.quote(task.id) + " must take from 0 to 1,000,000 days. Correct its duration.");
        }
        // An activity of no length would pass by itself.
        if (task.hours == 0 && task.hasBegun() && !task.isDone() && task.remainingHours > 0) {
            task.hours = task.remainingHours;
        }
    }

    /** Passes a summary's earliest start, and its being left out, on to a task inside it. Summaries are seen first. */
    private static void inherit(Task task, @Nullable Task summary) {
        if (summary != null) {
            task.leftOut = task.leftOut != null ? task.leftOut : summary.leftOut;
            task.earliestStart = ObjectUtils.max(task.earliestStart, summary.earliestStart);
        }
    }

    private static String tidy(String text) {
        return StringUtils.abbreviate(text.replace('\uFFFD', '?'), MOST_TEXT);
    }

    private static void name(Task task, Set<String> ids, Schedule schedule) {
        String own = Conversion.unique(task.id, ids);
        if (!own.equals(task.id)) {
            schedule.remark(own + " (" + task.name + ")", "These have the id of another task, so it gets a number");
        }
        task.id = own;
    }

    /** A task of another project is not ours to steer. It becomes a milestone, on the date for which our tasks wait. */
    private static void makeMilestone(Task task, List<Link> outgoing, Schedule schedule) {
        List<Link> inward = outgoing.stream()
                .filter(link -> schedule.tasks.containsKey(link.to())
                        && !requireNonNull(schedule.tasks.get(link.to())).external)
                .toList();
        LocalDateTime date = inward.stream().allMatch(Link::isFromStart) ? task.statedStart : task.statedFinish;
        task.earliestStart = inward.isEmpty() ? null : date;
        task.latestStart = null;
        if (date == null) {
            inward.forEach(link ->
                    requireNonNull(schedule.tasks.get(link.to())).placedBecause = "they follow tasks outside the file");
        }
        task.hours = 0;
        task.remainingHours = Double.NaN;
        task.percent = 0;
        task.active = false;
        task.started = null;
        task.finished = null;
        task.placedBecause = null;
        task.deadline = null;
        schedule.remark(
                task.id,
                "These belong to projects outside the file, and are milestones on the dates that it gives them");
    }

    /** The project's start, or the first work that was done or fixed before that. */
    private static LocalDateTime opening(Schedule schedule, LocalDateTime now) {
        Stream<@Nullable LocalDateTime> fixed = schedule.work()
                .flatMap(task ->
                        Stream.of(task.started, task.finished, task.latestStart == null ? null : task.earliestStart));
        return Stream.concat(Stream.ofNullable(schedule.start), fixed.filter(Objects::nonNull))
                .min(Comparator.naturalOrder())
                .orElse(requireNonNullElse(schedule.statusDate, now));
    }

    /** Gives a project without a deadline that of the task which ends last. Other tasks' deadlines only get a note. */
    static void settleDeadline(Schedule schedule, EarlyDates dates, DayScale scale) {
        if (schedule.deadline != null && !schedule.deadline.isAfter(scale.opening)) {
            schedule.notes.add("The project's deadline, " + schedule.deadline.toLocalDate()
                    + ", is not after its start, and is left out.");
            schedule.deadline = null;
        }
        double end = schedule.work()
                .mapToDouble(task -> scale.of(dates.of(task).finish))
                .max()
                .orElse(0);
        List<Task> dated = schedule.tasks.values().stream()
                .filter(task -> task.leftOut == null && task.deadline != null)
                .toList();
        Optional<Task> last = dated.stream()
                .filter(task -> schedule.deadline == null && scale.of(dates.of(task).finish) > end - DayScale.TINY)
                .min(Comparator.comparing(task -> requireNonNull(task.deadline)));
        last.ifPresent(task -> {
            schedule.deadline = task.deadline;
            schedule.notes.add("The deadline of " + task.id + ", which ends last, is taken for the project's.");
        });
        dated.stream()
                .filter(task -> !task.equals(last.orElse(null)) && !task.isDone())
                .forEach(task -> schedule.remark(
                        task.id, "A model has one due date, so the latest dates of these are not watched"));
    }
}
