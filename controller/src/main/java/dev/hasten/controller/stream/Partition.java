package dev.hasten.controller.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ControlRecord;
import dev.hasten.controller.runtime.OrderRuntime;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Drives the engine from one partition of the events topic. All that it does follows from the records and their
 * append times, so the same log gives the same decisions whenever it is read.
 */
public final class Partition {
    /** How many other orders that are due may be woken after an event. The limits keep each transaction short. */
    private static final int WORK_PER_EVENT = 4;

    /** How many orders a tick may wake or migrate. If more are due, it writes another tick. */
    private static final int WORK_PER_TICK = 2000;

    private final int number;
    private final PartitionStore store;
    private final PartitionOutputs outputs;
    private final TaskContext shared;
    private final OrderRuntime runtime;
    private final boolean live;

    /** Where the event at hand came from. */
    private String currentOrigin = "";

    public Partition(int number, PartitionStore store, PartitionOutputs outputs, TaskContext shared) {
        this.number = number;
        this.store = store;
        this.outputs = outputs;
        this.shared = shared;
        runtime = new OrderRuntime(store, shared.options().settings(), store, store::clock, this::publish);
        live = shared.options().settings().live();
    }

    /**
     * Writes a step's messages. Events that it passes on go through the events topic, in the same transaction, since
     * their order may be on any partition.
     */
    private void publish(String key, @Nullable SavedOrder before, Step step) {
        outputs.write(Keys.name(key), step, store.clock());
        for (Event event : step.passedOn()) {
            boolean outOfPool = Keys.isPooled(key) && !Keys.isShared(key) && event.via() == null;
            String place = ControlRecord.PASSED_ON + Keys.name(key) + (outOfPool ? " from " + currentOrigin : "");
            outputs.forward(event, new Origin(place, Json.bytes(event)));
        }
    }

    /** Takes the next record. {@code position} says where the record is, for a rejection that has no earlier origin. */
    public void take(
            byte @Nullable [] key,
            byte @Nullable [] content,
            Headers headers,
            long appendTime,
            Supplier<String> position) {
        long now = store.clockAfter(appendTime);
        byte[] value = requireNonNullElse(content, new byte[0]);
        Header first = headers.lastHeader(ControlRecord.ORIGIN);
        String place = first != null && first.value() != null && first.value().length <= Event.MAX_BYTES
                ? new String(first.value(), UTF_8)
                : position.get();
        if (headers.lastHeader(ControlRecord.HEADER) != null) {
            control(new Origin(place, value), now);
            return;
        }
        Batch batch = new Batch();
        shared.options().wire().readEvents(value, place, batch);
        batch.rejections().forEach(outputs::reject);
        for (Map.Entry<Event, Origin> found : batch.events()) {
            if (batch.events().size() == 1 && key != null && belongsHere(key, found.getKey())) {
                apply(found.getKey(), found.getValue());
            } else {
                outputs.forward(found.getKey(), found.getValue());
            }
        }
        if (live) {
            wakeUpTo(now - 1, WORK_PER_EVENT);
        }
    }

    private boolean belongsHere(byte[] key, Event event) {
        return Arrays.equals(key, event.key().getBytes(UTF_8))
                && Cluster.partitionOf(key, shared.topics().partitions()) == number;
    }

    private void control(Origin origin, long now) {
        ControlRecord control = ControlRecord.read(origin.bytes());
        if (control == null) {
            String reason = "The record has the header " + ControlRecord.HEADER
                    + ", which is for Hasten's own records. Send it without.";
            outputs.reject(Rejection.of(Rejection.Code.UNREADABLE, reason, origin, null));
            return;
        }
        Instant tick = control.tick();
        // In history an activation has no time, so a migration goes on through ticks that move no clock.
        long stamped = tick != null ? tick.toEpochMilli() : ControlRecord.NO_TIME;
        long time = live ? now : stamped;
        if (tick == null) {
            activate(control);
        } else {
            takeTick(stamped, time);
        }
        migrateSome(now);
        boolean ordersStillDue = tick != null && store.wakeUps().earliest() <= time;
        if (ordersStillDue || store.migration() != null) {
            outputs.tick(time);
        }
    }

    private void activate(ControlRecord activation) {
        String model = requireNonNull(activation.model());
        store.activate(model, requireNonNull(activation.policy()));
        if (activation.migrate()) {
            store.migrate(model, requireNonNull(store.active().get(model)), "");
        }
    }

    /** Wakes the orders that are due by {@code time}. Live, that is the tick's append time, and not its stamp. */
    private void takeTick(long stamped, long time) {
        if (!live) {
            store.tick(stamped);
        }
        boolean early = store.wakeUps().earliest() > time && stamped > time;
        outputs.ticked(early);
        shared.meters().tick();
        wakeUpTo(time, WORK_PER_TICK);
    }

    /** Moves the next batch of orders to their model's new policy, if a migration is under way. */
    private void migrateSome(long now) {
        PartitionStore.Migration migration = store.migration();
        if (migration == null) {
            return;
        }
        List<String> keys = store.keys(migration.next(), WORK_PER_TICK + 1);
        int next = 0;
        for (int done = 0; next < keys.size() && done < WORK_PER_TICK; next++) {
            SavedOrder before = requireNonNull(store.get(keys.get(next)));
            String policy = before.policy();
            boolean moves = policy != null
                    && !policy.equals(store.active().get(migration.model()))
                    && store.policy(policy).model().equals(migration.model());
            done += moves ? runtime.work(migration.policy()) : 1;
            if (moves) {
                runtime.migrate(before, migration.policy(), live ? now : before.clock());
            }
        }
        store.migrate(migration.model(), migration.policy(), next < keys.size() ? keys.get(next) : null);
    }

    private void apply(Event event, Origin origin) {
        shared.meters().event();
        if (mayReviveExpired(event)) {
            String reason = "The opening at " + event.time() + " is as old as orders that have expired,"
                    + " so it could repeat their decisions. Run this history under another --prefix.";
            outputs.reject(Rejection.of(Rejection.Code.OUT_OF_TIME, reason, origin, event));
        } else if (event.type() == EventType.SHARING && !origin.place().startsWith(ControlRecord.PASSED_ON)) {
            outputs.reject(Rejection.of(Rejection.Code.INVALID, Rejection.SHARING_IS_INTERNAL, origin, event));
        } else {
            currentOrigin = origin.place();
            runtime.accept(event, origin);
            // In history only ticks move time. An event that came by way of a pool may arrive after the last tick,
            // which must then be repeated.
            if (!live
                    && (event.type() == EventType.SHARING || event.sharesIn() != null)
                    && store.wakeUps().earliest() <= store.ticked()) {
                outputs.tickAgain(store.ticked());
            }
        }
    }

    private boolean mayReviveExpired(Event event) {
        if (live || event.type() != EventType.OPENED || event.time().toEpochMilli() > store.expired()) {
            return false;
        }
        SavedOrder known = store.get(Keys.of(event));
        return known == null || known.policy() == null;
    }

    private void wakeUpTo(long time, int mostWork) {
        shared.meters().wokeUp(runtime.wakeUpTo(time, mostWork));
    }
}
