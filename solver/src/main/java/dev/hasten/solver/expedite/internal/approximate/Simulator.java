package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.internal.Draws;
import dev.hasten.solver.internal.WorkerThreads;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Runs seeded orders from a model's start on several threads, for a solver that tunes, compares and values. */
final class Simulator implements AutoCloseable {
    private static final Draws DRAWS = new Draws(0x48415354454EL);

    /** A few pilot orders, with at most so many steps together, show how much work an order takes. */
    private static final int PILOTS = 16;

    private static final int PILOT_STEPS = 250_000;
    private static final int BATCHES = 16;

    /** In {@link #scores}, each further due date gets so many times fewer runs than the first, and this weight. */
    private static final int OTHERS_FEWER = 5;

    private static final double OTHERS_WEIGHT = 0.1;

    final SolveOptions options;
    final Strategy untuned;

    private final WorkerThreads<OrderRunner> workers;
    private final RareHolds holds;
    private final int[] start;
    private final double stepsPerRun;

    Simulator(PreparedModel prepared, SolveOptions options) {
        untuned = new Strategy(prepared, List.of(new TimeBand(0, TunedParameter.CHAINS.settings(0), null)));
        this.options = options;
        ExpediteModel model = prepared.model;
        start = new int[model.network().size()];
        holds = RareHolds.of(model, start);
        OrderRunner pilot = new OrderRunner(untuned);
        int pilots = 0;
        while (pilots < PILOTS && pilot.steps < PILOT_STEPS) {
            pilot.run(untuned, holds, start, model.due().orElse(0), draws(-1, pilots++));
        }
        stepsPerRun = (double) pilot.steps / pilots;
        workers = new WorkerThreads<>(options.threads(), () -> new OrderRunner(untuned));
    }

    /** About how many orders take so many {@linkplain OrderRunner#steps steps}. */
    double runsIn(double steps) {
        return steps / stepsPerRun;
    }

    private static Draws draws(int sample, int run) {
        return DRAWS.split(sample).split(run);
    }

    /** The first orders of a numbered sample. When time is up, there are fewer, but at least two. */
    SampledCosts run(String stage, Strategy strategy, int periodsLeft, int sample, int runs) {
        double[] costs = new double[runs];
        double[] luck = new double[runs];
        int done = 0;
        while (done < runs && (done == 0 || !options.isTimeUp())) {
            int to = Math.min(runs, done + Math.max(2, runs / BATCHES));
            workers.run(done, to, true, (runner, run) -> {
                costs[run] = runner.run(strategy, holds, start, periodsLeft, draws(sample, run));
                luck[run] = runner.luck();
            });
            done = to;
            options.progress().report(stage, done, runs);
        }
        return weighed(Arrays.copyOf(costs, done), Arrays.copyOf(luck, done), sample);
    }

    /**
     * Scores strategies on the same orders. The least score is the best, and all are NaN if {@code stop} ended the
     * work.
     *
     * <p>Live orders have their own due dates and fall behind, so several due dates are tried. The first counts most,
     * and the others count only if there are runs to spare. Each cost is taken relative to the mean of all strategies.
     */
    double[] scores(List<Strategy> strategies, List<Integer> dues, int sample, int runs, BooleanSupplier stop) {
        double[] scores = new double[strategies.size()];
        double scale = Double.MIN_NORMAL;
        for (int i = 0; i < (runs < OTHERS_FEWER ? 1 : dues.size()); i++) {
            double[] means = means(strategies, dues.get(i), sample, i == 0 ? runs : runs / OTHERS_FEWER, stop);
            double mean = Math.max(scale, Arrays.stream(means).average().orElse(0));
            double weight = (i == 0 ? 1 : OTHERS_WEIGHT) / mean;
            scale = i == 0 ? mean : scale;
            Arrays.setAll(scores, number -> scores[number] + weight * means[number]);
        }
        return scores;
    }

    private double[] means(List<Strategy> strategies, int periodsLeft, int sample, int runs, BooleanSupplier stop) {
        double[] means = new double[strategies.size()];
        Arrays.fill(means, Double.NaN);
        workers.run(0, means.length, true, (runner, number) -> {
            if (!stop.getAsBoolean()) {
                double[] costs = new double[runs];
                double[] luck = new double[runs];
                for (int run = 0; run < runs; run++) {
                    costs[run] = runner.run(strategies.get(number), holds, start, periodsLeft, draws(sample, run));
                    luck[run] = runner.luck();
                }
                means[number] = weighed(costs, luck, sample).mean();
            }
        });
        return means;
    }

    private SampledCosts weighed(double[] costs, double[] luck, int sample) {
        double[] weights = new double[costs.length];
        Arrays.setAll(weights, run -> holds.weight(draws(sample, run)));
        return SampledCosts.of(costs, luck, weights);
    }

    /** The fewest periods that any of a few overdue orders takes. */
    int quickestOverdue(Strategy strategy) {
        OrderRunner runner = new OrderRunner(untuned);
        int least = Integer.MAX_VALUE;
        for (int run = 0; run < PILOTS && runner.steps < PILOT_STEPS; run++) {
            runner.run(strategy, RareHolds.NONE, start, 0, draws(-1, run));
            least = Math.min(least, runner.finish(strategy).periods());
        }
        return least;
    }

    @Override
    public void close() {
        workers.close();
    }
}
