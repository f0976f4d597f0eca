package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.tracking.Dropped;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.controller.tracking.Share;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventBinary;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Phase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** An order's stored bytes: the format version, its wake-up time, and then the rest in Avro's binary encoding. */
public final class SavedOrderFormat {
    /** The format that this version writes, and the newest that it reads. */
    public static final int FORMAT = 3;

    private static final List<Phase> PHASES = List.of(Phase.OPEN, Phase.FINISHED, Phase.CANCELLED);

    private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(512);

    private SavedOrderFormat() {}

    interface Writer<T> {
        void write(T item) throws IOException;
    }

    interface Reader<T> {
        T read() throws IOException;
    }

    /** The bytes of an order. */
    public static byte[] encode(SavedOrder order) {
        return bytes(out -> {
            out.writeInt(FORMAT);
            out.writeLong(order.wakeUp());
            out.writeString(requireNonNullElse(order.policy(), ""));
            out.writeLong(order.clock());
            out.writeLong(order.heard());
            write(order.ledger(), out);
            out.writeLong(order.reviews().last());
            out.writeLong(order.reviews().notBefore());
            out.writeLong(order.reviews().notAfter());
            out.writeString(requireNonNullElse(order.reviews().cause(), ""));
            write(order.published(), out);
            Pool pool = order.pool();
            if (pool != null) {
                PoolFormat.write(pool, out);
            }
        });
    }

    /** Reads what {@link #encode} wrote. */
    public static SavedOrder decode(String key, byte[] bytes) {
        try {
            BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, null);
            int format = readFormat(in);
            long wakeUp = in.readLong();
            return new SavedOrder(
                    key,
                    optional(in),
                    in.readLong(),
                    in.readLong(),
                    wakeUp,
                    readLedger(in),
                    new Reviews(in.readLong(), in.readLong(), in.readLong(), optional(in)),
                    readPublished(in, format),
                    in.isEnd() ? null : PoolFormat.read(in));
        } catch (IOException e) {
            throw new UncheckedIOException("The saved state of " + key + " is damaged.", e);
        }
    }

    /** Reads only the wake-up time. */
    public static long wakeUpOf(byte[] bytes) {
        try {
            BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, null);
            readFormat(in);
            return in.readLong();
        } catch (IOException e) {
            throw new UncheckedIOException("The saved state of an order is damaged.", e);
        }
    }

    /** Whether a ledger takes at most so many bytes. Most are so far below that a glance will do. */
    static boolean fits(Ledger ledger, int limit) {
        return (ledger.mostBytes() <= limit / 2 && ledger.waiting().size() <= 2)
                || bytes(out -> write(ledger, out)).length <= limit;
    }

    /** No less than an event takes. */
    static long mostBytes(Event event) {
        long characters = length(event.id())
                + length(event.order())
                + length(event.activity())
                + length(event.effort())
                + length(event.model())
                + length(event.retracts())
                + length(event.pool())
                + length(event.orderType())
                + length(event.state());
        for (Map.Entry<String, String> label : event.labels().entrySet()) {
            characters += length(label.getKey()) + length(label.getValue());
        }
        for (String activity : event.planned().keySet()) {
            characters += length(activity) + 4;
        }
        return 74 + 3 * characters;
    }

    private static long length(@Nullable String text) {
        return text == null ? 0 : text.length() + 1;
    }

    private static byte[] bytes(Writer<Encoder> writer) {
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

    private static int readFormat(Decoder in) throws IOException {
        int format = in.readInt();
        if (format > FORMAT) {
            throw new IllegalStateException("The saved orders have format " + format + ", and this version reads up to "
                    + FORMAT + ". Upgrade Hasten.");
        }
        return format;
    }

    private static void write(Ledger ledger, Encoder out) throws IOException {
        writeAll(ledger.facts(), out, fact -> {
            EventBinary.write(fact.event(), out);
            out.writeLong(fact.event().time().toEpochMilli() - fact.time());
        });
        writeAll(ledger.dropped(), out, dropped -> {
            out.writeString(dropped.activity());
            out.writeLong(dropped.since());
            out.writeLong(dropped.latest());
            out.writeDouble(dropped.greatest().done());
            out.writeDouble(dropped.greatest().of());
        });
        writeAll(ledger.waiting(), out, wait -> {
            out.writeString(wait.id());
            out.writeString(wait.origin().place());
            out.writeBytes(wait.origin().bytes());
            out.writeLong(wait.since());
        });
    }

    private static Ledger readLedger(Decoder in) throws IOException {
        return new Ledger(
                readAll(in, () -> {
                    Event event = EventBinary.read(in);
                    return new Fact(event, event.time().toEpochMilli() - in.readLong());
                }),
                readAll(
                        in,
                        () -> new Dropped(
                                in.readString(),
                                in.readLong(),
                                in.readLong(),
                                new Share(in.readDouble(), in.readDouble()))),
                readAll(
                        in,
                        () -> new Ledger.Waiting(
                                in.readString(),
                                new Origin(in.readString(), in.readBytes(null).array()),
                                in.readLong())));
    }

    private static void write(Published published, Encoder out) throws IOException {
        out.writeLong(published.sequence());
        out.writeInt(PHASES.indexOf(published.phase()));
        for (Map<String, String> map : List.of(published.plan(), published.flags())) {
            writeAll(map.entrySet(), out, entry -> {
                out.writeString(entry.getKey());
                out.writeString(entry.getValue());
            });
        }
        writeAll(published.commands(), out, sent -> {
            out.writeLong(sent.time());
            out.writeString(sent.activity());
            out.writeString(sent.action());
            out.writeBoolean(sent.isBooking());
            if (sent.isBooking()) {
                out.writeLong(sent.booked());
                out.writeDouble(sent.paid());
            }
        });
        out.writeLong(published.status());
    }

    private static Published readPublished(Decoder in, int format) throws IOException {
        return new Published(
                in.readLong(),
                PHASES.get(in.readInt()),
                readMap(in),
                readMap(in),
                readAll(in, () -> readSent(in, format)),
                in.readLong());
    }

    /** Format 1 has no bookings. */
    private static Sent readSent(Decoder in, int format) throws IOException {
        Sent sent = new Sent(in.readLong(), in.readString(), in.readString());
        return format > 1 && in.readBoolean()
                ? new Sent(sent.time(), sent.activity(), sent.action(), in.readLong(), in.readDouble())
                : sent;
    }

    private static Map<String, String> readMap(Decoder in) throws IOException {
        Map<String, String> map = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            map.put(in.readString(), in.readString());
        }
        return map;
    }

    static @Nullable String optional(Decoder in) throws IOException {
        String text = in.readString();
        return text.isEmpty() ? null : text;
    }

    static <T> void writeAll(Collection<T> items, Encoder out, Writer<T> writer) throws IOException {
        out.writeInt(items.size());
        for (T item : items) {
            writer.write(item);
        }
    }

    static <T> List<T> readAll(Decoder in, Reader<T> reader) throws IOException {
        List<T> items = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            items.add(reader.read());
        }
        return items;
    }
}
