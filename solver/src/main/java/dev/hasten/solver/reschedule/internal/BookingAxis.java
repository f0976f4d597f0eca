package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.MoveCost;
import java.util.Arrays;

/**
 * The periods for which one activity can be booked, and the step of dynamic programming from one period's costs to the
 * next. An array of costs has an entry for each booking from {@link #earliest} on. A start need not fall within the
 * axis: it pays for the difference.
 */
final class BookingAxis {
    /** A move must save more than this share of the cost, so that ties keep the booking. */
    private static final double TIE = 1e-11;

    private final MoveCost move;
    private final int first;
    private final int last;

    /** The price of a move by its notice and size. */
    private final double[][] prices;

    BookingAxis(MoveCost move, int first, int last) {
        this.move = move;
        this.first = first;
        this.last = last;
        prices = new double[last + 1][last - first + 1];
        for (int notice = 0; notice <= last; notice++) {
            for (int size = 0; size <= last - first; size++) {
                prices[notice][size] = move.price(notice, notice + size);
            }
        }
    }

    /** The earliest booking that a period's costs hold. One that has slipped further is charged for as it slips. */
    int earliest(int period) {
        return Math.max(first, period - move.slipsKept());
    }

    int width(int period) {
        return Math.max(1, last - earliest(period) + 1);
    }

    /** The cost of starting in a period, for each booking. */
    double[] starting(int period) {
        double[] costs = new double[width(period)];
        Arrays.setAll(costs, index -> move.price(earliest(period) + index - period, 0));
        return costs;
    }

    /** The least cost from a period on for each booking, given the costs from the next period on. */
    double[] backward(int period, double[] next) {
        double[] costs = new double[width(period)];
        for (int index = 0; index < costs.length; index++) {
            int from = earliest(period) + index;
            costs[index] = cost(period, from, bestBooking(period, from, next), next);
        }
        return costs;
    }

    /** Where a booking is best moved in a period, given the costs from the next period on. It may stay. */
    int bestBooking(int period, int from, double[] next) {
        int best = from;
        double least = cost(period, from, from, next) * (1 - TIE);
        int offset = earliest(period + 1);
        for (int to = firstTarget(period); to <= last; to++) {
            if (next[to - offset] < least) {
                double cost = next[to - offset] + price(period, from, to);
                if (cost < least) {
                    least = cost * (1 - TIE);
                    best = to;
                }
            }
        }
        return best;
    }

    /** The chance of each booking in the next period, if those of this period are moved as is best. */
    double[] move(int period, double[] chances, double[] next) {
        double[] moved = new double[next.length];
        for (int index = 0; index < chances.length; index++) {
            if (chances[index] > 0) {
                int to = bestBooking(period, earliest(period) + index, next);
                moved[Math.max(0, to - earliest(period + 1))] += chances[index];
            }
        }
        return moved;
    }

    /** The best place in the first baseline, which is free. Of equal places it takes the activity's usual start. */
    int firstBooking(int usualStart, double[] costs) {
        int best = Math.min(usualStart, last);
        for (int to = first; to <= last; to++) {
            if (costs[to - first] < costs[best - first] * (1 - TIE)) {
                best = to;
            }
        }
        return best;
    }

    /**
     * The least cost of arriving in the next period with each booking.
     *
     * @param arriving the same for this period
     * @param chance of getting here, by which this period's moves are weighed
     */
    double[] forward(int period, double[] arriving, double chance) {
        double[] costs = new double[width(period + 1)];
        Arrays.fill(costs, Double.POSITIVE_INFINITY);
        int offset = earliest(period + 1);
        for (int index = 0; index < arriving.length; index++) {
            int from = earliest(period) + index;
            int kept = Math.max(0, from - offset);
            costs[kept] = Math.min(costs[kept], arriving[index] + chance * move.slip(from - period));
            for (int to = firstTarget(period); to <= last; to++) {
                costs[to - offset] = Math.min(costs[to - offset], arriving[index] + chance * price(period, from, to));
            }
        }
        return costs;
    }

    /** Moving a booking to the present period without starting can pay only where the size of a slip is priced. */
    private int firstTarget(int period) {
        return Math.max(first, move.slipsKept() > 0 ? period : period + 1);
    }

    private double cost(int period, int from, int to, double[] next) {
        double now = from == to ? move.slip(from - period) : price(period, from, to);
        return now + next[Math.max(0, to - earliest(period + 1))];
    }

    private double price(int period, int from, int to) {
        return prices[Math.max(0, Math.min(from, to) - period)][Math.abs(from - to)];
    }
}
