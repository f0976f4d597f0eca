package dev.hasten.schemas;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** A compact form of events for Hasten's own storage. Changing it changes the format of saved state. */
public final class EventBinary {
    private static final List<EventType> TYPES = List.of(EventType.values());

    private EventBinary() {}

    /** Writes an event: the fields that all have, a bit for each further field that is present, and those fields. */
    public static void write(Event event, Encoder out) throws IOException {
        out.writeString(event.id());
        out.writeLong(event.time().toEpochMilli());
        out.writeString(event.order());
        out.writeInt(TYPES.indexOf(event.type()));
        @Nullable
        Object[] optional = {
            event.activity(),
            event.percent(),
            event.done(),
            event.of(),
            event.effort(),
            event.model(),
            event.due(),
            event.labels().isEmpty() ? null : event.labels(),
            event.planned().isEmpty() ? null : event.planned(),
            event.retracts(),
            event.pool(),
            event.orderType(),
            event.state(),
            event.guessedSince(),
            event.retained() ? Boolean.TRUE : null,
            event.end(),
            event.remaining(),
            event.by(),
            event.proposal(),
            event.text(),
            event.owner(),
            event.snoozeUntil(),
            event.references().isEmpty() ? null : event.references(),
            event.via(),
            event.units().isEmpty() ? null : event.units(),
            event.sharesIn(),
            event.payload()
        };
        int present = 0;
        for (int field = 0; field < optional.length; field++) {
            present |= optional[field] == null ? 0 : 1 << field;
        }
        out.writeInt(present);
        for (Object value : optional) {
            writeValue(value, out);
        }
    }

    private static void writeValue(@Nullable Object value, Encoder out) throws IOException {
        if (value instanceof String text) {
            out.writeString(text);
        } else if (value instanceof Double number) {
            out.writeDouble(number);
        } else if (value instanceof Integer count) {
            out.writeInt(count);
        } else if (value instanceof Instant time) {
            out.writeLong(time.toEpochMilli());
        } else if (value instanceof Duration duration) {
            out.writeLong(duration.toMillis());
        } else if (value instanceof List<?> list) {
            out.writeInt(list.size());
            for (Object element : list) {
                writeValue(element, out);
            }
        } else if (value instanceof Map<?, ?> map) {
            out.writeInt(map.size());
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                writeValue(entry.getKey(), out);
                writeValue(entry.getValue(), out);
            }
        }
    }

    /** Reads what {@link #write} wrote. */
    public static Event read(Decoder in) throws IOException {
        String id = in.readString();
        Instant time = Instant.ofEpochMilli(in.readLong());
        String order = in.readString();
        EventType type = TYPES.get(in.readInt());
        Optionals fields = new Optionals(in, in.readInt());
        String activity = fields.next(Decoder::readString);
        Double percent = fields.next(Decoder::readDouble);
        Double done = fields.next(Decoder::readDouble);
        Double of = fields.next(Decoder::readDouble);
        String effort = fields.next(Decoder::readString);
        String model = fields.next(Decoder::readString);
        Instant due = fields.nextTime();
        Map<String, String> labels = fields.nextMap(Decoder::readString);
        Map<String, Duration> planned = fields.nextMap(from -> Duration.ofMillis(from.readLong()));
        String retracts = fields.next(Decoder::readString);
        String pool = fields.next(Decoder::readString);
        String orderType = fields.next(Decoder::readString);
        String state = fields.next(Decoder::readString);
        Instant guessedSince = fields.nextTime();
        boolean retained = fields.next(from -> true) != null;
        Instant end = fields.nextTime();
        Duration remaining = fields.next(from -> Duration.ofMillis(from.readLong()));

        return new Event(
                id,
                time,
                order,
                type,
                pool,
                model,
                due,
                labels,
                planned,
                orderType,
                activity,
                percent,
                done,
                of,
                effort,
                retracts,
                state,
                guessedSince,
                retained,
                end,
                remaining,
                fields.next(Decoder::readString),
                fields.next(Decoder::readString),
                fields.next(Decoder::readString),
                fields.next(Decoder::readString),
                fields.nextTime(),
                requireNonNullElse(fields.next(EventBinary::readTexts), List.of()),
                fields.next(Decoder::readString),
                fields.nextMap(Decoder::readInt),
                fields.next(Decoder::readString),
                fields.next(Decoder::readString));
    }

    private static List<String> readTexts(Decoder in) throws IOException {
        List<String> texts = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            texts.add(in.readString());
        }
        return List.copyOf(texts);
    }

    private interface Value<T> {
        T read(Decoder in) throws IOException;
    }

    private static final class Optionals {
        private final Decoder in;
        private int present;

        Optionals(Decoder in, int present) {
            this.in = in;
            this.present = present;
        }

        <T> @Nullable T next(Value<T> value) throws IOException {
            boolean there = (present & 1) != 0;
            present >>>= 1;
            return there ? value.read(in) : null;
        }

        @Nullable
        Instant nextTime() throws IOException {
            return next(from -> Instant.ofEpochMilli(from.readLong()));
        }

        <T> Map<String, T> nextMap(Value<T> value) throws IOException {
            Integer size = next(Decoder::readInt);
            if (size == null) {
                return Map.of();
            }
            Map<String, T> map = new TreeMap<>();
            for (int i = 0; i < size; i++) {
                map.put(in.readString(), value.read(in));
            }
            return Collections.unmodifiableMap(map);
        }
    }
}
