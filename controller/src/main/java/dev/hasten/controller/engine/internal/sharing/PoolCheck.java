package dev.hasten.controller.engine.internal.sharing;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.tracking.Rationing;
import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.time.Duration;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Decides whether a pool whose orders share capacity takes an event. Each check returns a rejection, or null. */
final class PoolCheck {
    private PoolCheck() {}

    /**
     * Checks a change of capacity, or its retraction. {@code known} is the pool's event with the same id, if it has
     * one.
     */
    static @Nullable Rejection ofCapacity(Event event, Origin origin, @Nullable Event known, Catalog catalog) {
        if (known != null) {
            String reason = "The pool already has a different event with the id " + Spelling.quote(event.id())
                    + ". Give this one an id of its own; if the first was wrong, retract it.";
            return event.repeats(known) ? null : Rejection.of(Rejection.Code.ID_CONFLICT, reason, origin, event);
        }
        Set<String> shared = new TreeSet<>();
        for (String policy : catalog.active().values()) {
            Rationing rationing = catalog.policy(policy).observer().rationing();
            shared.addAll(rationing == null ? Set.of() : rationing.capacity().keySet());
        }
        for (String name : event.units().keySet()) {
            if (!shared.contains(name)) {
                String remedy = shared.isEmpty()
                        ? " Publish one that does, and send the event again."
                        : Spelling.suggest(name, shared);
                return Rejection.of(
                        Rejection.Code.NOT_IN_MODEL,
                        "No model has " + Spelling.quote(name) + " under `shared`." + remedy,
                        origin,
                        event);
            }
        }
        return null;
    }

    /** Checks that a new order's model has the same period as that of the pool's open orders. */
    static @Nullable Rejection ofPeriod(Event opening, Origin origin, NamedPolicy own, NamedPolicy others) {
        Duration period = own.policy().model().timing().period();
        Duration theirs = others.policy().model().timing().period();
        if (period.equals(theirs)) {
            return null;
        }
        String reason = "The model " + Spelling.quote(own.model()) + " has a period of " + Durations.format(period)
                + ", and the pool's open orders have one of " + Durations.format(theirs)
                + ". Give their models the same `period`, or this order another `pool`.";
        return Rejection.of(Rejection.Code.NOT_IN_MODEL, reason, origin, opening);
    }

    static Rejection tooManyChanges(Event event, Origin origin) {
        String reason = "The pool has the limit of 1,000 recent or planned changes of"
                + " capacity. Send only those that change something.";
        return Rejection.of(Rejection.Code.TOO_LARGE, reason, origin, event);
    }
}
