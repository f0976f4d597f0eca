package dev.hasten.controller.engine;

import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one input to the engine led to: the next state, and the messages to publish.
 *
 * @param saved the next state, or null if nothing is to be kept
 * @param statuses the status records, oldest first. An empty one means that the status is gone, as at an expiry.
 * @param pool for an order that its pool keeps, how the pool's entry changed
 * @param passedOn events between an order and its references or its pool. The caller must give each back to the engine.
 * @param others further entries to store, for a pool whose orders share capacity
 */
public record Step(
        @Nullable SavedOrder saved,
        List<Decision> decisions,
        List<Optional<Status>> statuses,
        List<Rejection> rejections,
        @Nullable Change pool,
        List<Event> passedOn,
        List<Change> others) {
    /** An entry's state before and after; null stands for none. */
    public record Change(
            String key,
            @Nullable SavedOrder before,
            @Nullable SavedOrder after) {}

    /** A step that changes no further entries. */
    public Step(
            @Nullable SavedOrder saved,
            List<Decision> decisions,
            List<Optional<Status>> statuses,
            List<Rejection> rejections,
            @Nullable Change pool,
            List<Event> passedOn) {
        this(saved, decisions, statuses, rejections, pool, passedOn, List.of());
    }

    /** A step that passes nothing on. */
    public Step(
            @Nullable SavedOrder saved,
            List<Decision> decisions,
            List<Optional<Status>> statuses,
            List<Rejection> rejections,
            @Nullable Change pool) {
        this(saved, decisions, statuses, rejections, pool, List.of());
    }

    /** A step that changes one entry. */
    public Step(
            @Nullable SavedOrder saved,
            List<Decision> decisions,
            List<Optional<Status>> statuses,
            List<Rejection> rejections) {
        this(saved, decisions, statuses, rejections, null);
    }

    /** A step that only rejects its input, and leaves the entry as it was. */
    public static Step rejecting(@Nullable SavedOrder saved, Rejection rejection) {
        return new Step(saved, List.of(), List.of(), List.of(rejection));
    }

    /** Joins this step of an order to the step of its pool. Only the pool publishes decisions and status records. */
    Step within(String key, @Nullable SavedOrder before, Step ofPool) {
        return new Step(
                saved, ofPool.decisions, ofPool.statuses, rejections, new Change(key, before, ofPool.saved), passedOn);
    }
}
