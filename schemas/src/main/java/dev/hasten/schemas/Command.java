package dev.hasten.schemas;

/**
 * Something to do from now on.
 *
 * @param action an effort's name, or {@link #CHASE}
 */
public record Command(String activity, String action) {
    /** Find out what is happening: the activity has been flagged. */
    public static final String CHASE = "chase";
}
