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
 * θ from 0 to 1. Its efforts cost at most budget × T and take at most limit × T units, and T is at least the time of
 * any chain. Fees are outside the budget, and a fine is left out. So the price of T can be split at will between a
 * surcharge on all efforts, a toll on each limit's units and the chains, after which each activity is a problem by
 * itself. Every split gives a bound, and the method of Frank and Wolfe seeks the best. It ignores that the longest of
 * several random chains is longer than any one's mean, so it lies well below the optimum where many are nearly
 * critical.
 */
final class LowerBound {
    private static final double WORK = 2e7;
    private static final int MOST_STEPS = 1000;

    private final ExpediteModel model;
    private final Axis[] axes;
    private final double[] prices;
    private final double[] times;

    /** By limit: the price of a unit, and the units that all activities take together. */
    private final double[] tolls;

    private final double[] units;
    private double surcharge;
    private double lateShare;
    private double effortCost;

    private LowerBound(ExpediteModel model, Axis[] axes) {
        this.model = model;
        this.axes = axes;
        prices = new double[axes.length];
        times = new double[axes.length];
        tolls = new double[axes[0].limits.length];
        units = new double[tolls.length];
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
        Arrays.fill(units, 0);
        double[] ownTolls =
                Arrays.stream(tolls).map(toll -> toll / (1 + surcharge)).toArray();
        for (int activity = 0; activity < axes.length; activity++) {
            ActivityOptimum optimum = new ActivityOptimum(
                    axes[activity], model.costs(), prices[activity] / (1 + surcharge), 1 / (1 + surcharge), ownTolls);
            times[activity] = optimum.time[0];
            timeCost += prices[activity] * optimum.time[0];
            effortCost += optimum.cost[0];
            Arrays.setAll(units, limit -> units[limit] + optimum.units(limit));
        }
        return (1 + surcharge) * effortCost
                + timeCost
                - model.costs().waiting()
                - lateShare * model.costs().late() * model.due().orElse(0);
    }

    /**
     * Shifts a share of the price to whichever now takes longest: a chain, spending the budget, or the turns at a
     * limit.
     */
    private void moveTowardsBest(double share) {
        Costs costs = model.costs();
        double[] tails = model.network().tails(activity -> times[activity]);
        int first = longest(IntStream.range(0, tails.length), tails);
        double money = effortCost;
        double[] turns = new double[tolls.length];
        for (int limit = 0; limit < tolls.length; limit++) {
            money -= tolls[limit] / (1 + surcharge) * units[limit];
            turns[limit] = units[limit] / Math.max(1, axes[0].limits[limit]);
        }
        double spending = money > 0 && costs.budget() > 0 ? money / costs.budget() : 0;
        int busiest = longest(IntStream.range(0, turns.length), turns);
        double periods = Math.max(Math.max(tails[first], spending), busiest < 0 ? 0 : turns[busiest]);
        boolean late = periods > model.due().orElse(0);
        double price = costs.waiting() + (late ? costs.late() : 0);
        boolean byChain = tails[first] == periods;
        boolean byBudget = !byChain && spending == periods;
        lateShare += share * ((late ? 1 : 0) - lateShare);
        surcharge += share * ((byBudget ? price / costs.budget() : 0) - surcharge);
        Arrays.setAll(tolls, limit -> tolls[limit] * (1 - share));
        if (!byChain && !byBudget) {
            tolls[busiest] += share * price / Math.max(1, axes[0].limits[busiest]);
        }
        Arrays.setAll(prices, activity -> prices[activity] * (1 - share));
        for (int at = first;
                at >= 0 && byChain;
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
