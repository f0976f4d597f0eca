package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.expedite.ExpeditePolicy.Choice;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Finds the best plan of a menu: the one with the least total. If totals tie, the plan that costs less for its period
 * wins, and then the first.
 *
 * <p>Neighbouring states tend to have the same best plan. So the search starts from the last winner, and few other
 * plans need a closer look.
 */
final class Ranking {
    /** Totals that differ by no more than this share are equal but for rounding. */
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

    /** Whether one plan is better than another. Of two whose totals tie, the one with the lower price is better. */
    static boolean isBetter(double total, double price, double otherTotal, double otherPrice) {
        boolean tied = Double.isFinite(total)
                && Math.abs(total - otherTotal) <= TIE * Math.min(Math.abs(total), Math.abs(otherTotal));
        return tied ? price < otherPrice : total < otherTotal;
    }

    /** Puts a choice in its place in a list that has the best first, given what each plan costs for its period. */
    static void insert(List<Choice> ranked, Choice choice, ToDoubleFunction<int[]> priceOf) {
        double price = priceOf.applyAsDouble(choice.plan());
        int place = ranked.size();
        while (place > 0) {
            Choice other = ranked.get(place - 1);
            if (!isBetter(choice.expectedCost(), price, other.expectedCost(), priceOf.applyAsDouble(other.plan()))) {
                break;
            }
            place--;
        }
        ranked.add(place, choice);
    }

    /** The greatest total that ties with the least so far. */
    private double tied() {
        return least < Double.MAX_VALUE ? least + TIE * Math.abs(least) : Double.MAX_VALUE;
    }
}
