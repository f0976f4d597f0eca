package dev.hasten.solver.expedite.internal.approximate;

/**
 * The parameters of a {@link CostEstimate}, with their default values. Simulation tunes a <i>setting</i> for each. The
 * setting 0 gives the default, and higher settings give greater values.
 */
enum TunedParameter {
    /** How far the rest of an activity is assumed to be done fast rather than cheaply. */
    HASTE(1),
    /** The periods within which chains that start now count as equally long, and how that grows with their length. */
    WIDTH(0.35),
    WIDTH_GROWTH(0.12),
    /** The periods within which chains that branch off later count as equally long. */
    BRANCH_WIDTH(0.6),
    /** How much an activity's variance adds to its time. */
    RISK(0.1),
    /** Multiplies the cost of waiting. */
    WAITING(1),
    /** Multiplies the periods needed to spend the remaining work at the budget. */
    SPENDING(1.1),
    SPENDING_WIDTH(2),
    /** Multiplies the cost of lateness, and the time that is held against the due date. */
    LATE(1),
    LATE_STRETCH(1),
    /** The periods added to the time that is held against the due date. The value is 2 more than that margin. */
    LATE_MARGIN(2),
    LATE_WIDTH(1),
    /** Multiplies the fine. The next two are its margin and width, as for lateness. */
    MISSED(1),
    MISSED_MARGIN(2),
    MISSED_WIDTH(1),
    /** Multiplies the fee of an upgrade that is bought now. */
    FEE(1),
    /** How far the {@link ChainCosts} take the place of the smooth estimate: see {@link #share}. */
    CHAINS(0),
    /** Multiplies the chain costs. */
    CHAIN_WEIGHT(1),
    /** The periods by which a chain may be shorter than the longest and still count in part. */
    CHAIN_REACH(4),
    /** The periods that the chain costs keep in hand. The value is 2 more than that margin. */
    CHAIN_MARGIN(2);

    /** The setting at which {@link #share} reaches 1. */
    static final double WHOLE = 3;

    private final double usual;

    TunedParameter(double usual) {
        this.usual = usual;
    }

    /** The default settings, but with a given setting for this parameter. */
    @SuppressWarnings("EnumOrdinal") // Settings are stored in this order.
    double[] settings(double own) {
        double[] settings = new double[values().length];
        settings[ordinal()] = own;
        return settings;
    }

    /** Some settings, with this one at its default. */
    @SuppressWarnings("EnumOrdinal")
    double[] reset(double[] settings) {
        double[] others = settings.clone();
        others[ordinal()] = 0;
        return others;
    }

    /** Its value as a share, from none at the default setting up to all. */
    @SuppressWarnings("EnumOrdinal")
    double share(double[] settings) {
        return ordinal() >= settings.length ? 0 : Math.max(0, Math.min(1, settings[ordinal()] / WHOLE));
    }

    /** Its value under some settings: the default times e to the power of its setting. */
    @SuppressWarnings("EnumOrdinal") // Settings are stored in this order.
    double at(double[] settings) {
        if (ordinal() >= settings.length) {
            return usual;
        }
        return usual * SmoothMath.exp(settings[ordinal()] * (isSensitive() ? 0.2 : 1));
    }

    /** Whether a small change has a large effect, so that its setting should count for less. */
    private boolean isSensitive() {
        return this == SPENDING || this == LATE_STRETCH || this == FEE || this == CHAIN_MARGIN;
    }
}
