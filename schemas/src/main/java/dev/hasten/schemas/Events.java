package dev.hasten.schemas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.hasten.schemas.internal.AvroContainer;
import dev.hasten.schemas.internal.EventFields;
import dev.hasten.schemas.internal.JsonItems;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Reads events from JSON and Avro, and hands each to a sink as accepted or rejected. */
public final class Events {
    /** A message is handled within one transaction, which must not time out. */
    private static final long MOST_IN_A_MESSAGE = 100_000;

    private final @Nullable ZoneId zone;
    private final EventSink sink;
    private final Function<JsonNode, List<JsonNode>> translation;

    /** A reader that takes times without a zone to be in {@code zone}, or refuses them if that is null. */
    public Events(@Nullable ZoneId zone, EventSink sink) {
        this(zone, sink, List::of);
    }

    /**
     * A reader for other people's formats. {@code translation} turns each item into the fields of its events, or throws
     * {@link BadEventException}.
     */
    public Events(@Nullable ZoneId zone, EventSink sink, Function<JsonNode, List<JsonNode>> translation) {
        this.translation = translation;
        this.zone = zone;
        this.sink = sink;
    }

    /** Reads one message of any form: JSON with one event or several, or Avro. */
    public void readMessage(byte[] message, String place) {
        Origin origin = new Origin(place, message);
        try {
            if (Avro.isSingleObject(message)) {
                read(Avro.fields(message, Event.class), origin);
            } else if (Avro.isContainer(message)) {
                readContainer(
                        new ByteArrayInputStream(message), record -> place + " record " + record, MOST_IN_A_MESSAGE);
            } else if (!JsonItems.startsJson(message)) {
                String cause = message.length == 0
                        ? "The record is empty."
                        : "The record is neither JSON nor Avro in single-object encoding.";
                reject(Rejection.Code.UNREADABLE, cause + " Send one event as a JSON object.", origin);
            } else if (readJson(
                            new JsonItems(message),
                            line -> line == 1 ? place : place + " line " + line,
                            MOST_IN_A_MESSAGE)
                    == 0) {
                reject(Rejection.Code.UNREADABLE, "The record holds no event. Send one as a JSON object.", origin);
            }
        } catch (IOException e) {
            reject(Rejection.Code.UNREADABLE, avroFault(e), origin);
        }
    }

    /** Reads UTF-8 JSON: one object, an array, or JSON Lines. A bad item is rejected, and the next is read. */
    public void readJson(InputStream in, String name) throws IOException {
        readJson(new JsonItems(in), line -> name + ":" + line, Long.MAX_VALUE);
    }

    /**
     * Reads the same forms, and hands over each item as it stands. Those are others' messages, which may have up to 1
     * MiB.
     */
    public void readMessages(InputStream in, String name, BiConsumer<JsonNode, Origin> messages) throws IOException {
        readItems(new JsonItems(in), line -> name + ":" + line, Long.MAX_VALUE, origin -> {
            if (origin.bytes().length >= JsonItems.KEPT) {
                reject(
                        Rejection.Code.TOO_LARGE,
                        "The message is over the limit of 1 MiB. Have it sent in parts.",
                        origin);
            } else {
                parse(origin).ifPresent(message -> messages.accept(message, origin));
            }
        });
    }

    private long readJson(JsonItems items, LongFunction<String> place, long most) throws IOException {
        return readItems(items, place, most, origin -> {
            if (origin.bytes().length > Event.MAX_BYTES) {
                read(JsonNodeFactory.instance.objectNode(), origin);
            } else {
                parse(origin).ifPresent(fields -> read(fields, origin));
            }
        });
    }

    private Optional<JsonNode> parse(Origin origin) {
        try {
            return Optional.of(Json.parse(origin.bytes()));
        } catch (IOException e) {
            reject(
                    Rejection.Code.UNREADABLE,
                    "This is not valid JSON: " + Json.complaint(e) + ". Write each event as one JSON object.",
                    origin);
            return Optional.empty();
        }
    }

    private long readItems(JsonItems items, LongFunction<String> place, long most, Consumer<Origin> action)
            throws IOException {
        long count = 0;
        for (byte[] item = items.next(); item != null; item = items.next(), count++) {
            Origin origin = new Origin(place.apply(items.line()), item);
            if (count == most) {
                rejectExcess(origin.place());
                return count;
            }
            action.accept(origin);
        }
        if (items.cutShort()) {
            Origin end = new Origin(place.apply(items.line()), new byte[0]);
            reject(
                    Rejection.Code.UNREADABLE,
                    "The array never ends, so events may be missing. Export the log again, or add the closing `]`.",
                    end);
            count++;
        }
        return count;
    }

    /** Reads Avro: a container file of any schema with an event's field names, or single objects back to back. */
    public void readAvro(BufferedInputStream in, String name) throws IOException {
        LongFunction<String> place = record -> name + " record " + record;
        in.mark(Integer.BYTES);
        boolean container = Avro.isContainer(in.readNBytes(Integer.BYTES));
        in.reset();
        if (container) {
            readContainer(in, place, Long.MAX_VALUE);
            return;
        }
        for (long record = 1; hasMore(in); record++) {
            try {
                read(Avro.next(in, Event.class), place.apply(record));
            } catch (IOException e) {
                rejectRest(e, place.apply(record));
                return;
            }
        }
    }

    private static boolean hasMore(BufferedInputStream in) throws IOException {
        in.mark(1);
        boolean more = in.read() >= 0;
        in.reset();
        return more;
    }

    private void readContainer(InputStream in, LongFunction<String> place, long most) throws IOException {
        AvroContainer records = new AvroContainer(in);
        for (long record = 1; ; record++) {
            JsonNode fields;
            try {
                fields = records.next();
            } catch (IOException e) {
                rejectRest(e, place.apply(record));
                return;
            }
            if (fields == null) {
                return;
            }
            if (record > most) {
                rejectExcess(place.apply(record));
                return;
            }
            read(fields, place.apply(record));
        }
    }

    private void rejectExcess(String place) {
        reject(
                Rejection.Code.TOO_LARGE,
                "The record is over the limit of 100,000 events. Send those from here on again, in smaller records.",
                new Origin(place, new byte[0]));
    }

    private void rejectRest(IOException e, String place) {
        reject(
                Rejection.Code.UNREADABLE,
                avroFault(e) + " Nothing after it could be read.",
                new Origin(place, new byte[0]));
    }

    static String avroFault(IOException e) {
        String cause = e instanceof EOFException ? "it is cut short" : e.getMessage();
        return "The Avro cannot be read: " + cause
                + ". Write it again, with the schema that `hasten schema event` prints.";
    }

    private void read(JsonNode fields, String place) {
        read(fields, new Origin(place, Json.bytes(fields)));
    }

    /** Reads one event from its fields. */
    public void read(JsonNode fields, Origin origin) {
        if (origin.bytes().length > Event.MAX_BYTES) {
            reject(
                    Rejection.Code.TOO_LARGE,
                    "The event is over the limit of 64 KiB. Leave out what Hasten does not read.",
                    origin);
            return;
        }
        List<Event> events = new ArrayList<>(1);
        try {
            translation.apply(fields).forEach(item -> events.add(parse(item, zone)));
        } catch (BadEventException e) {
            reject(e.code(), String.valueOf(e.getMessage()), origin);
            return;
        }
        events.forEach(event -> sink.accept(event, origin));
    }

    /** The event with these fields, or a {@link BadEventException}. */
    public static Event parse(JsonNode fields, @Nullable ZoneId zone) {
        return new EventFields(fields, zone).event();
    }

    private void reject(Rejection.Code code, String reason, Origin origin) {
        sink.reject(Rejection.of(code, reason, origin, null));
    }
}
