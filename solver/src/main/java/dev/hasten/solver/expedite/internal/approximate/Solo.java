package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.internal.Axis;
import java.util.Arrays;

/** One activity done at least cost by itself, when each period that it stays open has a price. */
final class Solo {
    /** By position, the finished one included: what its efforts are then expected to cost, and the periods to take. */
    final double[] cost;

    final double[] time;

    /** The variance of those periods. */
    final double[] variance;

    /** Fees count times {@code feeWeight}. */
    Solo(Axis axis, Costs limits, double price, double feeWeight) {
        double[] costs = axis.prices.clone();
        Arrays.setAll(costs, option -> costs[option] + feeWeight * (axis.costs[option] - axis.prices[option]));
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
            Axis.Move move = axis.moves[from][best];
            double moves = 1 - axis.stay[from][best];
            cost[from] = (costs[best] + move.mean(cost)) / moves;
            time[from] = (1 + move.mean(time)) / moves;
            variance[from] = (move.mean(variance) + move.variance(time)) / moves;
        }
    }
}
