package dev.hasten.controller.stream.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.engine.Engine;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.stream.Cluster;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives the engine from one partition of the events topic. All that it does follows from the records and their
 * append times, so the same log gives the same decisions whenever it is read.
 */
public final class Partition {
    private static final Logger LOG = LoggerFactory.getLogger(Partition.class);
    private static final int WORK_PER_EVENT = 4;
    private static final int WORK_PER_TICK = 2000;

    /** An order whose decisions are slow counts as this many. */
    private static final int SLOW_WORK = 200;

    private final int number;
    private final PartitionStore store;
    private final Outputs outputs;
    private final Wiring wiring;
    private final Engine engine;
    private final boolean live;

    public Partition(int number, PartitionStore store, Outputs outputs, Wiring wiring) {
        this.number = number;
        this.store = store;
        this.outputs = outputs;
        this.wiring = wiring;
        engine = new Engine(store, wiring.options().settings(), store::get);
        live = wiring.options().settings().live();
    }

    /** Takes the next record; {@code position} names it, unless it was first seen elsewhere. */
    public void take(
            byte @Nullable [] key,
            byte @Nullable [] content,
            Headers headers,
            long appendTime,
            Supplier<String> position) {
        long now = store.clockAfter(appendTime);
        byte[] value = requireNonNullElse(content, new byte[0]);
        Header first = headers.lastHeader(Control.ORIGIN);
        String place = first != null && first.value() != null && first.value().length <= Event.MAX_BYTES
                ? new String(first.value(), UTF_8)
                : position.get();
        if (headers.lastHeader(Control.HEADER) != null) {
            control(new Origin(place, value), now);
            return;
        }
        Batch batch = new Batch();
        wiring.options().wire().readEvents(value, place, batch);
        batch.rejections().forEach(outputs::reject);
        for (Map.Entry<Event, Origin> found : batch.events()) {
            if (batch.events().size() == 1 && key != null && belongsHere(key, found.getKey())) {
                apply(found.getKey(), found.getValue(), now);
            } else {
                outputs.forward(found.getKey(), found.getValue());
            }
        }
        if (live) {
            wakeUpTo(now - 1, WORK_PER_EVENT, now);
        }
    }

    private boolean belongsHere(byte[] key, Event event) {
        return Arrays.equals(key, event.key().getBytes(UTF_8))
                && Cluster.partitionOf(key, wiring.topics().partitions()) == number;
    }

    private void control(Origin origin, long now) {
        Control control = Control.read(origin.bytes());
        if (control == null) {
            String reason = "The record has the header " + Control.HEADER
                    + ", which is for Hasten's own records. Send it without.";
            outputs.reject(Rejection.of(Rejection.Code.UNREADABLE, reason, origin, null));
            return;
        }
        // In history an activation has no time, so a migration goes on through ticks that move no clock.
        long time = live ? now : control.tick() != null ? control.tick().toEpochMilli() : Control.NO_TIME;
        if (control.tick() == null) {
            String model = requireNonNull(control.model());
            store.activate(model, requireNonNull(control.policy()));
            if (control.migrate()) {
                store.migrate(model, requireNonNull(store.active().get(model)), "");
            }
        } else {
            outputs.ticked(store.wakeUps().earliest() > time && control.tick().toEpochMilli() > time);
            wiring.meters().tick();
            wakeUpTo(time, WORK_PER_TICK, now);
        }
        migrateSome(now);
        if (store.migration() != null
                || (control.tick() != null && store.wakeUps().earliest() <= time)) {
            outputs.tick(time);
        }
    }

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
            done += moves ? work(migration.policy()) : 1;
            if (moves) {
                run(
                        before.key(),
                        before,
                        before,
                        null,
                        now,
                        () -> engine.migrate(before, migration.policy(), live ? now : before.clock()));
            }
        }
        store.migrate(migration.model(), migration.policy(), next < keys.size() ? keys.get(next) : null);
    }

    private void apply(Event event, Origin origin, long now) {
        SavedOrder before = store.get(Keys.of(event));
        wiring.meters().event();
        if (!live
                && event.type() == EventType.OPENED
                && event.time().toEpochMilli() <= store.expired()
                && (before == null || before.policy() == null)) {
            String reason = "The opening at " + event.time() + " is as old as orders that have expired,"
                    + " so it could repeat their decisions. Run this history under another --prefix.";
            outputs.reject(Rejection.of(Rejection.Code.OUT_OF_TIME, reason, origin, event));
            return;
        }
        run(
                Keys.of(event),
                before,
                before,
                origin,
                now,
                () -> engine.accept(
                        before, event, origin, live ? now : event.time().toEpochMilli()));
    }

    private void wakeUpTo(long time, int most, long now) {
        for (int done = 0; done < most && store.wakeUps().earliest() <= time; ) {
            SavedOrder before = requireNonNull(store.get(store.wakeUps().first()));
            wiring.meters().wakeUp();
            done += work(before.policy());
            run(before.key(), before, before.asleep(), null, now, () -> engine.advance(before, before.wakeUp()));
        }
    }

    private int work(@Nullable String policy) {
        return policy != null && store.policy(policy).policy().isSlow() ? SLOW_WORK : 1;
    }

    /** A fault of ours that one order brings out must not stop the others: it is rejected, and the order is kept. */
    private void run(
            String key,
            @Nullable SavedOrder before,
            @Nullable SavedOrder fallback,
            @Nullable Origin origin,
            long now,
            Supplier<Step> call) {
        Step step;
        try {
            step = call.get();
        } catch (PartitionStore.PolicyMissing e) {
            throw e;
        } catch (RuntimeException e) {
            Origin at = origin != null ? origin : new Origin("the review of " + key, new byte[0]);
            LOG.error("The engine failed on {}", at.place(), e);
            step = new Step(
                    fallback,
                    List.of(),
                    List.of(),
                    List.of(Rejection.of(
                            Rejection.Code.FAILED,
                            "Hasten failed with " + e + ". Report this, with the order's events.",
                            at,
                            null)));
        }
        store.replace(key, before, step.saved());
        Step.Change pool = step.pool();
        if (pool != null) {
            store.replace(pool.key(), pool.before(), pool.after());
        }
        outputs.write(Keys.name(key), step, now);
    }
}
