package dev.hasten.controller.tracking;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventBinary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** The building blocks of an order's stored bytes, on Avro's binary encoding. */
public final class Stored {
    private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(512);

    private Stored() {}

    /** Writes one item. */
    public interface Writer<T> {
        void write(T item) throws IOException;
    }

    /** Reads one item. */
    public interface Reader<T> {
        T read() throws IOException;
    }

    /** The bytes that a writer puts out. */
    public static byte[] bytes(Writer<Encoder> writer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(0);
        try {
            Encoder out = ENCODERS.binaryEncoder(bytes, null);
            writer.write(out);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static <T> void writeAll(Collection<T> items, Encoder out, Writer<T> writer) throws IOException {
        out.writeInt(items.size());
        for (T item : items) {
            writer.write(item);
        }
    }

    public static <T> List<T> readAll(Decoder in, Reader<T> reader) throws IOException {
        List<T> items = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            items.add(reader.read());
        }
        return items;
    }

    public static void writeTexts(Map<String, String> map, Encoder out) throws IOException {
        writeAll(map.entrySet(), out, entry -> {
            out.writeString(entry.getKey());
            out.writeString(entry.getValue());
        });
    }

    /** Reads a map, in the order that it was written. */
    public static Map<String, String> readTexts(Decoder in) throws IOException {
        int size = in.readInt();
        Map<String, String> map = size == 0 ? Map.of() : new LinkedHashMap<>();
        for (int i = 0; i < size; i++) {
            map.put(in.readString(), in.readString());
        }
        return map;
    }

    /** Writes a text that is missing, or else not empty. */
    public static void writeOptional(@Nullable String text, Encoder out) throws IOException {
        out.writeString(requireNonNullElse(text, ""));
    }

    public static @Nullable String readOptional(Decoder in) throws IOException {
        String text = in.readString();
        return text.isEmpty() ? null : text;
    }

    /** Writes a time that may be {@link Fact#NEVER}, which then takes one byte and not ten. */
    static void writeTime(long time, Encoder out) throws IOException {
        // Zero stands for NEVER, so the times from zero up move up by one.
        long shifted = time >= 0 ? time + 1 : time;
        out.writeLong(time == Fact.NEVER ? 0 : shifted);
    }

    static long readTime(Decoder in) throws IOException {
        long stored = in.readLong();
        if (stored == 0) {
            return Fact.NEVER;
        }
        return stored > 0 ? stored - 1 : stored;
    }

    public static void writeFact(Fact fact, Encoder out) throws IOException {
        EventBinary.write(fact.event(), out);
        out.writeLong(fact.event().time().toEpochMilli() - fact.time());
    }

    public static Fact readFact(Decoder in) throws IOException {
        Event event = EventBinary.read(in);
        return new Fact(event, event.time().toEpochMilli() - in.readLong());
    }
}
