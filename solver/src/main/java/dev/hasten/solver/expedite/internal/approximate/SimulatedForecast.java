package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.EndRange;
import dev.hasten.solver.Ending;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.UsualRules;
import dev.hasten.solver.expedite.internal.Walk;
import dev.hasten.solver.internal.Draws;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What lies ahead of a state under an approximate policy. The saving is negative where that is a loss. */
record SimulatedForecast(double cost, double saving, Ending ending) {
    /** The work for one forecast, in {@linkplain OrderRunner#steps steps}. */
    private static final long STEPS = 100_000;

    private static final int MOST_RUNS = 1000;

    /** This many runs are made even if that takes up to ten times {@link #STEPS}. */
    private static final int LEAST_RUNS = 30;

    private static final Draws DRAWS = new Draws(0x464F5245L);

    /** Runs the policy and the usual effort on the same draws, which are also the same for every state. */
    static SimulatedForecast of(Strategy strategy, int[] state, int periodsLeft, boolean brief) {
        ExpediteModel model = strategy.prepared.model;
        UsualRules rules = strategy.prepared.rules;
        RareHolds holds = strategy.costEstimate().settingsOnly ? RareHolds.NONE : RareHolds.of(model, state);
        OrderRunner runner = new OrderRunner(strategy);
        Walk unaided = new Walk(model);
        Map<Integer, Double> ends = new TreeMap<>();
        Map<Integer, Double> unaidedEnds = new TreeMap<>();
        double[] costs = new double[MOST_RUNS];
        double[] luck = new double[MOST_RUNS];
        double[] weights = new double[MOST_RUNS];
        double saving = 0;
        long steps = brief ? STEPS / 16 : STEPS;
        int run = 0;
        for (; run < MOST_RUNS && runner.steps < (run < LEAST_RUNS ? 10 * STEPS : steps); run++) {
            Draws draws = DRAWS.split(run);
            double weight = holds.weight(draws);
            costs[run] = runner.run(strategy, holds, state, periodsLeft, draws);
            luck[run] = strategy.costEstimate().settingsOnly ? 0 : runner.luck();
            Walk advised = runner.finish(strategy);
            holds.start(unaided, state, periodsLeft, draws);
            while (unaided.openCount() > 0) {
                unaided.work(rules.usual(unaided.state(), Arrays.copyOf(unaided.open(), unaided.openCount())));
            }
            saving += weight * (unaided.cost() - advised.cost());
            ends.merge(advised.periods(), weight, Double::sum);
            unaidedEnds.merge(unaided.periods(), weight, Double::sum);
            weights[run] = weight;
        }
        double cost = SampledCosts.of(Arrays.copyOf(costs, run), Arrays.copyOf(luck, run), Arrays.copyOf(weights, run))
                .mean();
        saving /= Arrays.stream(weights).sum();
        Ending sampled = Ending.of(Distribution.of(ends), Distribution.of(unaidedEnds), periodsLeft);
        Distribution closer = unaided(model, state);
        return new SimulatedForecast(
                Math.max(0, cost),
                Math.abs(saving) <= 1e-9 * cost ? 0 : saving,
                closer == null ? sampled : refined(sampled, closer, periodsLeft));
    }

    /** The periods to the end at the usual effort, if those can be found without walking through them; else null. */
    static @Nullable Distribution unaided(ExpediteModel model, int[] state) {
        return UnaidedPaths.of(model, state, DRAWS.split(-1));
    }

    /**
     * Combines the runs with a more precise distribution of the end at the usual effort. The runs then only say how
     * much the policy changes that end.
     */
    private static Ending refined(Ending sampled, Distribution unaided, int periodsLeft) {
        EndRange range = EndRange.of(unaided);
        double p50 = Math.max(
                1, range.p50() + sampled.advised().p50() - sampled.unaided().p50());
        double p10 = Math.max(
                1, range.p10() + sampled.advised().p10() - sampled.unaided().p10());
        double p90 = range.p90() + sampled.advised().p90() - sampled.unaided().p90();
        double unaidedChance = unaided.chanceAbove(periodsLeft);
        double shareLeft = sampled.unaidedLateChance() == 0 ? 1 : sampled.lateChance() / sampled.unaidedLateChance();
        boolean slower = sampled.lateChance() > sampled.unaidedLateChance();
        return new Ending(
                new EndRange(Math.min(p10, p50), p50, Math.max(p50, p90)),
                range,
                slower ? sampled.lateChance() : unaidedChance * shareLeft,
                unaidedChance);
    }
}
