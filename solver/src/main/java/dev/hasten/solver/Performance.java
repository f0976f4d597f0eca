package dev.hasten.solver;

/**
 * How a policy or a rule did in simulation.
 *
 * @param mean the mean cost of an order
 * @param lateShare the share of orders that ended late
 * @param meanPeriods the mean number of periods that an order took
 */
public record Performance(
        String policy, int runs, double mean, double standardError, double lateShare, double meanPeriods) {
    /** Sums up simulated orders, with Welford's update for the variance. */
    public static final class Tally {
        private int runs;
        private int late;
        private long periods;
        private double mean;
        private double squares;

        /** Counts one order. */
        public void add(double cost, boolean endedLate, int periodsTaken) {
            runs++;
            late += endedLate ? 1 : 0;
            periods += periodsTaken;
            double step = cost - mean;
            mean += step / runs;
            squares += step * (cost - mean);
        }

        /** The orders counted so far. */
        public Performance result(String policy) {
            double error = runs < 2 ? 0 : Math.sqrt(squares / (runs - 1) / runs);
            return new Performance(policy, runs, mean, error, (double) late / runs, (double) periods / runs);
        }
    }
}
