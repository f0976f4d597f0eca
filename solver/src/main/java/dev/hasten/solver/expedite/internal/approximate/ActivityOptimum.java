package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.internal.Axis;
import java.util.Arrays;

/** The cheapest way to do one activity by itself, when each period that it stays open has a price. */
final class ActivityOptimum {
    /** By position, the finished one included: what its efforts are then expected to cost, and the periods to take. */
    final double[] cost;

    final double[] time;

    /** By position: the variance of the periods that it still takes. */
    final double[] variance;

    private final Axis axis;

    /** By position: the option that it takes. */
    private final int[] taken;

    /** At the model's own costs. */
    ActivityOptimum(Axis axis, Costs limits, double price) {
        this(axis, limits, price, 1, new double[axis.limits.length]);
    }

    /** Fees count times {@code feeWeight}, and each unit of a limit costs its toll. */
    ActivityOptimum(Axis axis, Costs limits, double price, double feeWeight, double[] tolls) {
        this.axis = axis;
        taken = new int[axis.length];
        double[] costs = axis.prices.clone();
        Arrays.setAll(costs, option -> costs[option] + feeWeight * (axis.costs[option] - axis.prices[option]));
        for (int limit = 0; limit < tolls.length; limit++) {
            for (int option = 0; option < costs.length; option++) {
                costs[option] += tolls[limit] * axis.uses[option][limit];
            }
        }
        cost = new double[axis.length + 1];
        time = new double[axis.length + 1];
        variance = new double[axis.length + 1];
        for (int from = axis.length - 1; from >= 0; from--) {
            double least = Double.POSITIVE_INFINITY;
            int best = 0;
            for (int effort = 0; effort < axis.costs.length; effort++) {
                double total = (costs[effort]
                                + price
                                + axis.moves[from][effort].mean(cost)
                                + price * axis.moves[from][effort].mean(time))
                        / (1 - axis.stay[from][effort]);
                if (axis.stay[from][effort] < 1 && limits.affords(axis.prices[effort]) && total < least) {
                    least = total;
                    best = effort;
                }
            }
            taken[from] = best;
            Axis.Move move = axis.moves[from][best];
            double moves = 1 - axis.stay[from][best];
            cost[from] = (costs[best] + move.mean(cost)) / moves;
            time[from] = (1 + move.mean(time)) / moves;
            variance[from] = (move.mean(variance) + move.variance(time)) / moves;
        }
    }

    /** The units of a limit that it is expected to take, over all its periods. */
    double units(int limit) {
        double[] units = new double[axis.length + 1];
        for (int from = axis.length - 1; from >= 0; from--) {
            int option = taken[from];
            units[from] =
                    (axis.uses[option][limit] + axis.moves[from][option].mean(units)) / (1 - axis.stay[from][option]);
        }
        return units[0];
    }
}
