package dev.hasten.analysis.regression;

import java.util.Arrays;
import java.util.stream.IntStream;

/** What happened in each row, and how that pulls on the logarithm of the figure that is fitted for it. */
public interface Outcomes {
    /** A first guess at the logarithm for all rows. */
    double start();

    /** Gives the slope and the curvature of each row's log likelihood, at the logarithms fitted so far. */
    void pull(double[] fitted, double[] slopes, double[] curvatures);

    /** Whether each order was late. The figure is the odds of that. */
    static Outcomes ofLateness(boolean[] late) {
        return new Outcomes() {
            @Override
            public double start() {
                double count = (double)
                        IntStream.range(0, late.length).filter(row -> late[row]).count();
                return StrictMath.log((count + 0.5) / (late.length - count + 0.5));
            }

            @Override
            public void pull(double[] fitted, double[] slopes, double[] curvatures) {
                for (int row = 0; row < late.length; row++) {
                    double chance = 1 / (1 + StrictMath.exp(-fitted[row]));
                    slopes[row] = (late[row] ? 1 : 0) - chance;
                    curvatures[row] = Math.max(0.01, chance * (1 - chance));
                }
            }
        };
    }

    /**
     * Durations, of which those that are {@code running} will be longer. The figure is a typical duration: the loss is
     * that of Huber, "Robust Estimation of a Location Parameter", so that a few wild ones do not drag it.
     */
    static Outcomes ofDurations(double[] durations, boolean[] running) {
        double[] logs = Arrays.stream(durations).map(StrictMath::log).toArray();
        return new Outcomes() {
            private static final double CLIPPED = 1.5;
            private static final double LEAST_SPREAD = 0.02;

            @Override
            public double start() {
                return Arrays.stream(logs).average().orElse(0);
            }

            @Override
            public void pull(double[] fitted, double[] slopes, double[] curvatures) {
                double distance = 0;
                int ended = 0;
                for (int row = 0; row < logs.length; row++) {
                    distance += running[row] ? 0 : Math.abs(logs[row] - fitted[row]);
                    ended += running[row] ? 0 : 1;
                }
                double spread = Math.max(LEAST_SPREAD, 1.25 * distance / Math.max(1, ended));
                for (int row = 0; row < logs.length; row++) {
                    double off = (logs[row] - fitted[row]) / spread;
                    // A running duration pulls only upwards, and harder the further it has passed the fitted value.
                    // The logistic curve is close to the normal distribution function.
                    double passed = running[row] ? 1 / (1 + StrictMath.exp(-1.7 * off)) : 1;
                    double pull = running[row] ? CLIPPED * passed : Math.max(-CLIPPED, Math.min(CLIPPED, off));
                    slopes[row] = pull / spread;
                    curvatures[row] = (0.05 + 0.85 * passed) / (spread * spread);
                }
            }
        };
    }
}
