package dev.hasten.solver;

import dev.hasten.solver.internal.Crew;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How a policy or a rule did in simulation.
 *
 * @param mean the mean of the model's {@link Objective}
 * @param lateShare the share of orders that ended late
 * @param meanPeriods the mean number of periods that an order took
 */
public record Performance(
        String policy, int runs, double mean, double standardError, double lateShare, double meanPeriods) {
    /** Simulates one run under one rule, and counts it. */
    public interface Trial<R> {
        void run(R rule, int run, Tally tally);
    }

    /** Makes runs 0, 1, 2 and so on under each rule, the rules side by side on all cores. */
    public static <R> List<Performance> compare(Map<String, R> rules, int runs, Progress progress, Trial<R> trial) {
        AtomicLong done = new AtomicLong();
        return Crew.map(List.copyOf(rules.entrySet()), "Simulating", Progress.NONE, rule -> {
            Tally tally = new Tally();
            for (int run = 0; run < runs; run++) {
                trial.run(rule.getValue(), run, tally);
                progress.report("Simulating", done.incrementAndGet(), (long) rules.size() * runs);
            }
            return tally.result(rule.getKey());
        });
    }

    /** Sums up simulated orders, with Welford's update for the variance. */
    public static final class Tally {
        private int runs;
        private int late;
        private double periods;
        private double mean;
        private double squares;

        /** Counts one order. */
        public void add(double cost, boolean endedLate, double periodsTaken) {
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
            return new Performance(policy, runs, mean, error, (double) late / runs, periods / runs);
        }
    }
}
