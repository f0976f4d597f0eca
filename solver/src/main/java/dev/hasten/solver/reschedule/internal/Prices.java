package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.BookedActivity;

/**
 * What the planner takes a deviation from a booking to cost. Much of it will be seen coming, and paid for at a
 * discount, the more so the further off the start is. Waiting keeps the choice open, so a move is also charged a share
 * of that.
 */
final class Prices {
    /** The two, and the powers below, were tuned on small generated projects and on j30. */
    private static final double MEMORY = 4;

    private static final double PATIENCE = 0.3;

    private Prices() {}

    /** For each period that a start, so many periods off, turns out to differ from its booking. */
    static double deviation(BookedActivity.Move move, double away) {
        return move.cost() * Math.sqrt(unforeseen(move, away));
    }

    /** The same, where the earlier of the start and its booking is known to be so many periods off. */
    static double surprise(BookedActivity.Move move, int notice) {
        double share = unforeseen(move, notice);
        return move.cost() * share * share;
    }

    /** It is 1 for the next period, and falls the faster the more that notice saves. */
    private static double unforeseen(BookedActivity.Move move, double away) {
        double memory = MEMORY / -StrictMath.log(move.noticeFactor());
        return move.noticeFactor() == 1 ? 1 : (memory + 1) / (memory + Math.max(1, away));
    }

    /** For each period that it is moved now, with so many periods of notice. */
    static double move(BookedActivity.Move move, int notice) {
        if (notice == 0 || move.noticeFactor() == 1) {
            return move.cost();
        }
        double memory = 1 / -StrictMath.log(move.noticeFactor());
        double patience = PATIENCE * StrictMath.tanh(Math.sqrt(memory / notice));
        return Math.max(move.price(notice, notice + 1), patience * deviation(move, notice));
    }
}
