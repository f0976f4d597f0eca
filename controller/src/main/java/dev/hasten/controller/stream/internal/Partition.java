package dev.hasten.controller.stream.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Engine;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.stream.Cluster;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.solver.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives the engine from one partition of the events topic. All that it does follows from the records and their
 * append times, so the same log gives the same decisions whenever it is read. The wall clock only decides when a
 * tick is written.
 */
final class Partition {
    private static final Logger LOG = LoggerFactory.getLogger(Partition.class);
    private static final int WAKE_UPS_PER_EVENT = 4;
    private static final int WAKE_UPS_PER_TICK = 2000;

    /** An approximate policy simulates where an exact one looks up, so its wake-up counts as this many. */
    private static final int APPROXIMATE_WAKE_UP = 200;

    /** How long a tick may stay unread before another is written, as behind a backlog or after a lost transaction. */
    private static final long TICK_PATIENCE = 10_000;

    /** The pause after a tick that came too early, because the broker's clock is behind ours. */
    private static final long EARLY_TICK_PAUSE = 1000;

    private final ProcessorContext<Object, byte[]> context;
    private final Wiring wiring;
    private final PartitionStore store;
    private final Engine engine;
    private final Outputs outputs;
    private final boolean live;
    private long nextTick = Fact.NEVER;

    Partition(ProcessorContext<Object, byte[]> context, Wiring wiring) {
        this.context = context;
        this.wiring = wiring;
        store = new PartitionStore(context.getStateStore(PartitionStore.NAME), wiring.shelf());
        engine = new Engine(store, wiring.options().settings());
        outputs = new Outputs(context, wiring);
        live = wiring.options().settings().live();
    }

    void take(byte @Nullable [] key, byte[] value, Headers headers, long appendTime) {
        long now = store.clockAfter(appendTime);
        if (headers.lastHeader(Control.HEADER) != null) {
            control(value, headers, now);
            return;
        }
        List<Map.Entry<Event, Origin>> found = new ArrayList<>();
        new Events(
                        wiring.options().zone(),
                        EventSink.of((event, origin) -> found.add(Map.entry(event, origin)), outputs::reject))
                .readMessage(value, place(headers));
        if (found.size() == 1 && key != null && belongsHere(key, found.get(0).getKey())) {
            apply(found.get(0).getKey(), found.get(0).getValue(), now);
        } else {
            found.forEach(entry -> outputs.forward(entry.getKey(), entry.getValue()));
        }
        if (live) {
            wakeUpTo(now - 1, WAKE_UPS_PER_EVENT, now);
        }
    }

    /** Writes a tick if a wake-up is due and none is on its way. */
    void tickIfDue(long wallClock) {
        if (store.wakeUps().earliest() <= wallClock && wallClock >= nextTick) {
            writeTick(wallClock);
        }
    }

    private boolean belongsHere(byte[] key, Event event) {
        return Arrays.equals(key, event.key().getBytes(UTF_8))
                && Cluster.partitionOf(key, wiring.topics().partitions())
                        == context.taskId().partition();
    }

    private String place(Headers headers) {
        Header first = headers.lastHeader(Control.ORIGIN);
        if (first != null && first.value() != null && first.value().length <= Event.MAX_BYTES) {
            return new String(first.value(), UTF_8);
        }
        return context.recordMetadata()
                .map(at -> at.topic() + "-" + at.partition() + "@" + at.offset())
                .orElseThrow();
    }

    private void control(byte[] value, Headers headers, long now) {
        Control control = Control.read(value);
        if (control == null) {
            String reason = "The record has the header " + Control.HEADER
                    + ", which is for Hasten's own records. Send it without.";
            outputs.reject(Rejection.of(Rejection.Code.UNREADABLE, reason, new Origin(place(headers), value), null));
        } else if (control.tick() == null) {
            store.activate(requireNonNull(control.model()), requireNonNull(control.policy()));
        } else {
            long time = live ? now : control.tick().toEpochMilli();
            boolean early = store.wakeUps().earliest() > time && control.tick().toEpochMilli() > time;
            nextTick = early ? context.currentSystemTimeMs() + EARLY_TICK_PAUSE : Fact.NEVER;
            wiring.meters().tick();
            wakeUpTo(time, WAKE_UPS_PER_TICK, now);
            if (store.wakeUps().earliest() <= time) {
                writeTick(time);
            }
        }
    }

    private void writeTick(long time) {
        outputs.tick(time);
        nextTick = context.currentSystemTimeMs() + TICK_PATIENCE;
    }

    private void apply(Event event, Origin origin, long now) {
        SavedOrder before = store.get(event.key());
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
        Step step = guarded(
                before,
                origin,
                event,
                () -> engine.accept(
                        before, event, origin, live ? now : event.time().toEpochMilli()));
        store.replace(event.key(), before, step.saved());
        outputs.write(event.key(), step, now);
    }

    private void wakeUpTo(long time, int most, long now) {
        for (int done = 0; done < most && store.wakeUps().earliest() <= time; ) {
            String key = store.wakeUps().first();
            SavedOrder before = requireNonNull(store.get(key));
            wiring.meters().wakeUp();
            String policy = before.policy();
            done += policy != null && store.policy(policy).policy().method() == Method.APPROXIMATE
                    ? APPROXIMATE_WAKE_UP
                    : 1;
            Step step = guarded(
                    before.asleep(),
                    new Origin("the review of " + key, new byte[0]),
                    null,
                    () -> engine.advance(before, before.wakeUp()));
            store.replace(key, before, step.saved());
            outputs.write(key, step, now);
        }
    }

    /** A fault of ours that one order brings out must not stop the others: it is rejected, and the order is kept. */
    private static Step guarded(
            @Nullable SavedOrder fallback, Origin origin, @Nullable Event event, Supplier<Step> step) {
        try {
            return step.get();
        } catch (PartitionStore.PolicyMissing e) {
            throw e;
        } catch (RuntimeException e) {
            LOG.error("The engine failed on {}", origin.place(), e);
            Rejection rejection = Rejection.of(
                    Rejection.Code.FAILED,
                    "Hasten failed with " + e + ". Report this, with the order's events.",
                    origin,
                    event);
            return new Step(fallback, List.of(), List.of(), List.of(rejection));
        }
    }
}
