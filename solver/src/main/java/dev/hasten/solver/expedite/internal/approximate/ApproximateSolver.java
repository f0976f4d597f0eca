package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.internal.Axis;
import dev.hasten.solver.internal.Crew;
import dev.hasten.solver.internal.Draws;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Tunes an {@link Outlook} to a model, by the cross-entropy method: each generation tries some settings on the same
 * simulated orders, and the next is drawn around the best of them. The result is then valued on orders that the tuning
 * never saw. Work is limited by count and seeded, so the policy is the same on any machine and number of threads.
 */
public final class ApproximateSolver {
    private static final double TUNING_STEPS = 2.5e7;
    private static final double VALUING_STEPS = 4e6;
    private static final int GENERATIONS = 24;
    private static final int CANDIDATES = 24;
    private static final int ELITE = 6;
    private static final int MOST_TUNING_RUNS = 600;
    private static final int MOST_VALUING_RUNS = 50_000;
    private static final int LEAST_VALUING_RUNS = 8;
    private static final Draws DRAWS = new Draws(0x48415354454EL);

    private final ExpediteModel model;
    private final Axis[] axes;
    private final Outlook.Extremes[] extremes;
    private final Progress progress;
    private final int[] start;

    private ApproximateSolver(ExpediteModel model, Progress progress) {
        this.model = model;
        this.progress = progress;
        axes = Axis.of(model);
        extremes = Outlook.Extremes.of(model, axes);
        start = new int[axes.length];
    }

    /** Finds a policy, with its simulated value and a bound. */
    public static ApproximatePolicy solve(ExpediteModel model, SolveOptions options) {
        return new ApproximateSolver(model, options.progress()).solve(options.threads(), 1);
    }

    /** The same with a twentieth of the work, and on one thread: some tenths of a second. */
    public static ApproximatePolicy solveRoughly(ExpediteModel model) {
        return new ApproximateSolver(model, Progress.NONE).solve(1, 0.05);
    }

    private ApproximatePolicy solve(int threads, double effort) {
        Outlook untuned = outlook(new double[Dial.count(model)]);
        Trials pilot = new Trials(untuned);
        int pilots = 0;
        while (pilots < 16 && pilot.steps < VALUING_STEPS / 16) {
            run(pilot, DRAWS.split(-1).split(pilots++));
        }
        double stepsPerRun = (double) pilot.steps / pilots / effort;
        try (Crew<Trials> crew = new Crew<>(threads, () -> new Trials(untuned))) {
            double[] settings = tune(crew, TUNING_STEPS / stepsPerRun);
            Outlook tuned = outlook(settings);
            double[] costs = new double
                    [(int) Math.max(LEAST_VALUING_RUNS, Math.min(MOST_VALUING_RUNS, VALUING_STEPS / stepsPerRun))];
            crew.run(0, costs.length, true, (trials, run) -> {
                trials.use(tuned);
                costs[run] = run(trials, DRAWS.split(-2).split(run));
                progress.report("Valuing", run, costs.length);
            });
            Mean valued = new Mean();
            Arrays.stream(costs).forEach(valued::add);
            return new ApproximatePolicy(
                    tuned,
                    settings,
                    valued.value(),
                    new Estimate(valued.standardError(), LowerBound.of(model, axes)),
                    false);
        }
    }

    private double[] tune(Crew<Trials> crew, double runsInAll) {
        int generations = (int) Math.min(GENERATIONS, runsInAll / CANDIDATES);
        int runs = (int) Math.max(1, Math.min(MOST_TUNING_RUNS, runsInAll / CANDIDATES / GENERATIONS));
        Random random = new Random(DRAWS.seed());
        double[] mean = new double[Dial.count(model)];
        double[] spread = new double[Dial.count(model)];
        Arrays.fill(spread, 0.7);
        for (int generation = 0; generation < generations; generation++) {
            double[][] candidates = new double[CANDIDATES][Dial.count(model)];
            for (int pair = 0; pair < CANDIDATES; pair += 2) {
                for (int dial = 0; dial < mean.length; dial++) {
                    double step = spread[dial] * random.nextGaussian();
                    candidates[pair][dial] = mean[dial] + step;
                    candidates[pair + 1][dial] = mean[dial] - step;
                }
            }
            double[] costs = new double[CANDIDATES];
            int round = generation;
            crew.run(0, CANDIDATES, true, (trials, candidate) -> {
                trials.use(outlook(candidates[candidate]));
                for (int run = 0; run < runs; run++) {
                    costs[candidate] += run(trials, DRAWS.split(round).split(run));
                }
                progress.report("Tuning", (long) round * CANDIDATES + candidate, (long) generations * CANDIDATES);
            });
            List<double[]> elite = IntStream.range(0, CANDIDATES)
                    .boxed()
                    .sorted(Comparator.comparingDouble(candidate -> costs[candidate]))
                    .limit(ELITE)
                    .map(candidate -> candidates[candidate])
                    .toList();
            recentre(mean, spread, elite);
        }
        return mean;
    }

    private static void recentre(double[] mean, double[] spread, List<double[]> elite) {
        for (int dial = 0; dial < mean.length; dial++) {
            double sum = 0;
            double squares = 0;
            for (double[] settings : elite) {
                sum += settings[dial];
                squares += (settings[dial] - mean[dial]) * (settings[dial] - mean[dial]);
            }
            mean[dial] = Math.max(-5, Math.min(5, sum / elite.size()));
            spread[dial] = 0.96 * Math.sqrt(0.7 * spread[dial] * spread[dial] + 0.3 * squares / elite.size());
        }
    }

    private double run(Trials trials, Draws draws) {
        return trials.run(start, model.due().orElse(0), draws);
    }

    private Outlook outlook(double[] settings) {
        return new Outlook(model, axes, extremes, settings);
    }
}
