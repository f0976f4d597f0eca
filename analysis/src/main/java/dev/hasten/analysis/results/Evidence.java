package dev.hasten.analysis.results;

/** Tells a real difference in late orders from bad luck. */
public final class Evidence {
    /** The standard deviations by which a count must pass what is expected of it. */
    static final double DEVIATIONS = 3;

    private static final int LEAST_LATE = 5;

    private Evidence() {}

    /** Whether so many late orders are clearly more than a share of them all would be. */
    public static boolean isClearlyMore(long late, long orders, double share) {
        double excess = (double) late - share * (double) orders;
        return late >= LEAST_LATE && excess > DEVIATIONS * Math.sqrt((double) orders * share * (1 - share));
    }
}
