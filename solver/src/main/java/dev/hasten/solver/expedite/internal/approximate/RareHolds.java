package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.internal.Walk;
import dev.hasten.solver.internal.Draws;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Makes simulated orders meet the long holds that are too rare for a sample to show, by importance sampling.
 *
 * <p>In half of the runs one leg is put into its hold. A run then weighs 1 / (½ + ½ × the mean, over the legs, of 1 /
 * chance for those that are held), which undoes that and is never above 2: the defensive mixture of Hesterberg.
 */
final class RareHolds {
    static final RareHolds NONE = new RareHolds(new int[0], new double[0]);

    private static final double NEGLIGIBLE = 1e-5;

    private final int[] legs;
    private final double[] chances;

    private RareHolds(int[] legs, double[] chances) {
        this.legs = legs;
        this.chances = chances;
    }

    /** The rare holds that may still come after a state. */
    static RareHolds of(ExpediteModel model, int[] state) {
        double[] chances = new double[state.length];
        for (int number = 0; number < state.length; number++) {
            Distribution duration = model.activity(number).duration();
            double usual = duration == null ? 0 : longestUsual(duration);
            if (duration != null && state[number] < usual) {
                chances[number] = duration.chanceAbove(usual) / duration.chanceAbove(state[number]);
            }
        }
        int[] legs = IntStream.range(0, state.length)
                .filter(number -> chances[number] > NEGLIGIBLE && chances[number] < 0.5)
                .toArray();
        return new RareHolds(
                legs, Arrays.stream(legs).mapToDouble(number -> chances[number]).toArray());
    }

    /** Beyond so many units, a leg counts as held: far beyond what nine in ten take. */
    private static double longestUsual(Distribution duration) {
        double median = duration.quantile(0.5);
        return median + Math.max(1, 3 * (duration.quantile(0.9) - median));
    }

    /** Starts a walk, with a hold if its draws say so. */
    void start(Walk walk, int[] state, int periodsLeft, Draws draws) {
        int held = held(draws);
        if (held < 0) {
            walk.start(state, periodsLeft, draws);
        } else {
            walk.start(state, periodsLeft, draws, legs[held], chances[held]);
        }
    }

    /** What the run with some draws counts for. */
    double weight(Draws draws) {
        int held = held(draws);
        double raised = 0;
        for (int i = 0; i < legs.length; i++) {
            raised += i == held || 1 - draws.uniform(legs[i], 0) <= chances[i] ? 1 / chances[i] : 0;
        }
        return legs.length == 0 ? 1 : 2 / (1 + raised / legs.length);
    }

    private int held(Draws draws) {
        return legs.length == 0 ? -1 : (int) (draws.uniform(-1, 0) * 2 * legs.length) - legs.length;
    }
}
