package dev.hasten.solver.expedite.internal.approximate;

/** The numbers that shape an {@link Outlook}. Each has a setting, tuned by simulation, at which 0 is the default. */
enum Dial {
    /** How far an activity's future is taken to be done fast, rather than cheaply. */
    HASTE(1),
    /** The periods within which chains that start now count as equally long, and how that grows with their length. */
    WIDTH(0.35),
    WIDTH_GROWTH(0.12),
    /** The same for chains that branch later. */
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
    /** Adds to that time, less 2. */
    LATE_MARGIN(2),
    LATE_WIDTH(1),
    /** The same for a fine.  */
    MISSED(1),
    MISSED_MARGIN(2),
    MISSED_WIDTH(1),
    /** Multiplies the fee of an upgrade that is bought now. */
    FEE(1),
    /** How far the {@link ChainCosts} take the place of the smooth estimate: see {@link #share}. */
    CHAINS(0),
    /** Multiplies them. */
    CHAIN_WEIGHT(1),
    /** The periods by which a chain may be shorter than the longest and still count in part. */
    CHAIN_REACH(4),
    /** The periods that they keep in hand, less 2. */
    CHAIN_MARGIN(2);

    /** The setting at which a share is whole. */
    static final double WHOLE = 3;

    private final double usual;

    Dial(double usual) {
        this.usual = usual;
    }

    /** The default settings, but for one dial. */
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

    /** Its value. Those that multiply a whole order's time turn more slowly. */
    @SuppressWarnings("EnumOrdinal") // Settings are stored in this order.
    double at(double[] settings) {
        return ordinal() >= settings.length
                ? usual
                : usual
                        * Soft.exp(settings[ordinal()]
                                * (this == SPENDING || this == LATE_STRETCH || this == FEE || this == CHAIN_MARGIN
                                        ? 0.2
                                        : 1));
    }
}
