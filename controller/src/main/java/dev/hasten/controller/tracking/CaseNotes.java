package dev.hasten.controller.tracking;

import dev.hasten.schemas.Event;
import java.io.IOException;
import java.time.Instant;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * Who looks after an order, and whether it is snoozed, according to its {@code noted} events.
 *
 * @param snoozed when the latest snooze was set, or {@link Fact#NEVER}
 * @param snoozeUntil when that snooze ends, or {@link Fact#NEVER}
 */
public record CaseNotes(@Nullable String owner, long snoozed, long snoozeUntil) {
    static final CaseNotes NONE = new CaseNotes(null, Fact.NEVER, Fact.NEVER);

    /** Applies a newer note. What the note leaves out stays as it is. */
    CaseNotes with(Fact note) {
        String named = note.event().owner();
        String next = named == null ? owner : named;
        Instant until = note.event().snoozeUntil();
        return new CaseNotes(
                Event.NOBODY.equals(next) ? null : next,
                until == null ? snoozed : note.time(),
                until == null ? snoozeUntil : until.toEpochMilli());
    }

    void write(Encoder out) throws IOException {
        Stored.writeOptional(owner, out);
        Stored.writeTime(snoozed, out);
        Stored.writeTime(snoozeUntil, out);
    }

    static CaseNotes read(Decoder in) throws IOException {
        return new CaseNotes(Stored.readOptional(in), Stored.readTime(in), Stored.readTime(in));
    }
}
