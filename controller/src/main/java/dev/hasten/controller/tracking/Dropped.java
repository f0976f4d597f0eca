package dev.hasten.controller.tracking;

/**
 * What is remembered of readings that were dropped to keep an order small.
 *
 * @param since the time of the rework that they followed, or {@link Fact#NEVER}
 * @param latest the time of the newest of them
 */
public record Dropped(String activity, long since, long latest, Share greatest) {}
