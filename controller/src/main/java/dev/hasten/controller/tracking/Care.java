package dev.hasten.controller.tracking;

import dev.hasten.schemas.Event;
import java.io.IOException;
import java.time.Instant;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * What an order's notes say of who looks after it.
 *
 * @param snoozed when it was last put to rest, and {@code snoozeUntil} until when; both {@link Fact#NEVER} if it never
 *     was
 */
public record Care(@Nullable String owner, long snoozed, long snoozeUntil) {
    static final Care NONE = new Care(null, Fact.NEVER, Fact.NEVER);

    /** After a newer note. */
    Care with(Fact note) {
        String named = note.event().owner();
        String next = named == null ? owner : named;
        Instant until = note.event().snoozeUntil();
        return new Care(
                Event.NOBODY.equals(next) ? null : next,
                until == null ? snoozed : note.time(),
                until == null ? snoozeUntil : until.toEpochMilli());
    }

    void write(Encoder out) throws IOException {
        Stored.writeOptional(owner, out);
        Stored.writeTime(snoozed, out);
        Stored.writeTime(snoozeUntil, out);
    }

    static Care read(Decoder in) throws IOException {
        return new Care(Stored.readOptional(in), Stored.readTime(in), Stored.readTime(in));
    }
}
