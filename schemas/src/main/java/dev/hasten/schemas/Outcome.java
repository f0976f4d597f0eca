package dev.hasten.schemas;

import org.jspecify.annotations.Nullable;

/**
 * The forecasts that an order was given, and what came of it. Only a finished order of a kind with efforts has the last
 * four fields.
 *
 * @param lateChance the late chance in the order's first decision
 * @param unaidedLateChance the late chance at the usual effort, in the same decision
 * @param lateChanceWhenAdvised the unaided late chance at the time when something other than the usual effort was first
 *     advised
 * @param spend what was spent on fees, and on efforts beyond the cost of the usual ones
 * @param estimatedSaving what going on as usual was expected to cost when advice was first followed, less what the
 *     order then did cost. Null if no advice was followed, or if the due time or the prices changed afterwards.
 */
public record Outcome(
        @Nullable Double lateChance,
        @Nullable Double unaidedLateChance,
        @Nullable Uptake advice,
        @Nullable Double lateChanceWhenAdvised,
        @Nullable Double spend,
        @Nullable Double estimatedSaving) {}
