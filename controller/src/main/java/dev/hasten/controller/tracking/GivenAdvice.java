package dev.hasten.controller.tracking;

/**
 * One piece of advice to depart from the usual effort, with how the order stood when the advice was given.
 *
 * @param commanded false if the action was only proposed, or was advised in shadow
 * @param unaidedCost the cost that was expected from then on at the usual effort, or NaN if that was not known
 * @param unaidedLateChance the late chance at the usual effort, or NaN if that was not known
 * @param terms a hash of the due time and the prices on which that cost rested
 */
public record GivenAdvice(
        long time,
        String activity,
        String action,
        boolean commanded,
        double unaidedCost,
        double unaidedLateChance,
        int terms) {}
