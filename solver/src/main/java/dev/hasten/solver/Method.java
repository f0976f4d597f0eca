package dev.hasten.solver;

import java.util.Locale;

/** How a policy is found. */
public enum Method {
    /** Exact where that fits. */
    AUTO,
    EXACT,
    APPROXIMATE;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
