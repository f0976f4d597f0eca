package dev.hasten.solver;

import java.util.List;

/** A model that makes no sense or cannot be solved. The message gives the cause and the remedy. */
public final class ModelException extends IllegalArgumentException {
    private final List<String> activities;

    public ModelException(String message) {
        this(message, List.of());
    }

    public ModelException(String message, List<String> activities) {
        super(message);
        this.activities = List.copyOf(activities);
    }

    /** The ids of the activities at fault, such as those of a loop; empty if it is the model as a whole. */
    public List<String> activities() {
        return activities;
    }

    /** Throws unless the condition holds. */
    public static void require(boolean condition, String message) {
        if (!condition) {
            throw new ModelException(message);
        }
    }
}
