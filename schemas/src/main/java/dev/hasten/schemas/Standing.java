package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How an order stands against its due time. */
public enum Standing {
    ON_TRACK,
    /** It is likely to end late unless something is done. */
    AT_RISK,
    /** Its due time has passed, or it ended after that. */
    LATE;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
