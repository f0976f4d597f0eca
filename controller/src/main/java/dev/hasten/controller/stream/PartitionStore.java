package dev.hasten.controller.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.WakeUps;
import dev.hasten.controller.engine.internal.PagedOrders;
import dev.hasten.controller.engine.internal.SavedOrderFormat;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.runtime.OrderRuntime;
import dev.hasten.controller.runtime.OrderStore;
import dev.hasten.controller.tracking.Fact;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What one partition keeps: its orders, its active policies, its migrations and its clock. The index of wake-ups is
 * held in memory and rebuilt when a task starts, which spares every event a second write to the changelog.
 */
public final class PartitionStore implements Catalog, OrderStore {

    private static final String ORDER = PagedOrders.ENTRY;
    private static final String MODEL = "m/";
    private static final String MIGRATION = "g/";
    /** The key of the greatest append time seen. */
    public static final String CLOCK = "clock";

    private static final String EXPIRED = "expired";
    private static final String TICKED = "ticked";

    private final KeyValues store;
    private final PolicyCache policyCache;
    private final Map<String, String> instead;
    private final Map<String, String> active = new TreeMap<>();
    private final NavigableMap<String, Migration> migrations = new TreeMap<>();
    private final WakeUps wakeUps = new WakeUps();
    private long clock = Fact.NEVER;
    private long expired = Fact.NEVER;
    private long ticked = Fact.NEVER;
    private Position position = new Position("", 0);

    /**
     * The move of a model's open orders to a policy. It goes in order of key, and {@code next} is the first key still
     * to do.
     */
    record Migration(String model, String policy, String next) {}

    /** Opens a store. For the models in {@code instead}, an activation takes the policy given there. */
    public PartitionStore(KeyValues store, PolicyCache policyCache, Map<String, String> instead) {
        this.store = store;
        this.policyCache = policyCache;
        this.instead = instead;
        store.scan("", (key, value) -> {
            restore(key, value);
            return true;
        });
    }

    private void restore(String key, byte[] value) {
        if (key.startsWith(ORDER)) {
            wakeUps.add(key.substring(ORDER.length()), SavedOrder.wakeUpOf(value));
        } else if (key.startsWith(MODEL)) {
            active.put(key.substring(MODEL.length()), new String(value, UTF_8));
        } else if (key.startsWith(MIGRATION)) {
            String[] parts = new String(value, UTF_8).split(" ", 2);
            migrations.put(
                    key.substring(MIGRATION.length()),
                    new Migration(key.substring(MIGRATION.length()), parts[0], parts[1]));
        } else if (key.equals(CLOCK)) {
            clock = ByteBuffer.wrap(value).getLong();
        } else if (key.equals(Position.KEY)) {
            position = Position.decode(value);
        } else if (key.equals(TICKED)) {
            ticked = ByteBuffer.wrap(value).getLong();
        } else if (key.equals(EXPIRED)) {
            expired = ByteBuffer.wrap(value).getLong();
        }
    }

    /** The policy that a stored entry depends on. */
    public static Optional<String> policyIn(String key, byte[] value) {
        if (key.startsWith(MODEL) || key.startsWith(MIGRATION)) {
            return Optional.of(new String(value, UTF_8).split(" ", 2)[0]);
        }
        return key.startsWith(ORDER)
                ? Optional.ofNullable(SavedOrderFormat.heading(value).policy())
                : Optional.empty();
    }

    /**
     * Whether the state already includes a record. If the log has lost its end, a new record can have an old offset.
     * Its later append time then shows that it is new.
     */
    boolean hasTaken(String topic, long offset, long appendTime) {
        return offset < position.next() && appendTime <= clock && topic.equals(position.topic());
    }

    /** Notes that the state includes all records before an offset. */
    void moveTo(String topic, long next) {
        position = new Position(topic, next);
        store.put(Position.KEY, position.encode());
    }

    /** Like {@link #moveTo}, but never moves the position back. */
    void moveOnTo(String topic, long next) {
        if (next > position.next() || !topic.equals(position.topic())) {
            moveTo(topic, next);
        }
    }

    /** The greatest append time seen. */
    long clock() {
        return clock;
    }

    /** Moves the clock to an append time unless it is already later, and returns it. */
    long clockAfter(long appendTime) {
        if (appendTime > clock) {
            clock = appendTime;
            putTime(CLOCK, clock);
        }
        return clock;
    }

    @Override
    public @Nullable SavedOrder get(String key) {
        return PagedOrders.read(key, this::read);
    }

    private byte @Nullable [] read(String key) {
        try {
            return store.get(key);
        } catch (RuntimeException e) {
            throw new OrderRuntime.Unavailable(e);
        }
    }

    /** Up to {@code most} keys of orders, starting at {@code from}. */
    List<String> keys(String from, int most) {
        List<String> keys = new ArrayList<>();
        store.scan(
                ORDER + from,
                (key, value) -> key.startsWith(ORDER) && keys.add(key.substring(ORDER.length())) && keys.size() < most);
        return keys;
    }

    /** Visits every order. */
    public void forEachOrder(Consumer<SavedOrder> action) {
        keys("", Integer.MAX_VALUE).forEach(key -> action.accept(requireNonNull(get(key))));
    }

    @Override
    public void replace(String key, @Nullable SavedOrder before, @Nullable SavedOrder after) {
        if (!Objects.equals(before, after)) {
            PagedOrders.write(key, before, after, store::put);
        }
        if (after == null && before != null && before.policy() != null && before.heard() > expired) {
            expired = before.heard();
            putTime(EXPIRED, expired);
        }
    }

    /** The time of the last event of any order that has expired here. */
    long expired() {
        return expired;
    }

    /** In history, the latest time that a tick has said to have come. */
    long ticked() {
        return ticked;
    }

    void tick(long time) {
        if (time > ticked) {
            ticked = time;
            putTime(TICKED, ticked);
        }
    }

    private void putTime(String key, long time) {
        store.put(key, ByteBuffer.allocate(Long.BYTES).putLong(time).array());
    }

    @Override
    public WakeUps wakeUps() {
        return wakeUps;
    }

    /** Gives a model's new orders a policy. */
    public void activate(String model, String policy) {
        String chosen = instead.getOrDefault(model, policy);
        active.put(model, chosen);
        store.put(MODEL + model, chosen.getBytes(UTF_8));
    }

    /** A migration that has not ended, or null. */
    @Nullable
    Migration migration() {
        return migrations.isEmpty() ? null : migrations.firstEntry().getValue();
    }

    /** Notes the key from which a model's migration goes on; null if it has ended. */
    void migrate(String model, String policy, @Nullable String next) {
        migrations.compute(model, (same, old) -> next == null ? null : new Migration(model, policy, next));
        store.put(MIGRATION + model, next == null ? null : (policy + " " + next).getBytes(UTF_8));
    }

    @Override
    public Map<String, String> active() {
        return active;
    }

    @Override
    public NamedPolicy policy(String id) {
        try {
            return policyCache.get(id);
        } catch (RuntimeException e) {
            throw new OrderRuntime.Unavailable(e);
        }
    }
}
