package dev.hasten.solver.expedite.internal;

import java.util.Arrays;

/**
 * Finds the best plan of a menu: the cheapest among those that tie for the least total, and the first of them if their
 * costs tie too. Neighbouring states tend to share it, so the last one found sets a limit that few others pass.
 */
final class Ranking {
    private static final double TIE = 1e-11;

    /** The least total, and the plan chosen; -1 if every total is infinite. */
    double least;

    int best;

    private int[] passed = new int[16];

    /** Ranks plans by (periodCost + sum) × scale. */
    void rank(Lanes lanes, Menu menu, double[] sums, double[] periodCosts, double[] scales) {
        int plans = menu.costs.length;
        int guess = best >= 0 && best < plans ? best : 0;
        least = plans == 0 ? Double.POSITIVE_INFINITY : (periodCosts[guess] + sums[guess]) * scales[guess];
        least = Double.isNaN(least) ? Double.POSITIVE_INFINITY : least;
        int count = 0;
        for (int plan = lanes.nextWithin(sums, periodCosts, scales, 0, plans, tied()); plan < plans; ) {
            double total = (periodCosts[plan] + sums[plan]) * scales[plan];
            least = total < least ? total : least;
            passed = count < passed.length ? passed : Arrays.copyOf(passed, 2 * count);
            passed[count++] = plan;
            plan = lanes.nextWithin(sums, periodCosts, scales, plan + 1, plans, tied());
        }
        best = -1;
        for (int i = 0; i < count; i++) {
            int plan = passed[i];
            if ((periodCosts[plan] + sums[plan]) * scales[plan] <= tied()
                    && (best < 0 || menu.costs[plan] < menu.costs[best])) {
                best = plan;
            }
        }
    }

    private double tied() {
        return least < Double.MAX_VALUE ? least + TIE * Math.abs(least) : Double.MAX_VALUE;
    }
}
