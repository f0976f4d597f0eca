package dev.hasten.solver;

import java.time.Duration;

/**
 * How a model's periods relate to real time.
 *
 * @param period the unit of all times and rates
 * @param settle how long a review waits after its boundary, so that reports can arrive
 * @param silence how long measured work may go without a sign before it is flagged
 */
public record Timing(Duration period, Duration settle, Duration silence) {
    public Timing {
        ModelException.require(period.toMillis() > 0, "`period` must be above zero, such as `1d`.");
        ModelException.require(
                !settle.isNegative() && settle.compareTo(period) < 0, "`settle` must be shorter than the period.");
        ModelException.require(silence.toMillis() > 0, "`silence` must be above zero, such as `3d`.");
    }

    /** No settling time, and silence after three periods. */
    public static Timing of(Duration period) {
        return new Timing(period, Duration.ZERO, period.multipliedBy(3));
    }
}
