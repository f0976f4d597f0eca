package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/**
 * The periods that a whole order takes at the usual effort, from the units of its activities. Branches that join are
 * taken to be independent, which is exact unless they have work in common.
 */
public record LongestPath(ExpediteModel model) {
    /** The periods that the order takes if each activity has a fixed number of units. */
    public double of(IntUnaryOperator units) {
        return model.network().longestPath(activity -> periods(activity, units.applyAsInt(activity)));
    }

    /** The periods for some units of a leg. The units of measured work are given as periods already. */
    private int periods(int number, int units) {
        Activity activity = model.activity(number);
        int speed = activity.duration() == null || activity.length() == 0
                ? 1
                : activity.efforts().get(0).speed();
        return (units + speed - 1) / speed;
    }

    /**
     * For each number of periods up to a horizon, the chance of having ended, given the chances of each one's units.
     */
    public double[] within(IntFunction<double[]> chances, int horizon) {
        Network network = model.network();
        double[][] ended = new double[network.size()][];
        double[] all = certain(horizon);
        for (int activity : network.order()) {
            double[] ready = certain(horizon);
            for (int before : network.predecessors(activity)) {
                multiply(ready, ended[before]);
            }
            double[] own = chances.apply(activity);
            double[] end = new double[horizon + 1];
            for (int units = 0; units < own.length; units++) {
                int takes = periods(activity, units);
                for (int time = takes; time <= horizon && own[units] > 0; time++) {
                    end[time] += own[units] * ready[time - takes];
                }
            }
            ended[activity] = end;
            if (network.successors(activity).length == 0) {
                multiply(all, end);
            }
        }
        return all;
    }

    private static double[] certain(int horizon) {
        double[] chances = new double[horizon + 1];
        Arrays.fill(chances, 1);
        return chances;
    }

    private static void multiply(double[] chances, double[] by) {
        for (int time = 0; time < chances.length; time++) {
            chances[time] *= by[time];
        }
    }
}
