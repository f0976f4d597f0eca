package dev.hasten.controller.tracking;

import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * A share of an activity, from 0 to 1. It keeps the two numbers that were reported, so that rounding cannot turn 15 of
 * 22 units into 14.
 */
public record Share(double done, double of) implements Comparable<Share> {
    public static final Share NONE = new Share(0, 1);
    public static final Share ALL = new Share(1, 1);

    /** Below this, products of whole numbers are exact in a long. */
    private static final double SMALL = 1e9;

    /** So much of a total; more than all of it is all. */
    public static Share of(double done, double of) {
        if (done >= of) {
            return ALL;
        }
        return done == 0 ? NONE : new Share(done, of);
    }

    public boolean isAll() {
        return done >= of;
    }

    public boolean isNone() {
        return done == 0;
    }

    /** floor(length × share), exactly. */
    public int unitsOf(int length) {
        if (isWhole()) {
            return (int) (length * (long) done / (long) of);
        }
        return BigDecimal.valueOf(done)
                .multiply(BigDecimal.valueOf(length))
                .divide(BigDecimal.valueOf(of), 0, RoundingMode.FLOOR)
                .intValue();
    }

    @Override
    public int compareTo(Share other) {
        double difference = done / of - other.done / other.of;
        if (Math.abs(difference) > 1e-12) {
            return difference > 0 ? 1 : -1;
        }
        if (isWhole() && other.isWhole()) {
            return Long.compare(Math.round(done) * Math.round(other.of), Math.round(other.done) * Math.round(of));
        }
        return BigDecimal.valueOf(done)
                .multiply(BigDecimal.valueOf(other.of))
                .compareTo(BigDecimal.valueOf(other.done).multiply(BigDecimal.valueOf(of)));
    }

    private boolean isWhole() {
        return of < SMALL && done == Math.rint(done) && of == Math.rint(of);
    }
}
