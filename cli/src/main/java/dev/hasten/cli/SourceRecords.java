package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.EventFiles;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.edi.EdiMessages;
import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.SchemaRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Turns the records of a company's own Kafka topic into events. Each is decoded, and then goes through the mapping. */
public record SourceRecords(ReadOptions reading, @Nullable SchemaRegistry registry) {
    private static final int MOST_BYTES = 1 << 20;

    /** Hands over a record's events, or its rejection. A tombstone is a message with no fields. */
    public void read(ConsumerRecord<byte[], byte[]> record, EventSink sink) {
        byte[] value = record.value();
        Origin origin = new Origin(
                record.topic() + "-" + record.partition() + "@" + record.offset(),
                requireNonNullElse(value, new byte[0]));
        try {
            if (origin.bytes().length > MOST_BYTES) {
                sink.reject(Rejection.of(
                        Rejection.Code.TOO_LARGE,
                        "The record is over the limit of 1 MiB. Have it sent in parts.",
                        origin,
                        null));
            } else if (value != null && isEdi(value)) {
                EventFiles.read(value, origin.place(), false, reading.quiet(), sink);
            } else {
                JsonNode content = value == null
                        ? NullNode.getInstance()
                        : decode(value, record.headers().lastHeader("__value_schema_id"));
                (content.isArray() ? content : List.of(content)).forEach(message -> map(message, record, origin, sink));
            }
        } catch (IOException e) {
            String reason = "The record cannot be read: " + Json.complaint(e)
                    + ". Hasten reads JSON, EDI, and with --schema-registry Avro.";
            sink.reject(Rejection.of(Rejection.Code.UNREADABLE, reason, origin, null));
        } catch (BadFileException e) {
            sink.reject(Rejection.of(Rejection.Code.UNREADABLE, String.valueOf(e.getMessage()), origin, null));
        }
    }

    private static boolean isEdi(byte[] value) {
        return EdiMessages.starts(new String(value, 0, Math.min(value.length, 20), StandardCharsets.ISO_8859_1));
    }

    private void map(JsonNode message, ConsumerRecord<byte[], byte[]> record, Origin origin, EventSink sink) {
        Mapping mapping = reading.mapping();
        String time = Instant.ofEpochMilli(record.timestamp()).toString();
        if (mapping.hasFeeds() && mapping.readFeed(message, recordFields(record, time), origin, reading.zone(), sink)) {
            return;
        }
        if (message.isNull()) {
            sink.ignore(origin, "they are tombstones");
        } else {
            new Events(reading.zone(), sink, payload -> mapping.translate(record.topic(), payload, time))
                    .read(message, origin);
        }
    }

    /** What a mapping can read of a record besides its value. */
    private Map<String, JsonNode> recordFields(ConsumerRecord<byte[], byte[]> record, String time) {
        ObjectNode headers = JsonNodeFactory.instance.objectNode();
        record.headers()
                .forEach(header ->
                        headers.put(header.key(), new String(requireNonNullElse(header.value(), new byte[0]), UTF_8)));
        return Map.of(
                "_topic", TextNode.valueOf(record.topic()),
                "_key", key(record),
                "_time", TextNode.valueOf(time),
                "_headers", headers,
                "_tombstone", BooleanNode.valueOf(record.value() == null));
    }

    /** A record's key. It is taken as plain text, unless it starts like JSON or like Avro from a registry. */
    private JsonNode key(ConsumerRecord<byte[], byte[]> record) {
        byte[] key = record.key();
        if (key == null || key.length == 0) {
            return NullNode.getInstance();
        }
        Header id = record.headers().lastHeader("__key_schema_id");
        try {
            return id != null || key[0] == 0 || key[0] == '{' || key[0] == '"'
                    ? decode(key, id)
                    : TextNode.valueOf(new String(key, UTF_8));
        } catch (IOException e) {
            return TextNode.valueOf(new String(key, UTF_8));
        }
    }

    private JsonNode decode(byte[] bytes, @Nullable Header id) throws IOException {
        if (registry != null) {
            Optional<JsonNode> known = registry.fields(bytes, id == null ? null : id.value());
            if (known.isPresent()) {
                return known.get();
            }
        } else if (id != null || (bytes.length > 0 && bytes[0] == 0)) {
            throw new IOException("it looks like Avro from a schema registry");
        }
        if (bytes.length == 0) {
            throw new IOException("it is empty");
        }
        return Json.parse(bytes);
    }
}
