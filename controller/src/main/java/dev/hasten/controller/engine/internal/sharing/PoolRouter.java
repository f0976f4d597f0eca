package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.NamedPolicy;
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
 * Routes an event that names both an order and a pool. Such an event arrives under the pool's key, because a {@code
 * portfolio} or {@code admission} pool keeps its orders. An order that shares capacity is kept under its own name
 * instead, so its events are passed on from here.
 */
public final class PoolRouter {
    private final Catalog catalog;
    private final Settings settings;
    private final Function<String, @Nullable SavedOrder> store;

    public PoolRouter(Catalog catalog, Settings settings, Function<String, @Nullable SavedOrder> store) {
        this.catalog = catalog;
        this.settings = settings;
        this.store = store;
    }

    /**
     * Passes an event on if its order shares capacity. Returns null if the event is to be handled under its own key.
     *
     * @param saved what is kept under the event's key
     * @param keepingPool what is kept for a pool of this name that keeps its orders
     */
    public @Nullable Step route(
            @Nullable SavedOrder saved, @Nullable SavedOrder keepingPool, Event event, Origin origin, long now) {
        String key = Keys.ofSharedPool(requireNonNull(event.pool()));
        boolean keepsItsOrders = isInUse(saved) || isInUse(keepingPool);
        if (event.model() == null) {
            return keepsItsOrders || store.apply(key) == null ? null : passOn(saved, event, List.of());
        }
        String policyId = catalog.active().get(event.model());
        if (policyId == null) {
            return null;
        }
        NamedPolicy policy = catalog.policy(policyId);
        SavedOrder sharedPool = store.apply(key);
        boolean shares = policy.observer().rationing() != null;
        if (shares ? keepsItsOrders : isInUse(sharedPool)) {
            String reason = "The pool has orders of another kind of model. Give this order another `pool`.";
            return Step.rejecting(saved, Rejection.of(Rejection.Code.NOT_IN_MODEL, reason, origin, event));
        }
        if (!shares) {
            return null;
        }
        SharedPool pool =
                new SharedPool(catalog, settings, sharedPool != null ? sharedPool : SavedOrder.empty(key), store);
        Rejection refusal = pool.admit(event, origin, policy, now);
        if (refusal != null) {
            return Step.rejecting(saved, refusal);
        }
        return passOn(
                saved,
                event,
                List.of(new Step.Change(key, sharedPool, pool.result().saved())));
    }

    private static boolean isInUse(@Nullable SavedOrder entry) {
        return entry != null && entry.policy() != null;
    }

    /**
     * Passes an event on, after the order's earlier events that have waited here because the pool was not yet known.
     */
    private static Step passOn(@Nullable SavedOrder waiting, Event event, List<Step.Change> changes) {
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
}
