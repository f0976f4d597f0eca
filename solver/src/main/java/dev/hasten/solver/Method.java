package dev.hasten.solver;

import java.util.Locale;

/** How a policy is found. */
public enum Method {
    /** Exact where the tables fit and can be filled in about half a minute, and else approximate. */
    AUTO,
    EXACT,
    APPROXIMATE;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
