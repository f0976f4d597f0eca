package dev.hasten.schemas;

import org.jspecify.annotations.Nullable;

/**
 * Something to do from now on.
 *
 * @param action such as an effort's name, {@code start} or {@link #CHASE}
 * @param order which of a pool's orders it is for
 * @param resource what is to do the work, in a pool that shares several
 */
public record Command(
        String activity,
        String action,
        @Nullable String order,
        @Nullable String resource) {
    /** Find out what is happening: the activity has been flagged. */
    public static final String CHASE = "chase";

    /** A command for the decision's own order. */
    public Command(String activity, String action) {
        this(activity, action, null, null);
    }
}
