package dev.hasten.solver.expedite.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A model whose activities are legs in one row, with its states numbered along that row. The last number is the
 * finished order. From each state, an effort either ends the leg or moves on by its speed.
 */
final class LegChain {
    /** The legs' numbers, in their order. */
    final int[] legs;

    /** For each leg, the number of its first state; and then that of the finished order. */
    final int[] first;

    /** By leg and then by effort: its speed, or 0 if it is of no use; and its cost. */
    final int[][] speeds;

    final double[][] costs;

    /** By leg, effort and units done: the chance that the leg ends in the period. */
    final double[][][] ends;

    private LegChain(ExpediteModel model, int[] legs) {
        this.legs = legs;
        first = new int[legs.length + 1];
        speeds = new int[legs.length][];
        costs = new double[legs.length][];
        ends = new double[legs.length][][];

        for (int leg = 0; leg < legs.length; leg++) {
            Activity activity = model.activity(legs[leg]);
            int efforts = activity.efforts().size();
            first[leg + 1] = first[leg] + activity.length();
            speeds[leg] = new int[efforts];
            costs[leg] = new double[efforts];
            ends[leg] = new double[efforts][];
            double[] above = chancesAbove(requireNonNull(activity.duration()));
            for (int effort = 0; effort < efforts; effort++) {
                costs[leg][effort] = activity.cost(effort);
                speeds[leg][effort] = model.costs().affords(activity.cost(effort))
                        ? activity.efforts().get(effort).speed()
                        : 0;
                ends[leg][effort] = hazards(above, speeds[leg][effort]);
            }
        }
    }

    /**
     * The chain of a model; null unless its activities are milestones, and legs in one row whose usual efforts it can
     * afford.
     */
    static @Nullable LegChain of(ExpediteModel model) {
        Network network = model.network();
        int[] legsUpTo = new int[network.size()];
        int[] legs = new int[network.size()];
        int count = 0;
        for (int number : network.order()) {
            Activity activity = model.activity(number);
            for (int before : network.predecessors(number)) {
                legsUpTo[number] = Math.max(legsUpTo[number], legsUpTo[before]);
            }
            if (activity.length() > 0) {
                if (activity.duration() == null
                        || !activity.upgrades().isEmpty()
                        || legsUpTo[number]++ != count
                        || !model.costs().affords(activity.cost(0))) {
                    return null;
                }
                legs[count++] = number;
            }
        }
        return new LegChain(model, Arrays.copyOf(legs, count));
    }

    private static double[] chancesAbove(Distribution duration) {
        double[] above = new double[(int) duration.max() + 1];
        for (int units = above.length - 2, i = duration.size() - 1; units >= 0; units--) {
            above[units] = above[units + 1] + (i >= 0 && duration.value(i) > units ? duration.chance(i--) : 0);
        }
        return above;
    }

    private static double[] hazards(double[] above, int speed) {
        double[] hazards = new double[above.length - 1];
        for (int done = 0; done < hazards.length; done++) {
            hazards[done] = 1 - above[Math.min(hazards.length, done + Math.min(speed, hazards.length))] / above[done];
        }
        return hazards;
    }

    /** The number of the finished order. */
    int finished() {
        return first[legs.length];
    }

    /** The open leg of a state that is not finished. */
    int legOf(int[] state) {
        int leg = 0;
        while (state[legs[leg]] >= first[leg + 1] - first[leg]) {
            leg++;
        }
        return leg;
    }

    /** What a table is expected to hold a period later. */
    double expected(double[] later, int leg, int effort, int done) {
        double ending = ends[leg][effort][done];
        double next = later[first[leg + 1]];
        return ending == 1 ? next : ending * next + (1 - ending) * later[first[leg] + done + speeds[leg][effort]];
    }
}
