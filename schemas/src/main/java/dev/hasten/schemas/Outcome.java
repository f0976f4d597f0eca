package dev.hasten.schemas;

import org.jspecify.annotations.Nullable;

/**
 * What was said of an order, and what came of it. Only a finished order of a kind with efforts has the last four.
 *
 * @param lateChance as its first decision gave it, like {@code unaidedLateChance}
 * @param lateChanceWhenAdvised the unaided one, when something other than the usual effort was first advised
 * @param spend on fees, and on efforts beyond the cost of the usual ones
 * @param estimatedSaving what going on as usual was expected to cost when advice was first followed, less what the
 *     order then did cost. Null if no advice was followed, or if its due time or its prices changed afterwards.
 */
public record Outcome(
        @Nullable Double lateChance,
        @Nullable Double unaidedLateChance,
        @Nullable Uptake advice,
        @Nullable Double lateChanceWhenAdvised,
        @Nullable Double spend,
        @Nullable Double estimatedSaving) {}
