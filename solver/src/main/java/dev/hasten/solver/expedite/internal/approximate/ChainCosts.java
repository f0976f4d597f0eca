package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.internal.Axis;
import java.util.Arrays;
import java.util.Optional;

/**
 * For each activity, what time will cost if that activity and the most expensive chain after it were the whole order.
 * This is the chain's least expected cost, less the cost of its cheapest efforts. It is found by dynamic programming
 * over positions and periods left.
 *
 * <p>This foresees what a smooth estimate cannot: a rare hold further on, the sudden cost of a fine, an upgrade that
 * will still be on offer later, and how much slack a slow effort may use up. It ignores the other chains.
 */
final class ChainCosts {
    private static final double MOST_ENTRIES = 2e6;

    /**
     * Tuning uses chain costs only well below their limit, because an order's variant may be longer than its model and
     * must have them too.
     */
    private static final double MOST_TUNED_ENTRIES = MOST_ENTRIES / 4;

    /** By activity, by periods left from −1 (already late) up, and by position. */
    private final double[][][] costs;

    private final int layers;

    private ChainCosts(PreparedModel prepared, int layers) {
        this.layers = layers;
        Network network = prepared.model.network();
        costs = new double[network.size()][][];
        for (int i = costs.length - 1; i >= 0; i--) {
            costs[network.order()[i]] = solve(prepared, network.order()[i]);
        }
    }

    /** The chain costs of a model; empty if they would have too many entries. */
    static Optional<ChainCosts> of(PreparedModel prepared) {
        return entries(prepared) > MOST_ENTRIES
                ? Optional.empty()
                : Optional.of(new ChainCosts(prepared, (int) layers(prepared)));
    }

    /** Whether a model is small enough to be tuned with chain costs. */
    static boolean areTunable(PreparedModel prepared) {
        return entries(prepared) <= MOST_TUNED_ENTRIES;
    }

    static double entries(PreparedModel prepared) {
        return layers(prepared)
                * Arrays.stream(prepared.axes)
                        .mapToDouble(axis -> axis.length + 3)
                        .sum();
    }

    /** Enough periods for the cheapest efforts with bad luck. */
    private static double layers(PreparedModel prepared) {
        ExpediteModel model = prepared.model;
        if (!model.costs().mindsTheDueDate()) {
            return 1;
        }
        return 6
                + Math.ceil(model.network()
                        .longestPath(activity -> Math.max(
                                1.4 * prepared.extremes[activity].cheap().time[0],
                                model.activity(activity).longestPeriods())));
    }

    private double[][] solve(PreparedModel prepared, int activity) {
        Axis axis = prepared.axes[activity];
        Costs prices = prepared.model.costs();
        double[][] own = new double[layers][axis.length + 1];
        for (int layer = 0; layer < layers; layer++) {
            double[] now = own[layer];
            now[axis.length] = layer == 0 ? prices.missed() : 0;
            for (int next : prepared.model.network().successors(activity)) {
                now[axis.length] = Math.max(now[axis.length], costs[next][layer][0]);
            }
            double perPeriod = prices.waiting() + (layer <= 1 ? prices.late() : 0);
            for (int position = axis.length - 1; position >= 0; position--) {
                double least = Double.POSITIVE_INFINITY;
                for (int option = 0; option < axis.costs.length; option++) {
                    double stay = axis.stay[position][option];
                    if (stay < 1 && prices.affords(axis.prices[option])) {
                        // A late order stays in layer 0. Its own entry there is still zero, so dividing by the chance
                        // of moving solves its equation.
                        double later = axis.moves[position][option].mean(own[Math.max(0, layer - 1)]);
                        double total = perPeriod + axis.costs[option] + later;
                        least = Math.min(least, layer == 0 ? total / (1 - stay) : total);
                    }
                }
                now[position] = least;
            }
        }
        double[] cheapest = prepared.extremes[activity].cheap().cost;
        for (double[] layer : own) {
            Arrays.setAll(layer, position -> layer[position] - cheapest[position]);
        }
        return own;
    }

    /** An activity's costs by position, with so many periods left. */
    double[] at(int activity, int periodsLeft) {
        return costs[activity][Math.max(-1, Math.min(layers - 2, periodsLeft)) + 1];
    }
}
