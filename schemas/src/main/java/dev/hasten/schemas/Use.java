package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Shared capacity that an order has, or waits for.
 *
 * @param order which one, in a pool's status
 * @param action the effort or the upgrade that takes the units
 * @param saving what it is expected to save in this period, if the pool has weighed that
 */
public record Use(
        @Nullable String order,
        String activity,
        String action,
        Map<String, Integer> units,
        Basis basis,
        @Nullable Double saving) {
    /** How an order comes to have units, or not to. */
    public enum Basis {
        /** A command in force takes them. */
        COMMANDED,
        /** They are kept for a proposal that waits for approval. */
        PROPOSED,
        /** Someone has reported an effort that takes them, whatever the advice. */
        REPORTED,
        /** An upgrade that takes them was bought less than a period ago. */
        BOUGHT,
        /** The order would use them, and does not have them. */
        WANTED;

        /** The word in a message. */
        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A use as its own order describes it, before the pool has worked out its saving. */
    public Use(String activity, String action, Map<String, Integer> units, Basis basis) {
        this(null, activity, action, units, basis, null);
    }

    /** Whether another is for the same action on the same activity. */
    public boolean sameWork(Use other) {
        return activity.equals(other.activity) && action.equals(other.action);
    }
}
