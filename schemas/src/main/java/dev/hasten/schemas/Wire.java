package dev.hasten.schemas;

import java.io.IOException;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * How messages are written to Kafka and read from it. Every form is read, whichever is written.
 *
 * @param registry if there is one, Avro is written in its framing, and that is read too
 * @param zone of event times that have none; null to reject them
 */
public record Wire(
        Format format,
        @Nullable SchemaRegistry registry,
        @Nullable ZoneId zone) {
    /** JSON, and nothing assumed. */
    public static final Wire JSON = new Wire(Format.JSON, null, null);

    /** The bytes of an event, a decision or a status record for a topic. */
    public byte[] encode(String topic, Record message) {
        return format == Format.AVRO && registry != null ? registry.encode(topic, message) : format.encode(message);
    }

    /** Reads a decision or a status record. */
    public <T extends Record> T decode(byte[] bytes, Class<T> type) throws IOException {
        return registry != null && SchemaRegistry.isFramed(bytes)
                ? Json.read(registry.fields(bytes), type)
                : Format.decode(bytes, type);
    }

    /** Reads one record of the events topic. */
    public void readEvents(byte[] record, String place, EventSink sink) {
        Events events = new Events(zone, sink);
        Origin origin = new Origin(place, record);
        if (!SchemaRegistry.isFramed(record)) {
            events.readMessage(record, place);
        } else if (registry == null) {
            sink.reject(Rejection.of(
                    Rejection.Code.UNREADABLE,
                    "The record is not JSON, and looks like Avro from a schema registry."
                            + " Give the controller --schema-registry.",
                    origin,
                    null));
        } else {
            try {
                events.read(registry.fields(record), origin);
            } catch (IOException e) {
                sink.reject(Rejection.of(Rejection.Code.UNREADABLE, Events.avroFault(e), origin, null));
            }
        }
    }
}
