package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.ExpediteModel;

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
    /** The same for a fine. These and the next are only tuned for a model with fines or upgrades. */
    MISSED(1),
    MISSED_MARGIN(2),
    MISSED_WIDTH(1),
    /** Multiplies the fee of an upgrade that is bought now. */
    FEE(1);

    private static final int WITHOUT_LUMP_SUMS = 12;

    private final double usual;

    Dial(double usual) {
        this.usual = usual;
    }

    /** How many are tuned for a model. */
    static int count(ExpediteModel model) {
        return model.hasLumpSums() ? values().length : WITHOUT_LUMP_SUMS;
    }

    /** Its value. Those that multiply a whole order's time turn more slowly. */
    @SuppressWarnings("EnumOrdinal") // Settings are stored in this order.
    double at(double[] settings) {
        return ordinal() >= settings.length
                ? usual
                : usual
                        * Soft.exp(settings[ordinal()]
                                * (this == SPENDING || this == LATE_STRETCH || this == FEE ? 0.2 : 1));
    }
}
