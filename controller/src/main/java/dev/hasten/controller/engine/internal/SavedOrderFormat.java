package dev.hasten.controller.engine.internal;

import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.tracking.DroppedReadings;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.Share;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Standing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * An order's stored bytes: the format version, its wake-up time, and then the rest in Avro's binary encoding.
 *
 * <p>Formats 1 and 2 hold only the events. Format 3 ends with the {@link Facts} that follow from them, and may leave
 * its older events to an {@link ArchivedEvents}.
 */
public final class SavedOrderFormat {
    /** The format that this version writes, and the newest that it reads. */
    public static final int FORMAT = 3;

    private static final List<Phase> PHASES = List.of(Phase.OPEN, Phase.FINISHED, Phase.CANCELLED);

    private static final List<Standing> STANDINGS = List.of(Standing.ON_TRACK, Standing.AT_RISK, Standing.LATE);

    private static final List<SentCommand.Kind> KINDS = List.of(SentCommand.Kind.values());

    private SavedOrderFormat() {}

    /** The bytes of an order, with all its events. */
    public static byte[] encode(SavedOrder order) {
        return encodeEntry(PagedOrders.withLedger(order, order.ledger().whole()));
    }

    /** The bytes of an order's entry, which leave out its archived events. */
    static byte[] encodeEntry(SavedOrder order) {
        Ledger ledger = order.ledger();
        Pool pool = order.pool();
        return Stored.bytes(out -> {
            out.writeInt(FORMAT);
            out.writeLong(order.wakeUp());
            Stored.writeOptional(order.policy(), out);
            out.writeLong(order.clock());
            out.writeLong(order.heard());
            out.writeInt(ledger.archive().pages());
            out.writeInt(ledger.archive().size());
            ledger.recent().write(out);
            writeBesideEvents(ledger, out);
            write(order.reviews(), out);
            write(order.published(), out);
            out.writeBoolean(pool != null);
            if (pool != null) {
                PoolFormat.write(pool, out);
            }
            order.sharing().write(out);
            out.writeInt(Facts.VERSION);
            out.writeLong(ledger.mostBytes());
            ledger.read().write(out);
        });
    }

    /** Reads what {@link #encode} wrote. */
    public static SavedOrder decode(String key, byte[] bytes) {
        return decode(key, bytes, ArchivedEvents.NONE.store());
    }

    /** Reads an entry, given the store of its archive. */
    static SavedOrder decode(String key, byte[] bytes, Function<String, byte @Nullable []> store) {
        try {
            BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, null);
            int format = readFormat(in);
            long wakeUp = in.readLong();
            String policy = Stored.readOptional(in);
            long clock = in.readLong();
            long heard = in.readLong();
            boolean paged = format >= 3;
            ArchivedEvents archive =
                    paged ? new ArchivedEvents(in.readInt(), in.readInt(), store) : ArchivedEvents.NONE;
            FactPage recent = paged ? FactPage.read(in) : FactPage.of(Stored.readAll(in, () -> Stored.readFact(in)));
            List<DroppedReadings> dropped = readDropped(in);
            List<Ledger.Waiting> waiting = readWaiting(in);
            Reviews reviews = new Reviews(in.readLong(), in.readLong(), in.readLong(), Stored.readOptional(in));
            Published published = readPublished(in, format);
            boolean isPool = paged ? in.readBoolean() : !in.isEnd();
            Pool pool = isPool ? PoolFormat.read(in) : null;
            PackedBytes sharing = paged ? PackedBytes.read(in) : PackedBytes.EMPTY;
            Ledger ledger;
            if (paged && in.readInt() == Facts.VERSION) {
                long mostBytes = in.readLong();
                ledger = new Ledger(archive, recent, Facts.read(in, dropped), waiting, mostBytes);
            } else {
                ledger = Ledger.of(Ledger.EMPTY.laidOut(archive, recent).facts(), dropped, waiting)
                        .laidOut(archive, recent);
            }
            return new SavedOrder(key, policy, clock, heard, wakeUp, ledger, reviews, published, pool, sharing);
        } catch (IOException e) {
            throw new UncheckedIOException("The saved state of " + key + " is damaged.", e);
        }
    }

    /** What an entry starts with. */
    public record Heading(long wakeUp, @Nullable String policy) {}

    /** Reads only the start of an entry. */
    public static Heading heading(byte[] bytes) {
        try {
            BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, null);
            readFormat(in);
            return new Heading(in.readLong(), Stored.readOptional(in));
        } catch (IOException e) {
            throw new UncheckedIOException("The saved state of an order is damaged.", e);
        }
    }

    private static int readFormat(Decoder in) throws IOException {
        int format = in.readInt();
        if (format > FORMAT) {
            throw new IllegalStateException("The saved orders have format " + format + ", and this version reads up to "
                    + FORMAT + ". Upgrade Hasten.");
        }
        return format;
    }

    static void writeBesideEvents(Ledger ledger, Encoder out) throws IOException {
        Stored.writeAll(ledger.read().dropped(), out, dropped -> {
            out.writeString(dropped.activity());
            out.writeLong(dropped.since());
            out.writeLong(dropped.latest());
            out.writeDouble(dropped.greatest().done());
            out.writeDouble(dropped.greatest().of());
        });
        Stored.writeAll(ledger.waiting(), out, wait -> {
            out.writeString(wait.id());
            out.writeString(wait.origin().place());
            out.writeBytes(wait.origin().bytes());
            out.writeLong(wait.since());
        });
    }

    private static List<DroppedReadings> readDropped(Decoder in) throws IOException {
        return Stored.readAll(
                in,
                () -> new DroppedReadings(
                        in.readString(), in.readLong(), in.readLong(), new Share(in.readDouble(), in.readDouble())));
    }

    private static List<Ledger.Waiting> readWaiting(Decoder in) throws IOException {
        return Stored.readAll(
                in,
                () -> new Ledger.Waiting(
                        in.readString(),
                        new Origin(in.readString(), in.readBytes(null).array()),
                        in.readLong()));
    }

    private static void write(Reviews reviews, Encoder out) throws IOException {
        out.writeLong(reviews.last());
        out.writeLong(reviews.notBefore());
        out.writeLong(reviews.notAfter());
        Stored.writeOptional(reviews.cause(), out);
    }

    private static void write(Published published, Encoder out) throws IOException {
        out.writeLong(published.sequence());
        out.writeInt(PHASES.indexOf(published.phase()));
        Stored.writeTexts(published.plan(), out);
        Stored.writeTexts(published.flags(), out);
        Stored.writeAll(published.commands(), out, sent -> {
            out.writeLong(sent.time());
            out.writeString(sent.activity());
            out.writeString(sent.action());
            out.writeInt(KINDS.indexOf(sent.kind()));
            if (sent.kind() != SentCommand.Kind.WORK) {
                out.writeLong(sent.booked());
                out.writeDouble(sent.paid());
            }
        });
        out.writeLong(published.status());
        out.writeInt(published.standing() == null ? -1 : STANDINGS.indexOf(published.standing()));
        Stored.writeAll(published.chases().entrySet(), out, chase -> {
            out.writeString(chase.getKey());
            out.writeLong(chase.getValue().since());
            out.writeLong(chase.getValue().last());
        });
        out.writeInt(published.declines());
        published.approvals().write(out);
        published.track().write(out);
        published.links().write(out);
    }

    private static Published readPublished(Decoder in, int format) throws IOException {
        return new Published(
                in.readLong(),
                PHASES.get(in.readInt()),
                Stored.readTexts(in),
                Stored.readTexts(in),
                Stored.readAll(in, () -> readSent(in, format)),
                in.readLong(),
                format < 3 ? null : readStanding(in),
                format < 3 ? Map.of() : readChases(in),
                format < 3 ? 0 : in.readInt(),
                format < 3 ? Approvals.NONE : Approvals.read(in),
                format < 3 ? TrackRecord.NONE : TrackRecord.read(in),
                format < 3 ? Links.NONE : Links.read(in));
    }

    private static @Nullable Standing readStanding(Decoder in) throws IOException {
        int index = in.readInt();
        return index < 0 ? null : STANDINGS.get(index);
    }

    private static Map<String, Chase> readChases(Decoder in) throws IOException {
        Map<String, Chase> chases = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            chases.put(in.readString(), new Chase(in.readLong(), in.readLong()));
        }
        return chases;
    }

    /** Format 1 has no bookings, and format 2 no purchases. */
    private static SentCommand readSent(Decoder in, int format) throws IOException {
        SentCommand sent = new SentCommand(in.readLong(), in.readString(), in.readString());
        SentCommand.Kind kind = SentCommand.Kind.WORK;
        if (format > 2) {
            kind = KINDS.get(in.readInt());
        } else if (format == 2 && in.readBoolean()) {
            kind = SentCommand.Kind.BOOKING;
        }
        return kind != SentCommand.Kind.WORK
                ? new SentCommand(sent.time(), sent.activity(), sent.action(), in.readLong(), in.readDouble(), kind)
                : sent;
    }
}
