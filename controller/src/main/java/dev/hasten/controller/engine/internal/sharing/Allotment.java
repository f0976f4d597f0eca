package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Packed;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Use;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * What a pool tells one of its orders.
 *
 * @param asked the number of the order's request that it goes by
 * @param serial its own number if the order must answer it, and else 0
 * @param granted all that the order may command from now on; null if that stays as it is
 * @param competition packed; empty if that stays as it is
 */
record Allotment(
        String pool,
        long asked,
        long serial,
        @Nullable List<Use> granted,
        List<Use> waitsFor,
        List<String> wentFirst,
        Packed competition) {
    Event toEvent(String order, long time) {
        return Event.sharing(
                Instant.ofEpochMilli(time), order, null, Packed.of(this::write).text());
    }

    static Allotment of(Event event) {
        return Packed.parse(requireNonNull(event.payload()))
                .unpack(in -> new Allotment(
                        in.readString(),
                        in.readLong(),
                        in.readLong(),
                        in.readBoolean() ? Uses.read(in) : null,
                        Uses.read(in),
                        Stored.readAll(in, in::readString),
                        Packed.read(in)));
    }

    private void write(Encoder out) throws IOException {
        out.writeString(pool);
        out.writeLong(asked);
        out.writeLong(serial);
        out.writeBoolean(granted != null);
        if (granted != null) {
            Uses.write(granted, out);
        }
        Uses.write(waitsFor, out);
        Stored.writeAll(wentFirst, out, out::writeString);
        competition.write(out);
    }
}
