package dev.hasten.controller.tracking;

/**
 * One piece of advice to depart from the usual effort, with how the order stood when it was given.
 *
 * @param commanded false if it was only proposed, or given in shadow
 * @param unaidedCost expected from then on at the usual effort; NaN if it was not known, like {@code unaidedLateChance}
 * @param terms a hash of the due time and the prices at which that cost held
 */
public record Advised(
        long time,
        String activity,
        String action,
        boolean commanded,
        double unaidedCost,
        double unaidedLateChance,
        int terms) {}
