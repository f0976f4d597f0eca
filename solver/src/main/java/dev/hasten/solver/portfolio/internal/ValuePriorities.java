package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.WorkerThreads;
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.Priorities;
import dev.hasten.solver.portfolio.Queues;
import dev.hasten.solver.portfolio.SimulatedShop;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Ranks activities by how fast they lower a {@link QuadraticValue}. Sums over all orders cannot tell which order is
 * nearly done or nearly late, so terms for the order itself are added, with weights that are tuned by simulation.
 */
final class ValuePriorities implements Priorities {
    /**
     * The weights that tuning starts from, in the order of the terms in {@link #at}. They act much like BD-GC-U.
     */
    private static final double[] START = {0.2, 1, 0.1, 0.6, 0.2, 0.2, 0.2, 0.3, 0.2, 0, 0.1};

    /** Weights that put the oldest order first. Tuning starts from these where BD-GC-U lets orders pile up. */
    private static final double[] OLDEST_FIRST = {0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0};

    /** Weights that act much like the rule WSPT. */
    private static final double[] SHORTEST_FIRST = {0, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0};

    private static final int GENERATIONS = 14;
    private static final int CANDIDATES = 16;
    private static final int ELITE = 4;

    private final QuadraticValue value;
    private final double[] weights;

    ValuePriorities(QuadraticValue value, double[] weights) {
        this.value = value;
        this.weights = weights;
    }

    /** Tunes the weights by the cross-entropy method. Each generation's candidates meet the same orders. */
    static ValuePriorities tune(PortfolioModel model, Dispatcher rule, int orders, long seed, SolveOptions options) {
        QuadraticValue value = QuadraticValue.fit(model, rule, seed);
        Random random = new Random(seed);
        double[] mean = start(model, value, orders, seed).clone();
        for (int generation = 0; generation < GENERATIONS && !options.isTimeUp(); generation++) {
            List<double[]> candidates = candidates(mean, 0.3 - 0.2 * generation / GENERATIONS, random);
            int round = generation;
            List<Double> costs = WorkerThreads.map(
                    candidates,
                    "Tuning",
                    options.withProgress((stage, done, total) ->
                            options.progress().report(stage, round * total + done, GENERATIONS * total)),
                    weights -> options.isTimeUp()
                            ? Double.POSITIVE_INFINITY
                            : cost(model, value, weights, orders, seed + 1 + round));
            moveToTheBest(mean, candidates, costs);
        }
        return new ValuePriorities(value, mean);
    }

    /** Random weights around a mean, in pairs that lie opposite each other. */
    private static List<double[]> candidates(double[] mean, double spread, Random random) {
        List<double[]> candidates = new ArrayList<>();
        while (candidates.size() < CANDIDATES) {
            double[] step = DoubleStream.generate(random::nextGaussian)
                    .limit(mean.length)
                    .toArray();
            for (int sign : new int[] {-1, 1}) {
                candidates.add(IntStream.range(0, mean.length)
                        .mapToDouble(i -> mean[i] + sign * spread * step[i])
                        .toArray());
            }
        }
        return candidates;
    }

    /** Sets the mean to the average of the cheapest stable candidates. If none is stable, it stays as it is. */
    private static void moveToTheBest(double[] mean, List<double[]> candidates, List<Double> costs) {
        List<double[]> elite = IntStream.range(0, CANDIDATES)
                .boxed()
                .sorted(Comparator.comparing(costs::get))
                .limit(ELITE)
                .filter(candidate -> Double.isFinite(costs.get(candidate)))
                .map(candidates::get)
                .toList();
        Arrays.setAll(
                mean,
                i -> elite.stream().mapToDouble(weights -> weights[i]).average().orElse(mean[i]));
    }

    /** The weights to tune from: {@link #START}, unless another set costs at least a tenth less. */
    private static double[] start(PortfolioModel model, QuadraticValue value, int orders, long seed) {
        double[] best = START;
        double least = 0.9 * cost(model, value, START, orders, seed);
        for (double[] other : List.of(OLDEST_FIRST, SHORTEST_FIRST)) {
            double cost = cost(model, value, other, orders, seed);
            if (cost < least) {
                least = cost;
                best = other;
            }
        }
        return best;
    }

    private static double cost(PortfolioModel model, QuadraticValue value, double[] weights, int orders, long seed) {
        return new SimulatedShop(model, orders, seed)
                .follow(new ValuePriorities(value, weights))
                .result("")
                .mean();
    }

    @Override
    public Priority at(Queues queues) {
        double[] sums = value.sums(queues.jobs);
        double[] prices = queues.prices(false);
        double[] pricesByBacklog = new double[prices.length];
        Arrays.setAll(
                pricesByBacklog,
                resource -> (queues.work(resource) + 0.2 * value.unfinishedWork(sums, resource))
                        * prices[resource]
                        * prices[resource]);
        return (job, activity) -> {
            OrderType type = job.type;
            double[] onlyThisResource = new double[prices.length];
            onlyThisResource[type.resource(activity)] = 1;
            long left = job.unscheduled();
            double chain = type.longest(job.open());
            double gain = value.gain(sums, job, activity) / (QuadraticValue.weight(sums) + Double.MIN_NORMAL);
            return weights[0] * 4 * gain / (1 + Math.abs(gain))
                    + weights[1] * log(type.weight())
                    - weights[2] * log(type.mean(activity))
                    - weights[3] * log(type.work(left, prices))
                    - weights[4] * log(type.work(left, pricesByBacklog))
                    - weights[5] * log(type.work(left, onlyThisResource))
                    + weights[6] * 2 * type.tail(activity) / chain
                    - weights[7] * timeToSpare(queues, job, activity, chain)
                    + weights[8] * feeds(queues, job, activity)
                    + weights[9] * log(queues.now - job.arrived + chain)
                    - weights[10] * log(chain);
        };
    }

    /** An activity's slack, relative to its order's longest chain and the queue ahead; 0 without a due date. */
    private static double timeToSpare(Queues queues, Job job, int activity, double chain) {
        if (Double.isNaN(job.type.terms().due())) {
            return 0;
        }
        return 2 * Math.max(0, job.slack(activity, queues.now)) / (chain + queues.work(job.type.resource(activity)));
    }

    /** How well an activity feeds other resources: up to 1 for each activity that it opens, more for a short queue. */
    private static double feeds(Queues queues, Job job, int activity) {
        double sum = 0;
        for (long opened = job.type.open(job.finished() | job.running() | (1L << activity))
                        & ~job.type.open(job.finished() | job.running());
                opened != 0;
                opened &= opened - 1) {
            sum += 1.0 / (1 + queues.length(job.type.resource(Long.numberOfTrailingZeros(opened))));
        }
        return sum;
    }

    /** Within 0.06 of the natural logarithm, from a double's bits: quick, and the same on every machine. */
    private static double log(double number) {
        return (double) (Double.doubleToRawLongBits(number + 1e-12) - Double.doubleToRawLongBits(1)) * 0x1p-52 * 0.6931;
    }

    void write(DataOutput out) throws IOException {
        Binary.writeDoubles(out, value.weights());
        Binary.writeDoubles(out, weights);
    }

    static ValuePriorities read(PortfolioModel model, DataInput in) throws IOException {
        return new ValuePriorities(
                new QuadraticValue(model, Binary.readDoubles(in, new QuadraticValue(model, null).weights().length)),
                Binary.readDoubles(in, START.length));
    }
}
