package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.internal.Axis;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A proven bound on the least expected cost, by Lagrangian relaxation.
 *
 * <p>An order that takes T periods costs at least its efforts + (waiting + θ late) T − waiting − θ late × due, for any
 * θ from 0 to 1. Its efforts cost at most budget × T, and T is at least the time of any chain. Fees are outside the
 * budget, and a fine is left out. So the price of T can be split at will between a surcharge on all efforts and the
 * chains, after which each activity is a problem by itself. Every split gives a bound, and the method of Frank and
 * Wolfe seeks the best. It ignores that the longest of several random chains is longer than any one's mean, so it lies
 * well below the optimum where many are nearly critical.
 */
final class LowerBound {
    private static final double WORK = 2e7;
    private static final int MOST_STEPS = 1000;

    private final ExpediteModel model;
    private final Axis[] axes;
    private final double[] prices;
    private final double[] times;
    private double surcharge;
    private double lateShare;
    private double effortCost;

    private LowerBound(ExpediteModel model, Axis[] axes) {
        this.model = model;
        this.axes = axes;
        prices = new double[axes.length];
        times = new double[axes.length];
    }

    static double of(ExpediteModel model, Axis[] axes) {
        LowerBound bound = new LowerBound(model, axes);
        double positions = Arrays.stream(axes)
                .mapToDouble(axis -> (axis.length + 1.0) * (axis.costs.length + 1))
                .sum();
        double best = 0;
        for (int step = 0; step < Math.max(8, Math.min(MOST_STEPS, WORK / positions)); step++) {
            best = Math.max(best, bound.value());
            bound.moveTowardsBest(2.0 / (step + 2));
        }
        return best * (1 - 1e-12);
    }

    private double value() {
        double timeCost = 0;
        effortCost = 0;
        for (int activity = 0; activity < axes.length; activity++) {
            Solo solo =
                    new Solo(axes[activity], model.costs(), prices[activity] / (1 + surcharge), 1 / (1 + surcharge));
            times[activity] = solo.time[0];
            timeCost += prices[activity] * solo.time[0];
            effortCost += solo.cost[0];
        }
        return (1 + surcharge) * effortCost
                + timeCost
                - model.costs().waiting()
                - lateShare * model.costs().late() * model.due().orElse(0);
    }

    /** Shifts a share of the price to whichever now takes longest: a chain, or spending the budget. */
    private void moveTowardsBest(double share) {
        Costs costs = model.costs();
        double[] tails = model.network().tails(activity -> times[activity]);
        int first = longest(IntStream.range(0, tails.length), tails);
        double spending = effortCost > 0 ? effortCost / costs.budget() : 0;
        boolean late = Math.max(tails[first], spending) > model.due().orElse(0);
        double price = costs.waiting() + (late ? costs.late() : 0);
        lateShare += share * ((late ? 1 : 0) - lateShare);
        surcharge += share * ((spending > tails[first] ? price / costs.budget() : 0) - surcharge);
        Arrays.setAll(prices, activity -> prices[activity] * (1 - share));
        for (int at = first;
                at >= 0 && spending <= tails[first];
                at = longest(Arrays.stream(model.network().successors(at)), tails)) {
            prices[at] += share * price;
        }
    }

    private static int longest(IntStream activities, double[] tails) {
        return activities
                .reduce((one, other) -> tails[other] > tails[one] ? other : one)
                .orElse(-1);
    }
}
