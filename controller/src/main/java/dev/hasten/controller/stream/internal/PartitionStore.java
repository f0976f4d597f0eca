package dev.hasten.controller.stream.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.WakeUps;
import dev.hasten.controller.stream.PolicyShelf;
import dev.hasten.controller.tracking.Fact;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * What one partition keeps: its orders, its active policies and its clock. The index of wake-ups is held in memory and
 * rebuilt when a task starts, which spares every event a second write to the store and to its changelog.
 */
final class PartitionStore implements Catalog {
    static final String NAME = "orders";

    private static final String ORDER = "o/";
    private static final String MODEL = "m/";
    private static final String CLOCK = "clock";
    private static final String EXPIRED = "expired";

    private final KeyValueStore<String, byte[]> store;
    private final PolicyShelf shelf;
    private final Map<String, String> active = new TreeMap<>();
    private final WakeUps wakeUps = new WakeUps();
    private long clock = Fact.NEVER;
    private long expired = Fact.NEVER;

    PartitionStore(KeyValueStore<String, byte[]> store, PolicyShelf shelf) {
        this.store = store;
        this.shelf = shelf;
        try (KeyValueIterator<String, byte[]> entries = store.all()) {
            while (entries.hasNext()) {
                KeyValue<String, byte[]> entry = entries.next();
                if (entry.key.startsWith(ORDER)) {
                    wakeUps.add(entry.key.substring(ORDER.length()), SavedOrder.wakeUpOf(entry.value));
                } else if (entry.key.startsWith(MODEL)) {
                    active.put(entry.key.substring(MODEL.length()), new String(entry.value, UTF_8));
                } else if (entry.key.equals(CLOCK)) {
                    clock = ByteBuffer.wrap(entry.value).getLong();
                } else if (entry.key.equals(EXPIRED)) {
                    expired = ByteBuffer.wrap(entry.value).getLong();
                }
            }
        }
    }

    /** Moves the clock to an append time unless it is already later, and returns it. */
    long clockAfter(long appendTime) {
        if (appendTime > clock) {
            clock = appendTime;
            putTime(CLOCK, clock);
        }
        return clock;
    }

    @Nullable
    SavedOrder get(String key) {
        byte[] bytes = store.get(ORDER + key);
        return bytes == null ? null : SavedOrder.decode(key, bytes);
    }

    void replace(String key, @Nullable SavedOrder before, @Nullable SavedOrder after) {
        wakeUps.replace(before, after);
        if (after != null && !after.equals(before)) {
            store.put(ORDER + key, after.encode());
        } else if (after == null && before != null) {
            store.put(ORDER + key, null);
            if (before.policy() != null && before.heard() > expired) {
                expired = before.heard();
                putTime(EXPIRED, expired);
            }
        }
    }

    /** The time of the last event of any order that has expired here. */
    long expired() {
        return expired;
    }

    private void putTime(String key, long time) {
        store.put(key, ByteBuffer.allocate(Long.BYTES).putLong(time).array());
    }

    WakeUps wakeUps() {
        return wakeUps;
    }

    void activate(String model, String policy) {
        active.put(model, policy);
        store.put(MODEL + model, policy.getBytes(UTF_8));
    }

    @Override
    public Map<String, String> active() {
        return active;
    }

    @Override
    public NamedPolicy policy(String id) {
        try {
            return shelf.get(id);
        } catch (RuntimeException e) {
            throw new PolicyMissing(e);
        }
    }

    /** A policy could not be loaded. That is no fault of the event at hand, which must not be rejected for it. */
    static final class PolicyMissing extends RuntimeException {
        PolicyMissing(RuntimeException cause) {
            super(cause);
        }
    }
}
