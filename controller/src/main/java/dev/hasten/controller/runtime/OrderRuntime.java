package dev.hasten.controller.runtime;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Engine;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import dev.hasten.solver.capacity.Supply;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The loop around the engine: it loads an order, gives it an event or wakes it, stores the result and publishes that.
 * A fault that one order brings out becomes a rejection, so that it cannot stop the others.
 *
 * <p>A driver supplies the store, the clock and the outputs, and says when to take an event or to let time pass.
 */
public final class OrderRuntime {
    /** An order whose decisions take simulating or solving counts as this much work. Any other counts as one. */
    private static final int SLOW_WORK = 200;

    private final Catalog catalog;
    private final boolean live;
    private final OrderStore store;
    private final LongSupplier clock;
    private final Outputs outputs;
    private final Engine engine;

    /** Where results go. */
    public interface Outputs {
        /** Takes the engine's result for an entry whose state was {@code before}. The new state is already stored. */
        void publish(String key, @Nullable SavedOrder before, Step step);
    }

    /** A runtime whose {@code clock} says when the event at hand arrived. In history, events go by their own times. */
    public OrderRuntime(Catalog catalog, Settings settings, OrderStore store, LongSupplier clock, Outputs outputs) {
        this.catalog = catalog;
        this.store = store;
        this.clock = clock;
        this.outputs = outputs;
        live = settings.live();
        engine = new Engine(catalog, settings, store::get);
    }

    /** Takes an event, after its own order's wake-ups that were due before it. */
    public void accept(Event event, Origin origin) {
        String key = Keys.of(event);
        SavedOrder before = store.get(key);
        long now = live ? clock.getAsLong() : event.time().toEpochMilli();
        Step step;
        try {
            step = engine.accept(before, event, origin, now);
        } catch (RuntimeException e) {
            step = rejectFault(e, before, origin);
        }
        keep(key, before, step);
    }

    /** Wakes all that is due up to and including a time, the earliest first. */
    public void wakeUpTo(long time) {
        wakeUpTo(time, Integer.MAX_VALUE);
    }

    /**
     * Wakes what is due up to a time, but stops once so much {@link #work} is done. Returns how many entries were
     * woken.
     */
    public int wakeUpTo(long time, int mostWork) {
        int woken = 0;
        for (long done = 0; done < mostWork && store.wakeUps().earliest() <= time; woken++) {
            SavedOrder before = requireNonNull(store.get(store.wakeUps().first()));
            done += work(before.policy());
            Step step;
            try {
                step = engine.advance(before, before.wakeUp());
            } catch (RuntimeException e) {
                // The order gets no wake-up until its next event. Otherwise it would fail again at once.
                step = rejectFault(e, before.asleep(), reviewOf(before));
            }
            keep(before.key(), before, step);
        }
        return woken;
    }

    /** Moves an open order to a policy for its model, and reviews it at a time. */
    public void migrate(SavedOrder before, String policy, long now) {
        Step step;
        try {
            step = engine.migrate(before, policy, now);
        } catch (RuntimeException e) {
            step = rejectFault(e, before, reviewOf(before));
        }
        keep(before.key(), before, step);
    }

    /** The status of an entry, at a time no later than its next wake-up. */
    public Optional<Status> status(SavedOrder saved, long now) {
        return engine.status(saved, now);
    }

    /** An open order as its policy sees it at a time, as if it shared nothing; empty for any other entry. */
    public Optional<Observation> observe(SavedOrder saved, long now) {
        return engine.observe(saved, now);
    }

    /** The shared capacity of a pool from a time on. Empty if the pool has no orders. */
    public Optional<Supply> supply(String pool, long now) {
        return engine.supply(pool, now);
    }

    /** How much one decision under a policy counts towards a limit on work. */
    public int work(@Nullable String policy) {
        return policy != null && catalog.policy(policy).policy().isSlow() ? SLOW_WORK : 1;
    }

    private void keep(String key, @Nullable SavedOrder before, Step step) {
        replace(key, before, step.saved());
        Step.Change pool = step.pool();
        if (pool != null) {
            replace(pool.key(), pool.before(), pool.after());
        }
        step.others().forEach(other -> replace(other.key(), other.before(), other.after()));
        outputs.publish(key, before, step);
    }

    private void replace(String key, @Nullable SavedOrder before, @Nullable SavedOrder after) {
        store.wakeUps().replace(before, after);
        store.replace(key, before, after);
    }

    private static Origin reviewOf(SavedOrder order) {
        return new Origin("the review of " + order.key(), new byte[0]);
    }

    private static Step rejectFault(RuntimeException fault, @Nullable SavedOrder kept, Origin origin) {
        if (fault instanceof Unavailable) {
            throw fault;
        }
        LoggerFactory.getLogger(OrderRuntime.class).error("The engine failed on {}", origin.place(), fault);
        String reason = "Hasten failed with " + fault + ". Report this, with the order's events.";
        return Step.rejecting(kept, Rejection.of(Rejection.Code.FAILED, reason, origin, null));
    }

    /** A driver's store or catalog has failed. That is no fault of the event at hand, which is not rejected for it. */
    public static final class Unavailable extends RuntimeException {
        public Unavailable(RuntimeException cause) {
            super(cause);
        }
    }
}
