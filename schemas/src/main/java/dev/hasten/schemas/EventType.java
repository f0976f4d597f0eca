package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What an event says. */
public enum EventType {
    OPENED,
    CHANGED,
    STARTED,
    PROGRESS,
    COMPLETED,
    REWORKED,
    SKIPPED,
    EFFORT,
    DECLINED,
    CANCELLED,
    RETRACTED,
    OBSERVED,
    ESTIMATED,
    APPROVED,
    NOTED,
    LINKED,
    UNLINKED,
    CAPACITY,
    SHARING;

    private final String word = name().toLowerCase(Locale.ROOT);

    /** The word in an event's {@code type} field. */
    @JsonValue
    @Override
    public String toString() {
        return word;
    }
}
