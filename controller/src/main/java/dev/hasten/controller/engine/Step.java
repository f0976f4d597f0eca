package dev.hasten.controller.engine;

import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one input led to.
 *
 * @param saved the next state; null if nothing of it is kept
 * @param statuses in order; an empty one means that the status is gone, as at an expiry
 * @param pool for an order of a pool, what became of that
 * @param passedOn events between an order and its references or its pool, which whoever drives the engine must hand
 *     back to it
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

    /** This step of an order, with its pool's. */
    Step within(String key, @Nullable SavedOrder before, Step ofPool) {
        return new Step(
                saved, ofPool.decisions, ofPool.statuses, rejections, new Change(key, before, ofPool.saved), passedOn);
    }
}
