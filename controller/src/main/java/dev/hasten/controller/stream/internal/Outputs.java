package dev.hasten.controller.stream.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.controller.engine.Step;
import dev.hasten.controller.stream.Topic;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Writes one task's records to the topics, inside its transaction. */
final class Outputs {
    /**
     * The sink for ticks, whose key is the partition that they are for. The other sinks are named after their topics.
     */
    static final String TICKS = "ticks";

    private final ProcessorContext<Object, byte[]> context;
    private final Wiring wiring;

    Outputs(ProcessorContext<Object, byte[]> context, Wiring wiring) {
        this.context = context;
        this.wiring = wiring;
    }

    /** Writes what the engine put out for a record that arrived at a time. */
    void write(String key, Step step, long arrival) {
        Format format = wiring.options().format();
        byte[] keyBytes = key.getBytes(UTF_8);
        for (Decision decision : step.decisions()) {
            send(Topic.DECISIONS.name(), keyBytes, format.encode(decision), null);
            wiring.meters().decided(decision, context.currentSystemTimeMs() - arrival);
        }
        for (Optional<Status> status : step.statuses()) {
            send(Topic.STATUS.name(), keyBytes, status.map(format::encode).orElse(null), null);
        }
        step.rejections().forEach(this::reject);
    }

    void reject(Rejection rejection) {
        String order = rejection.order();
        send(
                Topic.REJECTED.name(),
                order == null ? null : order.getBytes(UTF_8),
                Json.bytes(rejection),
                Control.from(rejection.origin()));
        wiring.meters().rejected(rejection);
    }

    /** Sends an event on to its order's partition, as it was received. */
    void forward(Event event, Origin origin) {
        send(Topic.EVENTS.name(), event.key().getBytes(UTF_8), origin.bytes(), Control.from(origin.place()));
        wiring.meters().forwarded();
    }

    /** Writes a tick to this task's own partition. */
    void tick(long time) {
        Control tick = Control.tick(Instant.ofEpochMilli(time));
        send(TICKS, context.taskId().partition(), Json.bytes(tick), tick.headers());
    }

    private void send(String sink, @Nullable Object key, byte @Nullable [] value, @Nullable Headers headers) {
        context.forward(new Record<>(key, value, context.currentSystemTimeMs(), headers), sink);
    }
}
