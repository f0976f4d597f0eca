package dev.hasten.controller.engine;

import dev.hasten.controller.engine.internal.Turn;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns an order's events, and the passing of time, into decisions. It has no clock, thread or store of its own, so the
 * same inputs give the same decisions wherever it runs. Times are in epoch milliseconds.
 */
public final class Engine {

    private final Catalog catalog;
    private final Settings settings;

    public Engine(Catalog catalog, Settings settings) {
        this.catalog = catalog;
        this.settings = settings;
    }

    /**
     * Applies an event, after the order's wake-ups that were due before it.
     *
     * @param saved what is kept under the event's key, if anything
     * @param now when the event arrived; in history, when it is stamped
     */
    public Step accept(@Nullable SavedOrder saved, Event event, Origin origin, long now) {
        // An event this far ahead would run its order's clock on to its expiry.
        if (saved != null && !settings.live() && now - saved.clock() > Event.FAR.toMillis()) {
            String reason = "The time " + event.time()
                    + " is over five years after its order's other events. Correct the sender's clock.";
            return new Step(
                    saved,
                    List.of(),
                    List.of(),
                    List.of(Rejection.of(Rejection.Code.OUT_OF_TIME, reason, origin, event)));
        }
        Turn turn = new Turn(catalog, settings, saved != null ? saved : SavedOrder.empty(event.key()));
        turn.wakeUpTo(now - 1);
        turn.accept(event, origin, now);
        return turn.result();
    }

    /** Makes the order's reviews, and whatever else is due, up to and including a time. */
    public Step advance(SavedOrder saved, long now) {
        Turn turn = new Turn(catalog, settings, saved);
        turn.wakeUpTo(now);
        return turn.result();
    }

    /**
     * Moves an open order to another policy for its model, and reviews it. Events that do not fit that are rejected.
     */
    public Step migrate(SavedOrder saved, String policy, long now) {
        Turn turn = new Turn(catalog, settings, saved);
        turn.wakeUpTo(now - 1);
        turn.migrate(policy, now);
        return turn.result();
    }

    /** An order's status at a time no later than its next wake-up; empty if it has not been opened. */
    public Optional<Status> status(SavedOrder saved, long now) {
        return new Turn(catalog, settings, saved).status(Math.max(now, saved.clock()));
    }
}
