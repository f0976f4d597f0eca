package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Where an order is in its life. */
public enum Phase {
    OPEN,
    FINISHED,
    CANCELLED;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
