package dev.hasten.controller.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.controller.engine.Step;
import dev.hasten.controller.kafka.ControlRecord;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import dev.hasten.schemas.Wire;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Writes one task's records to the topics, inside its transaction, and decides by the wall clock when to tick. */
final class TopicOutputs implements PartitionOutputs {
    /** The sink for ticks, whose key is their partition. The other sinks are named after their topics. */
    static final String TICKS = "ticks";

    /** How long a tick may stay unread before another is written, as behind a backlog or after a lost transaction. */
    private static final long TICK_PATIENCE = 10_000;

    private static final long EARLY_TICK_PAUSE = 1000;

    private static final long REPEAT_PAUSE = 1500;

    private final ProcessorContext<Object, byte[]> context;
    private final TaskContext shared;
    private final String decisions;
    private final String statuses;
    private long nextTick = Fact.NEVER;

    /** The time for which a tick is to be repeated, and when by the wall clock. */
    private long repeated;

    private long repeatAt = Fact.FOREVER;

    TopicOutputs(ProcessorContext<Object, byte[]> context, TaskContext shared) {
        this.context = context;
        this.shared = shared;
        decisions = shared.topics().cluster().name(Topic.DECISIONS);
        statuses = shared.topics().cluster().name(Topic.STATUS);
    }

    @Override
    public void write(String key, Step step, long arrival) {
        Wire wire = shared.options().wire();
        byte[] keyBytes = key.getBytes(UTF_8);
        for (Decision decision : step.decisions()) {
            send(Topic.DECISIONS.name(), keyBytes, wire.encode(decisions, decision), null);
            shared.meters().decided(decision, context.currentSystemTimeMs() - arrival);
        }
        for (Optional<Status> status : step.statuses()) {
            send(
                    Topic.STATUS.name(),
                    keyBytes,
                    status.map(present -> wire.encode(statuses, present)).orElse(null),
                    null);
        }
        step.rejections().forEach(this::reject);
    }

    @Override
    public void reject(Rejection rejection) {
        String order = rejection.order();
        send(
                Topic.REJECTED.name(),
                order == null ? null : order.getBytes(UTF_8),
                Json.bytes(rejection),
                ControlRecord.from(rejection.origin()));
        shared.meters().rejected(rejection);
    }

    @Override
    public void forward(Event event, Origin origin) {
        send(Topic.EVENTS.name(), event.key().getBytes(UTF_8), origin.bytes(), ControlRecord.from(origin.place()));
        shared.meters().forwarded();
    }

    /** Writes a tick if a wake-up is due and none is on its way. */
    void tickIfDue(long wakeUp, long wallClock) {
        if (wakeUp <= wallClock && wallClock >= nextTick) {
            tick(wallClock);
        }
    }

    @Override
    public void tick(long time) {
        ControlRecord tick = ControlRecord.tick(Instant.ofEpochMilli(time));
        send(TICKS, context.taskId().partition(), Json.bytes(tick), tick.headers());
        nextTick = context.currentSystemTimeMs() + TICK_PATIENCE;
    }

    @Override
    public void tickAgain(long time) {
        repeated = time;
        repeatAt = context.currentSystemTimeMs() + REPEAT_PAUSE;
    }

    /** Writes the tick that {@link #tickAgain} asked for, once its pause has passed. */
    void repeatTickIfDue(long wakeUp, long wallClock) {
        if (repeatAt <= wallClock) {
            repeatAt = Fact.FOREVER;
            if (wakeUp <= repeated) {
                tick(repeated);
            }
        }
    }

    @Override
    public void ticked(boolean early) {
        nextTick = early ? context.currentSystemTimeMs() + EARLY_TICK_PAUSE : Fact.NEVER;
    }

    private void send(String sink, @Nullable Object key, byte @Nullable [] value, @Nullable Headers headers) {
        context.forward(new Record<>(key, value, context.currentSystemTimeMs(), headers), sink);
    }
}
