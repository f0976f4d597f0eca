package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.MoveCost;

/**
 * The planner's estimate of what it will cost if a start misses its booking. Most of a miss is seen coming, and the
 * booking is then moved with notice, at a discount. The further ahead a start is, the larger that discount. The
 * constants and powers here were tuned on small generated projects and on PSPLIB's j30.
 */
final class Prices {
    /** Scales the distance at which half of a miss is seen coming. */
    private static final double MEMORY = 4;

    /** An early move gives up the chance to wait and see, so it is charged up to this share of a miss's price. */
    private static final double PATIENCE = 0.3;

    /**
     * The chance that a deviation gets less than a share of all the notice that it could is that share to this power.
     */
    private static final double SHORT_NOTICE = 0.35;

    private Prices() {}

    /** For each period that a start, so many periods off, turns out to differ from its booking. */
    static double deviation(MoveCost move, int away) {
        if (move.isProportional()) {
            return move.price(0, 1) * Math.sqrt(unforeseen(move, away));
        }
        int size = usualSize(move);
        int periods = Math.max(1, away);
        double price = 0;
        double shorter = 0;
        for (int notice = 0; notice < periods; notice += 1 + notice / 16) {
            double upTo = StrictMath.pow(Math.min(1, (notice + 1.0 + (notice >> 4)) / periods), SHORT_NOTICE);
            price += (upTo - shorter) * move.price(notice, notice + size);
            shorter = upTo;
        }
        return price / size;
    }

    /** The periods that a deviation of some size counts as, at the price of {@link #deviation}. */
    static double periods(MoveCost move, int size) {
        int usual = usualSize(move);
        return move.isProportional() || move.isFree() ? size : usual * move.price(0, size) / move.price(0, usual);
    }

    /** The least size of move from 2 up that costs something. */
    private static int usualSize(MoveCost move) {
        int size = 2;
        while (size <= move.slipsKept() && move.price(0, size) == 0) {
            size++;
        }
        return size;
    }

    /** The price of each period of a miss, where the earlier of the start and its booking is so many periods off. */
    static double surprise(MoveCost move, int notice) {
        double share = unforeseen(move, notice);
        return move.price(0, 1) * share * share;
    }

    /** The share of the full price that is paid. It is 1 for the next period, and falls faster if notice saves more. */
    private static double unforeseen(MoveCost move, double away) {
        double memory = MEMORY / -StrictMath.log(move.noticeFactor());
        return move.noticeFactor() == 1 ? 1 : (memory + 1) / (memory + Math.max(1, away));
    }

    /** The price of each period by which a start is moved now, with so many periods of notice. */
    static double move(MoveCost move, int notice) {
        if (!move.isProportional()) {
            return move.price(notice, notice + usualSize(move)) / usualSize(move);
        }
        if (notice == 0 || move.noticeFactor() == 1) {
            return move.price(0, 1);
        }
        double memory = 1 / -StrictMath.log(move.noticeFactor());
        double patience = PATIENCE * StrictMath.tanh(Math.sqrt(memory / notice));
        return Math.max(move.price(notice, notice + 1), patience * deviation(move, notice));
    }
}
