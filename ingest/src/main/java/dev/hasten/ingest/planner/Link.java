package dev.hasten.ingest.planner;

import org.jspecify.annotations.Nullable;

/**
 * A link between two tasks, by their keys.
 *
 * @param type {@code FS}, {@code SS}, {@code FF} or {@code SF}: from the finish or start of one to that of the other
 * @param hours its lag, which is a lead if it is below zero
 * @param calendar on which the lag counts; null for the schedule's
 */
record Link(
        String from,
        String to,
        String type,
        double hours,
        @Nullable Shifts calendar) {
    /** From finish to start, with no lag. */
    Link(String from, String to) {
        this(from, to, "FS", 0, null);
    }

    boolean isFromStart() {
        return type.charAt(0) == 'S';
    }

    boolean isToFinish() {
        return type.charAt(1) == 'F';
    }
}
