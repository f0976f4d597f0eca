package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.ExpediteModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;

/**
 * Tunes a strategy's {@link TimeBand}s. An order that is sure to be late has a different problem from one that can
 * still be on time, because each of its periods costs the same. So if the due date matters, there is a band for each.
 */
final class StrategySearch {
    private static final double TUNING_STEPS = 3e7;
    private static final double MOST_TUNING_RUNS = 90_000;

    /** The share of the tuning for the band in which the model's own orders do not start. */
    private static final double LESSER_SHARE = 0.3;

    /** The share of the work that it takes to compare two strategies. */
    private static final double COMPARING_SHARE = 0.015;

    /**
     * The thresholds between the bands that are tried, and the due dates that they are tried on. Both are multiples of
     * a first guess at the periods below which an order is sure to be late.
     */
    private static final double[] THRESHOLDS = {1, 1.1, 1.2, 0.8, 0.5};

    private static final double[] DUES = {0.6, 0.9, 1.05, 1.15};
    private static final int THRESHOLD_SAMPLE = -4;

    private final Simulator simulator;
    private final PreparedModel prepared;
    private final ExpediteModel model;
    private final double runs;
    private final DoublePredicate isPast;
    private final int due;
    private final boolean chained;

    /**
     * Prepares for a share of the usual work.
     *
     * @param isPast says whether a share of the time for it has gone
     */
    StrategySearch(Simulator simulator, double effort, DoublePredicate isPast) {
        this.simulator = simulator;
        this.isPast = isPast;
        prepared = simulator.untuned.prepared;
        model = prepared.model;
        runs = effort * Math.min(MOST_TUNING_RUNS, simulator.runsIn(TUNING_STEPS));
        due = model.due().orElse(0);
        chained = ChainCosts.areTunable(prepared);
    }

    /** A strategy with the bands, and no tables. */
    Strategy find() {
        double[] smooth = TunedParameter.CHAINS.settings(0);
        if (!model.costs().mindsTheDueDate()) {
            return alone(tune("Tuning", List.of(due), List.of(smooth), 1, 1));
        }
        double hopeless = hopelessPeriods(simulator.untuned);
        double share = due < hopeless ? LESSER_SHARE : 1 - LESSER_SHARE;
        int periods = due < hopeless ? (int) Math.ceil(Math.max(hopeless, model.criticalPath())) : due;
        int tighter = (int) Math.ceil((hopeless + Math.min(periods, 1.2 * model.criticalPath())) / 2);
        List<double[]> starts =
                chained ? List.of(smooth, TunedParameter.CHAINS.settings(TunedParameter.WHOLE)) : List.of(smooth);
        double[] main = tune("Tuning", List.of(periods, tighter), starts, share, 0.9 * share);
        double[] late = tune("Tuning for late orders", List.of(0), List.of(smooth, main), 1 - share, 0.9);
        StrategyComparison overdue = new StrategyComparison(simulator, alone(late), 0, COMPARING_SHARE * runs);
        overdue.offer(alone(main), 0);
        overdue.offerRules(overdue.best(), prepared.rules.names());
        return joined(overdue.best(), main);
    }

    private double[] tune(String stage, List<Integer> dues, List<double[]> starts, double share, double until) {
        return Tuning.from(
                simulator, new Tuning.Task(stage, this::alone, dues, share * runs, () -> isPast.test(until)), starts);
    }

    private Strategy alone(double[] settings) {
        return new Strategy(prepared, List.of(band(0, settings)));
    }

    private TimeBand band(double from, double[] settings) {
        return new TimeBand(from, chained ? settings : TunedParameter.CHAINS.reset(settings), null);
    }

    /** The periods below which an order is late even with luck, and even if it tries to avoid a fine. */
    private double hopelessPeriods(Strategy behind) {
        double lucky = 0.9 * simulator.quickestOverdue(behind);
        return model.costs().missed() > 0 ? Math.min(lucky, 0.7 * prepared.fastest()) : lucky;
    }

    /** Both bands, with the threshold between them that does best. */
    private Strategy joined(Strategy behind, double[] main) {
        double hopeless = hopelessPeriods(behind);
        List<Strategy> tried = Arrays.stream(THRESHOLDS)
                .mapToObj(multiple -> band(multiple * hopeless / prepared.fastest(), main))
                .map(band -> behind.with(List.of(behind.bands.get(0), band)))
                .toList();
        List<Integer> dues = new ArrayList<>(List.of(due));
        Arrays.stream(DUES).forEach(multiple -> dues.add((int) Math.ceil(multiple * hopeless)));
        int each = (int) (COMPARING_SHARE * runs);
        if (each < dues.size()) {
            return tried.get(0);
        }
        double[] scores = simulator.scores(tried, dues, THRESHOLD_SAMPLE, each, () -> isPast.test(1));
        int best = 0;
        for (int i = 1; i < scores.length; i++) {
            best = scores[i] < scores[best] ? i : best;
        }
        return tried.get(best);
    }
}
