package dev.hasten.solver;

import dev.hasten.solver.internal.WorkerThreads;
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
    /** The name of the solved policy, beside the usual rules. */
    public static final String OURS = "hasten";

    /** Simulates one run under one rule, and counts it. */
    public interface Trial<R> {
        void run(R rule, int run, Tally tally);
    }

    /** Makes runs 0, 1, 2 and so on under each rule, the rules side by side on all cores. */
    public static <R> List<Performance> compare(Map<String, R> rules, int runs, Progress progress, Trial<R> trial) {
        return compare(rules, runs, SolveOptions.defaults().withProgress(progress), trial);
    }

    /** The same on a solver's threads. */
    public static <R> List<Performance> compare(Map<String, R> rules, int runs, SolveOptions options, Trial<R> trial) {
        AtomicLong done = new AtomicLong();
        return WorkerThreads.map(
                List.copyOf(rules.entrySet()), "Simulating", options.withProgress(Progress.NONE), rule -> {
                    Tally tally = new Tally();
                    for (int run = 0; run < runs; run++) {
                        trial.run(rule.getValue(), run, tally);
                        options.progress().report("Simulating", done.incrementAndGet(), (long) rules.size() * runs);
                    }
                    return tally.result(rule.getKey());
                });
    }

    /** Sums up simulated orders. */
    public static final class Tally {
        private final Mean costs = new Mean();
        private int late;
        private double periods;

        /** Counts one order. */
        public void add(double cost, boolean endedLate, double periodsTaken) {
            costs.add(cost);
            late += endedLate ? 1 : 0;
            periods += periodsTaken;
        }

        /** The orders counted so far. */
        public Performance result(String policy) {
            int runs = costs.count();
            return new Performance(
                    policy, runs, costs.value(), costs.standardError(), (double) late / runs, periods / runs);
        }
    }
}
