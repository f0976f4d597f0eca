package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An event that names a pool is keyed by that pool, since most pools keep their orders. Orders that share capacity are
 * kept by themselves, so their events are passed on from here.
 */
public final class PoolDoor {
    private final Catalog catalog;
    private final Settings settings;
    private final Function<String, @Nullable SavedOrder> store;

    public PoolDoor(Catalog catalog, Settings settings, Function<String, @Nullable SavedOrder> store) {
        this.catalog = catalog;
        this.settings = settings;
        this.store = store;
    }

    /**
     * Passes an event on to its order, after any that came before the pool was known; null if it is not of such an
     * order.
     *
     * @param saved what is kept under the event's key
     */
    public @Nullable Step pass(@Nullable SavedOrder saved, Event event, Origin origin, long now) {
        String name = requireNonNull(event.pool());
        SavedOrder pool = store.apply(Keys.ofSharedPool(name));
        boolean keepsItsOrders = isInUse(saved) || isInUse(store.apply(Keys.ofPool(name)));
        String id = event.model() == null ? null : catalog.active().get(event.model());
        if (id == null) {
            return pool == null || keepsItsOrders || event.model() != null ? null : passed(saved, event, List.of());
        }
        boolean shares = catalog.policy(id).observer().rationing() != null;
        if (shares ? keepsItsOrders : isInUse(pool)) {
            String reason = "The pool has orders of another kind of model. Give this order another `pool`.";
            return refused(saved, Rejection.of(Rejection.Code.NOT_IN_MODEL, reason, origin, event));
        }
        if (!shares) {
            return null;
        }
        SharedPool update = new SharedPool(
                catalog, settings, pool != null ? pool : SavedOrder.empty(Keys.ofSharedPool(name)), store);
        Rejection refusal = update.admit(event, origin, catalog.policy(id), now);
        return refusal != null
                ? refused(saved, refusal)
                : passed(
                        saved,
                        event,
                        List.of(new Step.Change(
                                Keys.ofSharedPool(name), pool, update.result().saved())));
    }

    private static boolean isInUse(@Nullable SavedOrder entry) {
        return entry != null && entry.policy() != null;
    }

    private static Step passed(@Nullable SavedOrder waiting, Event event, List<Step.Change> changes) {
        Stream<Event> earlier = waiting == null ? Stream.empty() : waiting.events().stream();
        return new Step(
                null,
                List.of(),
                List.of(),
                List.of(),
                null,
                Stream.concat(earlier, Stream.of(event)).map(Event::outOfPool).toList(),
                changes);
    }

    private static Step refused(@Nullable SavedOrder saved, Rejection rejection) {
        return new Step(saved, List.of(), List.of(), List.of(rejection));
    }
}
