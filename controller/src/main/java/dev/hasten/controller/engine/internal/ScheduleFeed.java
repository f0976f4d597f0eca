package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.solver.Sequencing;
import dev.hasten.solver.Timing;
import java.time.DateTimeException;
import java.time.Instant;

/**
 * When an order is looked at whose events come from a planner's schedule. They come in batches: first all of its past,
 * and then an update's hundreds at a time. Half a batch describes no state that the project was ever in.
 */
final class ScheduleFeed {
    /** Live, a batch is over after so many quiet milliseconds. */
    private static final long QUIET = 1_000;

    private ScheduleFeed() {}

    /** Whether the orders of a model are fed so. */
    static boolean feeds(Timing timing) {
        return !timing.sequencing().assumeFinished();
    }

    /** When a batch is over if no further event comes. */
    static long endOfBatch(long now, boolean live) {
        return live ? now + QUIET : now;
    }

    /**
     * Puts the first review of a replayed order at its data date. Advice on the time before that would count as
     * followed.
     */
    static Reviews held(Reviews reviews, Facts facts, Timing timing, boolean live) {
        String dataDate = live || reviews.begun() || !feeds(timing)
                ? null
                : facts.labels().get(Sequencing.DATA_DATE);
        if (dataDate == null) {
            return reviews;
        }
        try {
            return new Reviews(
                    reviews.last(), Instant.parse(dataDate).toEpochMilli(), reviews.notAfter(), reviews.cause());
        } catch (DateTimeException | ArithmeticException e) {
            // Anyone may use the label for something else.
            return reviews;
        }
    }
}
