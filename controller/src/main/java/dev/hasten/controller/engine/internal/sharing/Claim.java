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
 * An order's message to its pool: what the order has now, and perhaps a new request.
 *
 * @param policy the id of the order's policy, or null if the order needs nothing more and leaves the pool
 * @param asked how many requests the order has made
 * @param answered the serial number of the last allotment that the order has acted on
 * @param has all the capacity that the order has now
 * @param waits whether the order still wants what it was last refused
 */
record Claim(
        String order,
        @Nullable String policy,
        long asked,
        long answered,
        List<Use> has,
        boolean waits,
        @Nullable Request request) {
    Event toEvent(String pool, long time) {
        return Event.sharing(
                Instant.ofEpochMilli(time),
                "",
                pool,
                PackedBytes.of(this::write).text());
    }

    static Claim of(Event event) {
        return PackedBytes.parse(requireNonNull(event.payload()))
                .unpack(in -> new Claim(
                        in.readString(),
                        Stored.readOptional(in),
                        in.readLong(),
                        in.readLong(),
                        Uses.read(in),
                        in.readBoolean(),
                        in.readBoolean() ? Request.read(in) : null));
    }

    private void write(Encoder out) throws IOException {
        out.writeString(order);
        Stored.writeOptional(policy, out);
        out.writeLong(asked);
        out.writeLong(answered);
        Uses.write(has, out);
        out.writeBoolean(waits);
        out.writeBoolean(request != null);
        if (request != null) {
            request.write(out);
        }
    }
}
