package dev.hasten.solver.expedite.internal.approximate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Tunes the settings of one {@link TimeBand} by the cross-entropy method: each generation tries some settings on the
 * same simulated orders, and the next is drawn around the best of them.
 */
final class Tuning {
    private static final int GENERATIONS = 24;
    private static final int CANDIDATES = 24;
    private static final int ELITE = 6;

    /**
     * With two starting points, each first gets one in so many of the generations. The better one then goes on alone.
     */
    private static final int TRIAL = 5;

    private final Simulator simulator;
    private final Task task;
    private final Random random = new Random(0x48415354454EL);
    private final double[] mean;
    private final double[] spread;

    /**
     * What is to be tuned.
     *
     * @param strategies gives the strategy that some settings make
     * @param dues as {@link Simulator#scores} takes them
     * @param runs about how many orders to simulate
     */
    record Task(
            String stage,
            Function<double[], Strategy> strategies,
            List<Integer> dues,
            double runs,
            BooleanSupplier stop) {
        int generations() {
            return (int) Math.min(GENERATIONS, runs / CANDIDATES);
        }

        int runsEach() {
            return (int) Math.max(1, runs / CANDIDATES / GENERATIONS);
        }
    }

    private Tuning(Simulator simulator, Task task, double[] first) {
        this.simulator = simulator;
        this.task = task;
        mean = first.clone();
        spread = new double[first.length];
        Arrays.fill(spread, 0.7);
    }

    /** The best settings found from one start, or from the more promising of two. */
    static double[] from(Simulator simulator, Task task, List<double[]> starts) {
        List<Tuning> rivals =
                starts.stream().map(first -> new Tuning(simulator, task, first)).toList();
        if (rivals.size() == 1) {
            return rivals.get(0).evolve(0, task.generations());
        }
        int trial = task.generations() / TRIAL;
        List<Strategy> tried = rivals.stream()
                .map(start -> task.strategies.apply(start.evolve(0, trial)))
                .toList();
        double[] costs =
                simulator.scores(tried, task.dues, GENERATIONS, Math.max(2, trial) * task.runsEach(), task.stop);
        return rivals.get(costs[1] < costs[0] ? 1 : 0).evolve(trial, task.generations());
    }

    /** Runs some generations, and returns the mean settings after them. */
    private double[] evolve(int from, int to) {
        for (int generation = from; generation < to && !task.stop.getAsBoolean(); generation++) {
            simulator.options.progress().report(task.stage, generation, task.generations());
            List<double[]> candidates = candidates();
            double[] costs = simulator.scores(
                    candidates.stream().map(task.strategies).toList(),
                    task.dues,
                    generation,
                    task.runsEach(),
                    task.stop);
            DoubleSummaryStatistics all = Arrays.stream(costs).summaryStatistics();
            // If the settings make no difference here, they must not drift, because orders with other due dates use
            // them too.
            if (all.getMax() - all.getMin() > 1e-9 * Math.abs(all.getMax())) {
                recentre(IntStream.range(0, CANDIDATES)
                        .boxed()
                        .sorted(Comparator.comparingDouble(candidate -> costs[candidate]))
                        .limit(ELITE)
                        .map(candidates::get)
                        .toList());
            }
        }
        return mean.clone();
    }

    private List<double[]> candidates() {
        double[][] candidates = new double[CANDIDATES][mean.length];
        for (int pair = 0; pair < CANDIDATES; pair += 2) {
            for (int parameter = 0; parameter < mean.length; parameter++) {
                double step = spread[parameter] * random.nextGaussian();
                candidates[pair][parameter] = mean[parameter] + step;
                candidates[pair + 1][parameter] = mean[parameter] - step;
            }
        }
        return List.of(candidates);
    }

    private void recentre(List<double[]> elite) {
        for (int parameter = 0; parameter < mean.length; parameter++) {
            double sum = 0;
            double squares = 0;
            for (double[] settings : elite) {
                sum += settings[parameter];
                squares += (settings[parameter] - mean[parameter]) * (settings[parameter] - mean[parameter]);
            }
            mean[parameter] = Math.max(-5, Math.min(5, sum / elite.size()));
            spread[parameter] =
                    0.96 * Math.sqrt(0.7 * spread[parameter] * spread[parameter] + 0.3 * squares / elite.size());
        }
    }
}
