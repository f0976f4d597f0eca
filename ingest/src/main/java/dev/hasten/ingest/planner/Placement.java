package dev.hasten.ingest.planner;

import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * Where {@link EarlyDates} puts a task, and what the model needs to put it there too. Days are on the {@link DayScale}.
 */
final class Placement {
    /** For work that has begun, the start is the actual one. */
    LocalDateTime start;

    LocalDateTime finish;

    /** The link that lets it start no sooner, if one does. */
    @Nullable
    Link driver;

    /** The date before which the model must not start it. */
    @Nullable
    LocalDateTime heldUntil;

    /** The task's whole duration in the model. */
    double days;

    /** For work under way, the time at which it had the progress that the file records. */
    @Nullable
    LocalDateTime reported;

    /** The days that the task still needs. */
    double remainingDays;

    Placement(LocalDateTime time) {
        start = time;
        finish = time;
    }
}
