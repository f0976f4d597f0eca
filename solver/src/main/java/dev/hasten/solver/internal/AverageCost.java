package dev.hasten.solver.internal;

import dev.hasten.solver.Progress;

/**
 * The least long-run cost of a queue with Poisson arrivals, by value iteration from one arrival to the next. Between
 * arrivals work only leaves, so one pass in order of the work left takes a whole such step, where uniformisation takes
 * several. For any values h, the least and the greatest of Th − h bound the cost of a step (Odoni, "On Finding the
 * Maximal Gain for Markov Decision Processes"), so the iterates may be extrapolated freely; that follows Walker and Ni,
 * "Anderson Acceleration for Fixed-Point Iterations".
 */
public final class AverageCost {
    /** The bounds end this close, relative to the cost. */
    private static final double TOLERANCE = 1e-7;

    private static final int MEMORY = 8;
    private static final int PATIENCE = 60;

    /** The bytes that it needs for a state. */
    public static final int BYTES = 32 + 8 * MEMORY;

    private final double[] values;
    private final double[] next;
    private final double[] lastStep;
    private final double[] lastValues;
    private final float[][] stepChanges;
    private final float[][] valueChanges;
    private final double[][] products = new double[MEMORY][MEMORY];
    private int remembered = -1;
    private double cost;

    /**
     * One step: from the values just after an arrival, to the least expected cost up to the next arrival and beyond.
     */
    public interface Step {
        void take(double[] afterArrival, double[] values);
    }

    /** Iterates until the bounds meet. */
    public AverageCost(int states, double arrivalRate, Step step, Progress progress) {
        values = new double[states];
        next = new double[states];
        lastStep = new double[states];
        lastValues = new double[states];
        stepChanges = new float[MEMORY][states];
        valueChanges = new float[MEMORY][states];
        double best = Double.POSITIVE_INFINITY;
        for (long round = 0, improved = 0, plainUntil = 0; ; round++) {
            step.take(values, next);
            double least = Double.POSITIVE_INFINITY;
            double most = Double.NEGATIVE_INFINITY;
            double sum = 0;
            for (int state = 0; state < states; state++) {
                double gain = next[state] - values[state];
                least = gain < least ? gain : least;
                most = gain > most ? gain : most;
                sum += gain;
            }
            cost = arrivalRate * (least + most) / 2;
            double goal =
                    Math.max(TOLERANCE * Math.abs(least), 1e-12 * (Math.abs(next[states - 1]) + Math.abs(next[0]) + 1));
            if (most - least <= goal) {
                return;
            }
            progress.report("Solving", (long) Math.max(0, 100 - 6 * StrictMath.log((most - least) / goal)), 100);
            if (most - least < 0.8 * best) {
                best = most - least;
                improved = round;
            } else if (round > Math.max(improved, plainUntil) + PATIENCE) {
                // Plain steps always converge, so ever longer stretches of them make sure that this does.
                plainUntil = round + round / 2;
            }
            remembered = round < plainUntil ? -1 : remembered;
            extrapolate(sum / states);
        }
    }

    private void extrapolate(double meanGain) {
        int slot = Math.max(0, remembered) % MEMORY;
        for (int state = 0; state < values.length; state++) {
            double value = next[state] - meanGain;
            stepChanges[slot][state] = (float) (value - values[state] - lastStep[state]);
            valueChanges[slot][state] = (float) (value - lastValues[state]);
            lastStep[state] = value - values[state];
            lastValues[state] = value;
            values[state] = value;
        }
        int count = Math.min(MEMORY, ++remembered);
        double[] targets = new double[count];
        for (int i = 0; i < count; i++) {
            float[] changes = stepChanges[i];
            float[] newest = stepChanges[slot];
            double product = 0;
            double target = 0;
            for (int state = 0; state < values.length; state++) {
                product += (double) changes[state] * newest[state];
                target += changes[state] * lastStep[state];
            }
            products[i][slot] = product;
            products[slot][i] = product;
            targets[i] = target;
        }
        double[] weights = LeastSquares.solve(products, targets, 1e-10);
        for (int i = 0; i < count; i++) {
            float[] changes = valueChanges[i];
            double weight = weights[i];
            for (int state = 0; state < values.length; state++) {
                values[state] -= weight * changes[state];
            }
        }
    }

    /** The cost a period: the middle of the bounds. */
    public double cost() {
        return cost;
    }

    /** The relative value of each state. A policy that is greedy for them costs no more than the upper bound. */
    public double[] values() {
        return next;
    }
}
