package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Use;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * A pool's message to one of its orders: what the order may use, and what it must wait for.
 *
 * @param asked the number of the order's request that this answers
 * @param serial the allotment's own number if the order must confirm it, and otherwise 0
 * @param granted all that the order may command from now on, or null if that does not change
 * @param wentFirst some of the orders that got the units for which this order waits
 * @param competition a packed {@code Competition} for later periods, or empty if that does not change
 */
record Allotment(
        String pool,
        long asked,
        long serial,
        @Nullable List<Use> granted,
        List<Use> waitsFor,
        List<String> wentFirst,
        PackedBytes competition) {
    Event toEvent(String order, long time) {
        return Event.sharing(
                Instant.ofEpochMilli(time),
                order,
                null,
                PackedBytes.of(this::write).text());
    }

    static Allotment of(Event event) {
        return PackedBytes.parse(requireNonNull(event.payload()))
                .unpack(in -> new Allotment(
                        in.readString(),
                        in.readLong(),
                        in.readLong(),
                        in.readBoolean() ? Uses.read(in) : null,
                        Uses.read(in),
                        Stored.readAll(in, in::readString),
                        PackedBytes.read(in)));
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
