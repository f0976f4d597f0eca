package dev.hasten.ingest.planner;

import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/**
 * A task as a planner's file has it. Readers fill in what their format knows. Times are local, and hours are its
 * calendar's.
 */
final class Task {
    /** What the file's links call it. */
    final String key;

    String id;
    String name;
    String place;
    String parent = "";
    boolean summary;

    /** Why it is no part of the model, if so. */
    @Nullable
    String leftOut;

    /** Whether it belongs to a project that the file only refers to. */
    boolean external;

    /** Null for the schedule's. */
    @Nullable
    Shifts calendar;

    double hours;

    /** The least, likeliest and greatest hours, if the file has them. */
    List<Double> estimate = List.of();

    /** Whether it is a milestone that marks a start, and so falls at the beginning of a shift. */
    boolean marksStart;

    double cost;
    double expediteCost = Double.NaN;
    Map<String, Integer> needs = Map.of();

    /** The keys of the resources that are assigned to it. */
    final Set<String> resources = new HashSet<>();

    /** The start of its own project, or the data date of that, where a file has several. */
    @Nullable
    LocalDateTime projectStart;

    String project = "";

    /** A date constraint lets it start no earlier than this. */
    @Nullable
    LocalDateTime earliestStart;

    /** A date constraint makes it start by this, even if its links would allow only a later start. */
    @Nullable
    LocalDateTime latestStart;

    /** A date that it should finish by, which moves nothing. */
    @Nullable
    LocalDateTime deadline;

    /** Why its stated start is kept even if its links allow an earlier one, such as levelling. It ends a note. */
    @Nullable
    String placedBecause;

    /** The dates that the planner's tool worked out, with which ours are compared. */
    @Nullable
    LocalDateTime statedStart;

    @Nullable
    LocalDateTime statedFinish;

    /** At 100 it has finished. */
    double percent;

    /** Whether the file calls it started, with or without a date. */
    boolean active;

    @Nullable
    LocalDateTime started;

    @Nullable
    LocalDateTime finished;

    /** NaN if the file does not say. */
    double remainingHours = Double.NaN;

    /** For work under way, when it goes on after a break. */
    @Nullable
    LocalDateTime resumes;

    /** For work under way, when the planner expects it to end. */
    @Nullable
    LocalDateTime expectedFinish;

    /**
     * Whether what is left of it waits for its links even though it has begun, which Primavera calls retained logic.
     */
    boolean retainsLogic = true;

    Task(String key, String id, String name, String place) {
        this.key = key;
        this.id = id.isBlank() ? key : id.strip();
        this.name = name.isBlank() ? this.id : name.strip();
        this.place = place;
    }

    boolean isDone() {
        return finished != null || percent >= 100;
    }

    boolean hasBegun() {
        return active || started != null || percent > 0 || isDone();
    }

    /** Its hours in the model. For a task that has not begun, remaining hours replace the planned ones. */
    double modelHours() {
        return hasBegun() || Double.isNaN(remainingHours) ? hours : remainingHours;
    }

    /** The hours that a task under way still needs. */
    double hoursLeft() {
        return Double.isNaN(remainingHours) ? hours * (1 - percent / 100) : remainingHours;
    }

    /** Applies a date constraint. One that is {@code binding} holds even against the task's links. */
    void constrain(Constraint type, LocalDateTime date, Shifts shifts, boolean binding) {
        LocalDateTime start = type.isOnFinish() ? shifts.plus(date, -modelHours()) : date;
        if (type.holdsBack()) {
            earliestStart = ObjectUtils.max(earliestStart, start);
        }
        if (type.isLimit()) {
            deadline = ObjectUtils.min(deadline, type.isOnFinish() ? date : shifts.plus(date, modelHours()));
            latestStart = binding ? start : latestStart;
        }
    }

    /** Takes its hours from its stated dates, if that changes them by {@code least} or more. Says whether it did. */
    boolean spanStatedDates(Shifts shifts, double least) {
        if (statedStart == null || statedFinish == null || hasBegun() || modelHours() == 0) {
            return false;
        }
        double span = shifts.hoursBetween(statedStart, statedFinish);
        if (span == 0 || Math.abs(span - modelHours()) < least) {
            return false;
        }
        hours = span;
        remainingHours = Double.NaN;
        return true;
    }
}
