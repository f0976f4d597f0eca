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

    double days;

    /** For work under way: when it stood as the file says, and the days that it then still needed. */
    @Nullable
    LocalDateTime reported;

    double remainingDays;

    Placement(LocalDateTime time) {
        start = time;
        finish = time;
    }
}
