package dev.hasten.ingest.mapping;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When a message reached us, which stands in for the time of an event that gives none.
 *
 * @param earliest if it may have waited on the way: the earliest that it can have been sent
 * @param retained whether it is the broker's stored copy of its topic's last message
 */
public record Arrival(String time, @Nullable Instant earliest, boolean retained) {
    /** The arrival of a message that came as soon as it was sent. */
    public static Arrival prompt(String time) {
        return new Arrival(time, null, false);
    }

    /** The arrival of a retained message, which may be of any age. */
    public static Arrival ofRetained(String time) {
        return new Arrival(time, Instant.EPOCH, true);
    }

    void stamp(ObjectNode fields) {
        fields.put("time", time);
        if (earliest != null) {
            fields.put("guessedSince", earliest.toString()).put("retained", retained);
        }
    }
}
