package dev.hasten.controller.engine;

import dev.hasten.controller.engine.internal.Ledger;
import dev.hasten.controller.engine.internal.Pool;
import dev.hasten.controller.engine.internal.Published;
import dev.hasten.controller.engine.internal.Reviews;
import dev.hasten.controller.engine.internal.SavedOrderFormat;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Packed;
import dev.hasten.schemas.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the engine keeps of an order, or of a pool. Times are in epoch milliseconds.
 *
 * @param policy the id of the policy that it was opened under; null until then
 * @param clock the latest time that it has seen
 * @param heard when it last took an event
 * @param wakeUp when it next needs the engine, even if no event comes
 * @param sharing what has to do with shared capacity
 */
public record SavedOrder(
        String key,
        @Nullable String policy,
        long clock,
        long heard,
        long wakeUp,
        Ledger ledger,
        Reviews reviews,
        Published published,
        @Nullable Pool pool,
        Packed sharing) {
    /** One that has nothing to do with shared capacity. */
    public SavedOrder(
            String key,
            @Nullable String policy,
            long clock,
            long heard,
            long wakeUp,
            Ledger ledger,
            Reviews reviews,
            Published published,
            @Nullable Pool pool) {
        this(key, policy, clock, heard, wakeUp, ledger, reviews, published, pool, Packed.EMPTY);
    }

    /** The state of an order, and not of a pool. */
    public SavedOrder(
            String key,
            @Nullable String policy,
            long clock,
            long heard,
            long wakeUp,
            Ledger ledger,
            Reviews reviews,
            Published published) {
        this(key, policy, clock, heard, wakeUp, ledger, reviews, published, null);
    }

    /** An order of which nothing is known. */
    public static SavedOrder empty(String key) {
        return new SavedOrder(
                key, null, Fact.NEVER, Fact.NEVER, Fact.FOREVER, Ledger.EMPTY, Reviews.NONE, Published.NOTHING);
    }

    /** The state of a pool whose orders share capacity. */
    public static SavedOrder ofSharedPool(
            String name, @Nullable String policy, long clock, long heard, long wakeUp, Packed state) {
        return new SavedOrder(
                Keys.ofSharedPool(name),
                policy,
                clock,
                heard,
                wakeUp,
                Ledger.EMPTY,
                Reviews.NONE,
                Published.NOTHING,
                null,
                state);
    }

    /** The same with another state of its sharing. */
    public SavedOrder with(Packed other) {
        return new SavedOrder(key, policy, clock, heard, wakeUp, ledger, reviews, published, pool, other);
    }

    /** The same order with no wake-up, until its next event. */
    public SavedOrder asleep() {
        return new SavedOrder(key, policy, clock, heard, Fact.FOREVER, ledger, reviews, published, pool, sharing);
    }

    /** The events that it has accepted, oldest first. */
    public List<Event> events() {
        return ledger.facts().stream().map(Fact::event).toList();
    }

    /** The bytes to store. */
    public byte[] encode() {
        return SavedOrderFormat.encode(this);
    }

    /** Reads stored bytes. */
    public static SavedOrder decode(String key, byte[] bytes) {
        return SavedOrderFormat.decode(key, bytes);
    }

    /** Reads only the wake-up time from stored bytes. */
    public static long wakeUpOf(byte[] bytes) {
        return SavedOrderFormat.heading(bytes).wakeUp();
    }
}
