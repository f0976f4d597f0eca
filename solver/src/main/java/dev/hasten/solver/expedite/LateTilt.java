package dev.hasten.solver.expedite;

import dev.hasten.solver.expedite.internal.LongestPath;

/**
 * Reweights an order's durations, so that they give a wanted chance of ending late.
 *
 * <p>Each leg has a limit, chosen so that the order is just on time if every leg takes as long as its limit. The odds
 * that a leg exceeds its limit are multiplied by one factor, which is the same for all legs.
 *
 * @param level the share of each leg's distribution that lies within its limit
 */
record LateTilt(double level, double factor) {
    static final LateTilt NONE = new LateTilt(0.5, 1);

    private static final double MOST_LOG_FACTOR = 6;
    private static final double EXTREME_LEVEL = 0.02;

    /** Finds the tilt of some legs, each given by its chances of whole units. */
    static LateTilt toward(double chance, LongestPath path, double[][] legs, int periodsLeft) {
        double low = EXTREME_LEVEL;
        double high = 1 - EXTREME_LEVEL;
        for (int step = 0; step < 10; step++) {
            double level = (low + high) / 2;
            if (path.of(activity -> limit(legs[activity], level)) <= periodsLeft) {
                low = level;
            } else {
                high = level;
            }
        }
        // The log odds of ending late are nearly linear in the factor's logarithm, so a few secant steps will do.
        double log = 0;
        double slope = 1;
        double miss = logOdds(chance) - new LateTilt(low, 1).lateLogOdds(path, legs, periodsLeft);
        for (int step = 0; step < 5 && Math.abs(miss) > 0.02; step++) {
            double next = Math.max(-MOST_LOG_FACTOR, Math.min(MOST_LOG_FACTOR, log + miss / slope));
            if (next == log) {
                break;
            }
            double nextMiss =
                    logOdds(chance) - new LateTilt(low, StrictMath.exp(next)).lateLogOdds(path, legs, periodsLeft);
            slope = Math.max(0.1, (miss - nextMiss) / (next - log));
            log = next;
            miss = nextMiss;
        }
        return new LateTilt(low, StrictMath.exp(log));
    }

    private double lateLogOdds(LongestPath path, double[][] legs, int periodsLeft) {
        return logOdds(1 - path.within(activity -> applyTo(legs[activity]), periodsLeft)[periodsLeft]);
    }

    private static double logOdds(double chance) {
        double kept = Math.max(1e-6, Math.min(1 - 1e-6, chance));
        return StrictMath.log(kept / (1 - kept));
    }

    private static int limit(double[] chances, double level) {
        int units = 0;
        for (double within = chances[0]; within < level && units < chances.length - 1; within += chances[units]) {
            units++;
        }
        return units;
    }

    double[] applyTo(double[] chances) {
        if (factor == 1) {
            return chances;
        }
        int limit = limit(chances, level);
        double[] tilted = new double[chances.length];
        double total = 0;
        for (int units = 0; units < chances.length; units++) {
            tilted[units] = chances[units] * (units > limit ? factor : 1);
            total += tilted[units];
        }
        for (int units = 0; units < chances.length; units++) {
            tilted[units] /= total;
        }
        return tilted;
    }
}
