package dev.hasten.controller.engine;

import dev.hasten.controller.engine.internal.Ledger;
import dev.hasten.controller.engine.internal.Pool;
import dev.hasten.controller.engine.internal.Published;
import dev.hasten.controller.engine.internal.Reviews;
import dev.hasten.controller.engine.internal.SavedOrderFormat;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.schemas.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the engine keeps of an order, or of a pool. Times are in epoch milliseconds.
 *
 * @param policy the id of the policy that the order was opened under, or null until it is opened
 * @param clock the latest time that the entry has seen
 * @param heard when the entry last took an event
 * @param wakeUp when the entry next needs the engine, even if no event comes
 * @param pool the pool's own state, if this is a pool that keeps its orders
 * @param sharing the entry's state for shared capacity, which is empty for most entries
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
        PackedBytes sharing) {
    /** An entry that has no part in shared capacity. */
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
        this(key, policy, clock, heard, wakeUp, ledger, reviews, published, pool, PackedBytes.EMPTY);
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
            String name, @Nullable String policy, long clock, long heard, long wakeUp, PackedBytes state) {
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

    /** A copy with another state for shared capacity. */
    public SavedOrder with(PackedBytes other) {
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
