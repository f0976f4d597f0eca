package dev.hasten.ingest.planner;

/**
 * A link between two tasks, by their keys.
 *
 * @param type {@code FS}, {@code SS}, {@code FF} or {@code SF}: from the finish or start of one to that of the other
 */
record Link(String from, String to, String type, double lag, Unit unit) {
    /** What a lag counts. */
    enum Unit {
        WORKING_DAYS,
        ELAPSED_DAYS,
        PERCENT
    }

    Link(String from, String to, String type, double lag) {
        this(from, to, type, lag, Unit.WORKING_DAYS);
    }
}
