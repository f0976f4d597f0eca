package dev.hasten.controller.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.hasten.schemas.Json;
import java.io.IOException;
import java.time.Instant;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * A record of Hasten's own on the events topic: a tick, which says that a time has come, or an activation, which says
 * which policy a model's new orders get. Both carry the header {@value #HEADER}, by which other consumers skip them.
 */
public record ControlRecord(
        @Nullable Instant tick,
        @Nullable String model,
        @Nullable String policy,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean migrate) {
    /** The time of a tick that only continues a migration, and must move no clock. It is in the year 1. */
    public static final long NO_TIME = -62_135_596_800_000L;

    public static final String HEADER = "hasten.control";

    /** The header that says where an event was first seen. */
    public static final String ORIGIN = "hasten.origin";

    /** How the origin starts for an event that passes between an order and its reference or its pool. */
    public static final String PASSED_ON = "passed on by ";

    /** A tick. On the wall clock its append time counts instead of the time that it carries. */
    public static ControlRecord tick(Instant time) {
        return new ControlRecord(time, null, null, false);
    }

    /** An activation, which may also move the model's open orders to the policy. */
    public static ControlRecord activation(String model, String policy, boolean migrate) {
        return new ControlRecord(null, model, policy, migrate);
    }

    /** The headers of an event that was first seen elsewhere. */
    public static Headers from(String origin) {
        return new RecordHeaders().add(ORIGIN, origin.getBytes(UTF_8));
    }

    /** Reads a record that has the header; null if it is neither a tick nor an activation. */
    public static @Nullable ControlRecord read(byte[] value) {
        try {
            ControlRecord control = Json.read(value, ControlRecord.class);
            boolean tick = control.tick != null && Math.abs(control.tick.getEpochSecond()) < 1e12;
            return tick || (control.model != null && control.policy != null && control.tick == null) ? control : null;
        } catch (IOException e) {
            return null;
        }
    }

    public Headers headers() {
        return new RecordHeaders().add(HEADER, (tick != null ? "tick" : "activation").getBytes(UTF_8));
    }

    /** This control record as a Kafka record for one partition. */
    public ProducerRecord<byte[], byte[]> record(String topic, int partition) {
        return new ProducerRecord<>(topic, partition, (byte[]) null, Json.bytes(this), headers());
    }
}
