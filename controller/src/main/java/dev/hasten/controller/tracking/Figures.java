package dev.hasten.controller.tracking;

import java.util.LinkedHashMap;
import java.util.Map;

/** Collects a decision's figures, without the digits that are only rounding. One that is not known is left out. */
public final class Figures {
    private final Map<String, Double> figures = new LinkedHashMap<>();

    /** Adds a figure that was worked out in double precision. */
    public Figures exact(String name, double value) {
        return put(name, round(value, 10));
    }

    /** Adds a figure that was stored in single precision. */
    public Figures rough(String name, double value) {
        return put(name, round(value, 7));
    }

    /** Adds a probability. */
    public Figures chance(String name, double value) {
        return put(name, Math.rint(value * 1e7) / 1e7);
    }

    /** Adds the two chances of ending late, if the order has a due time. */
    public Figures lateChances(Deadline deadline, double advised, double unaided) {
        return deadline.due() == null ? this : chance("lateChance", advised).chance("unaidedLateChance", unaided);
    }

    /** Adds the two chances of ending late for an order that has ended. Both are then 1 or 0. */
    public Figures endedLate(Deadline deadline, long ended) {
        double late = deadline.isPassedAt(ended) ? 1 : 0;
        return lateChances(deadline, late, late);
    }

    /** The figures, in the order that they were added. */
    public Map<String, Double> byName() {
        return figures;
    }

    /** A number to so many significant digits. */
    public static double round(double value, int digits) {
        double scale = 1;
        for (int i = 1; i < digits; i++) {
            scale *= 10;
        }
        double least = scale;
        while (Math.abs(value) * scale >= 10 * least && scale > 1) {
            scale /= 10;
        }
        while (Math.abs(value) * scale < least && scale < 1e18) {
            scale *= 10;
        }
        return Math.rint(value * scale) / scale + 0.0;
    }

    private Figures put(String name, double value) {
        if (Double.isFinite(value)) {
            figures.put(name, value);
        }
        return this;
    }
}
