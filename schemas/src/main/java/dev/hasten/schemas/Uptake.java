package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What became of the advice to depart from the usual effort. */
public enum Uptake {
    /** There was no such advice. */
    NONE,
    /** Events say that all of it was applied. */
    FOLLOWED,
    /** It was commanded, and no event says whether it was applied. */
    ASSUMED,
    PARTLY,
    /** It was declined, never approved, never confirmed, or given in shadow. */
    IGNORED;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
