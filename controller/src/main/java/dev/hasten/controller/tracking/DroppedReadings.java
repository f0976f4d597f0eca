package dev.hasten.controller.tracking;

/**
 * A summary of an activity's readings that were dropped to keep its order small.
 *
 * @param since the time of the rework that those readings followed, or {@link Fact#NEVER}
 * @param latest the time of the newest of those readings
 */
public record DroppedReadings(String activity, long since, long latest, Share greatest) {}
