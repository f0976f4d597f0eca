package dev.hasten.controller.engine;

import dev.hasten.controller.engine.internal.EventCheck;
import dev.hasten.controller.engine.internal.OrderUpdate;
import dev.hasten.controller.engine.internal.PoolUpdate;
import dev.hasten.controller.engine.internal.sharing.PoolRouter;
import dev.hasten.controller.engine.internal.sharing.SharedPool;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.capacity.Supply;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns events, and the passing of time, into decisions. It has no clock, thread or store of its own, so the same
 * inputs give the same decisions wherever it runs. Times are in epoch milliseconds.
 */
public final class Engine {
    private final Catalog catalog;
    private final Settings settings;
    private final Function<String, @Nullable SavedOrder> store;

    /** An engine for orders that are decided on one by one. */
    public Engine(Catalog catalog, Settings settings) {
        this(catalog, settings, key -> null);
    }

    /**
     * An engine for pools too. It reads their entries from {@code store}, by their {@link Keys}, and never writes
     * there.
     */
    public Engine(Catalog catalog, Settings settings, Function<String, @Nullable SavedOrder> store) {
        this.catalog = catalog;
        this.settings = settings;
        this.store = store;
    }

    /**
     * Applies an event, after the order's wake-ups that were due before it.
     *
     * @param saved what is kept under the event's {@link Keys#of key}, if anything
     * @param now when the event arrived; in history, when it is stamped
     */
    public Step accept(@Nullable SavedOrder saved, Event event, Origin origin, long now) {
        String key = Keys.of(event);
        boolean namesOrderInPool = Keys.isPooled(key) && !Keys.isShared(key);
        SavedOrder pool = namesOrderInPool ? store.apply(Keys.group(key)) : null;
        if (isFarAhead(saved != null ? saved : pool, now)) {
            return Step.rejecting(saved, EventCheck.farAhead(event, origin));
        }
        if (event.model() != null && hasNamesake(key)) {
            return Step.rejecting(saved, EventCheck.nameTaken(key, event, origin));
        }
        if (namesOrderInPool) {
            Step routed = new PoolRouter(catalog, settings, store).route(saved, pool, event, origin, now);
            return routed != null ? routed : acceptInPool(key, saved, pool, event, origin, now);
        }
        if (Keys.isShared(key)) {
            SharedPool shared = sharedPool(orEmpty(saved, key), now - 1);
            Rejection refusal = shared.accept(event, origin, now);
            return refusal == null ? shared.result() : Step.rejecting(saved, refusal);
        }
        return update(orEmpty(saved, key), now - 1, order -> order.accept(event, origin, now));
    }

    /** Applies an event to an order that its pool keeps, and then lets the pool decide. */
    private Step acceptInPool(
            String key, @Nullable SavedOrder saved, @Nullable SavedOrder pool, Event event, Origin origin, long now) {
        PoolUpdate poolUpdate = poolUpdate(key, pool, now - 1);
        Step taken = update(orEmpty(saved, key), now - 1, order -> order.accept(event, origin, now));
        Rejection refusal = poolUpdate.refusal(event, origin, saved, taken.saved());
        Step orderStep = refusal == null ? taken : Step.rejecting(saved, refusal);
        if (!Objects.equals(saved, orderStep.saved())) {
            poolUpdate.follow(event.order(), saved, orderStep.saved(), now, event.id());
        }
        return orderStep.within(Keys.group(key), pool, poolUpdate.result());
    }

    private static SavedOrder orEmpty(@Nullable SavedOrder saved, String key) {
        return saved != null ? saved : SavedOrder.empty(key);
    }

    /** In history an event moves its entry's clock, so one with a wrong year would make the entry expire. */
    private boolean isFarAhead(@Nullable SavedOrder entry, long now) {
        return !settings.live()
                && entry != null
                && entry.clock() != Fact.NEVER
                && now - entry.clock() > Event.FAR.toMillis();
    }

    /** Whether a pool has been opened under an order's name, or an order under a pool's. */
    private boolean hasNamesake(String key) {
        List<String> others =
                Keys.isPooled(key) ? List.of(Keys.name(key)) : List.of(Keys.ofPool(key), Keys.ofSharedPool(key));
        return others.stream().map(store).anyMatch(other -> other != null && other.policy() != null);
    }

    private SharedPool sharedPool(SavedOrder saved, long due) {
        SharedPool pool = new SharedPool(catalog, settings, saved, store);
        pool.wakeUpTo(due);
        return pool;
    }

    /** Makes the reviews of an order or a pool, and whatever else is due, up to and including a time. */
    public Step advance(SavedOrder saved, long now) {
        if (Keys.isShared(saved.key())) {
            return sharedPool(saved, now).result();
        }
        return saved.pool() != null ? poolUpdate(saved.key(), saved, now).result() : update(saved, now, update -> {});
    }

    /**
     * Moves an open order to another policy for its model, and reviews the order. Its events that do not fit the new
     * policy are rejected.
     */
    public Step migrate(SavedOrder saved, String policy, long now) {
        if (Keys.isShared(saved.key())) {
            return sharedPool(saved, now - 1).result();
        }
        if (!Keys.isPooled(saved.key())) {
            return update(saved, now - 1, update -> update.migrate(policy, now));
        }
        String group = Keys.group(saved.key());
        SavedOrder pool = store.apply(group);
        PoolUpdate update = poolUpdate(group, pool, now - 1);
        if (saved.pool() != null) {
            update.review(now);
            return update.result();
        }
        Step own = update(saved, now - 1, member -> member.migrate(policy, now));
        update.follow(saved.key().substring(group.length()), saved, own.saved(), now, Snapshot.REVIEW);
        return own.within(group, pool, update.result());
    }

    /** The status of an opened order or a pool, at a time no later than its next wake-up. A pool's orders have none. */
    public Optional<Status> status(SavedOrder saved, long now) {
        long time = Math.max(now, saved.clock());
        if (saved.key().equals(Keys.ofSharedPool(Keys.name(saved.key())))) {
            return new SharedPool(catalog, settings, saved, store).status(time);
        }
        if (saved.pool() != null) {
            return Optional.of(new PoolUpdate(catalog, settings, saved, store).status(time));
        }
        return Keys.isPooled(saved.key()) ? Optional.empty() : new OrderUpdate(catalog, settings, saved).status(time);
    }

    /** An open order as its policy sees it at a time, as if it shared nothing; empty for any other entry. */
    public Optional<Observation> observe(SavedOrder saved, long now) {
        Facts facts = saved.ledger().read();
        String policy = saved.policy();
        if (policy == null || facts.opening() == null || facts.cancelled() != Fact.NEVER) {
            return Optional.empty();
        }
        return Optional.of(catalog.policy(policy)
                        .observer()
                        .observe(facts, saved.published().commands(), Math.max(now, saved.clock())))
                .filter(seen -> seen.finished() == Fact.NEVER);
    }

    /** The shared capacity of a pool from a time on. Empty if the pool has no orders. */
    public Optional<Supply> supply(String pool, long now) {
        return Optional.ofNullable(store.apply(Keys.ofSharedPool(pool)))
                .filter(saved -> saved.policy() != null)
                .map(saved -> new SharedPool(catalog, settings, saved, store).supplyAt(now));
    }

    /** Runs an order's wake-ups up to a time, and then an action. */
    private Step update(SavedOrder saved, long due, Consumer<OrderUpdate> action) {
        OrderUpdate update = new OrderUpdate(catalog, settings, saved);
        update.wakeUpTo(due);
        action.accept(update);
        return update.result();
    }

    private PoolUpdate poolUpdate(String key, @Nullable SavedOrder pool, long due) {
        PoolUpdate update = new PoolUpdate(catalog, settings, orEmpty(pool, Keys.group(key)), store);
        update.wakeUpTo(due);
        return update;
    }
}
