package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.internal.Axis;
import java.util.Arrays;
import java.util.Optional;

/**
 * What time will cost each activity and the dearest chain after it, if that chain were the whole order: its least
 * expected cost, by dynamic programming over positions and periods left, less its cheapest efforts.
 *
 * <p>This knows what a smooth estimate cannot: a rare hold further on, the leap of a fine, an upgrade that will still
 * be on offer later, and how much slack a slow effort may use up. It ignores the chains beside it.
 */
final class ChainCosts {
    private static final double MOST_ENTRIES = 2e6;

    /** An order's variant may take longer than its model, and must still have them if the model is tuned with them. */
    private static final double MOST_TUNED_ENTRIES = MOST_ENTRIES / 4;

    /** By activity, by periods left from −1 (already late) up, and by position. */
    private final double[][][] costs;

    private final int layers;

    private ChainCosts(Groundwork groundwork, int layers) {
        this.layers = layers;
        Network network = groundwork.model.network();
        costs = new double[network.size()][][];
        for (int i = costs.length - 1; i >= 0; i--) {
            costs[network.order()[i]] = solve(groundwork, network.order()[i]);
        }
    }

    /** Those of a model, unless they are too many. */
    static Optional<ChainCosts> of(Groundwork groundwork) {
        return entries(groundwork) > MOST_ENTRIES
                ? Optional.empty()
                : Optional.of(new ChainCosts(groundwork, (int) layers(groundwork)));
    }

    /** Whether a model's settings may count on them. */
    static boolean areTunable(Groundwork groundwork) {
        return entries(groundwork) <= MOST_TUNED_ENTRIES;
    }

    static double entries(Groundwork groundwork) {
        return layers(groundwork)
                * Arrays.stream(groundwork.axes)
                        .mapToDouble(axis -> axis.length + 3)
                        .sum();
    }

    /** Enough periods for the cheapest efforts with bad luck. */
    private static double layers(Groundwork groundwork) {
        ExpediteModel model = groundwork.model;
        if (!model.costs().mindsTheDueDate()) {
            return 1;
        }
        return 6
                + Math.ceil(model.network()
                        .longestPath(activity -> Math.max(
                                1.4 * groundwork.extremes[activity].cheap().time[0],
                                model.activity(activity).longestPeriods())));
    }

    private double[][] solve(Groundwork groundwork, int activity) {
        Axis axis = groundwork.axes[activity];
        Costs prices = groundwork.model.costs();
        double[][] own = new double[layers][axis.length + 1];
        for (int layer = 0; layer < layers; layer++) {
            double[] now = own[layer];
            now[axis.length] = layer == 0 ? prices.missed() : 0;
            for (int next : groundwork.model.network().successors(activity)) {
                now[axis.length] = Math.max(now[axis.length], costs[next][layer][0]);
            }
            double perPeriod = prices.waiting() + (layer <= 1 ? prices.late() : 0);
            for (int position = axis.length - 1; position >= 0; position--) {
                double least = Double.POSITIVE_INFINITY;
                for (int option = 0; option < axis.costs.length; option++) {
                    double stay = axis.stay[position][option];
                    if (stay < 1 && prices.affords(axis.prices[option])) {
                        // A late order's layer follows itself, and its own entry is still zero.
                        double later = axis.moves[position][option].mean(own[Math.max(0, layer - 1)]);
                        double total = perPeriod + axis.costs[option] + later;
                        least = Math.min(least, layer == 0 ? total / (1 - stay) : total);
                    }
                }
                now[position] = least;
            }
        }
        double[] cheapest = groundwork.extremes[activity].cheap().cost;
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
