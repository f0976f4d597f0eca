package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Rule;
import dev.hasten.solver.expedite.internal.CertaintyEquivalent;
import dev.hasten.solver.expedite.internal.ExactSolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds a {@link Strategy} for a model. It tunes the settings, adds the exact tables that help, and takes a usual rule
 * where that costs less. It then values the result on simulated orders that none of these steps saw.
 *
 * <p>Work is limited by count and seeded. So without a time limit, the policy is the same on any machine and any number
 * of threads.
 */
public final class ApproximateSolver {
    /** The work of each comparison, and of valuing, in {@linkplain OrderRunner#steps steps}. */
    private static final double COMPARING_STEPS = 1e6;

    private static final double VALUING_STEPS = 4e6;
    private static final int VALUING_SAMPLE = -2;
    private static final int MOST_VALUING_RUNS = 50_000;
    private static final int LEAST_VALUING_RUNS = 8;

    /**
     * The share of the usual tuning that is done when the model has an exact table. The settings then serve only the
     * few orders that need a variant of the model.
     */
    private static final double ROUGHLY = 0.05;

    /** A table for all of a model takes the place of the tuning, so it may be larger than one for a part. */
    private static final double WHOLE_SUMS = 2e9;

    private static final double PART_SUMS = 4e8;
    private static final long WHOLE_BYTES = 256 << 20;
    private static final long PART_BYTES = 64 << 20;

    /** What a part's table must save, as a share of the cost, to be worth filling whenever the policy is opened. */
    private static final double WORTH_A_TABLE = 5e-4;

    /** A share of the cost that is too little to tell from noise. */
    private static final double HARMLESS = 1e-3;

    /** Under a time limit, each stage ends when this share of the time has gone. The rest is for valuing. */
    private static final double WHOLE_TABLE_END = 0.5;

    private static final double TUNING_END = 0.6;
    private static final double TABLES_END = 0.75;
    private static final double RULES_END = 0.85;

    private final ExpediteModel model;
    private final PreparedModel prepared;
    private final SolveOptions options;
    private final double seconds;
    private final int due;

    private ApproximateSolver(ExpediteModel model, SolveOptions options) {
        this.model = model;
        this.options = options;
        seconds = options.secondsLeft().getAsDouble();
        prepared = new PreparedModel(model);
        due = model.due().orElse(0);
    }

    /** Finds a policy, with its value and a bound. Its tables take at most the options' memory. */
    public static ApproximatePolicy solve(ExpediteModel model, SolveOptions options) {
        ApproximateSolver solver = new ApproximateSolver(model, options);
        return solver.wholeTable().map(solver::withTable).orElseGet(() -> solver.solve(1));
    }

    /** Finds a rough policy in some tenths of a second: with no tables, a twentieth of the work, and one thread. */
    public static ApproximatePolicy solveRoughly(ExpediteModel model) {
        return new ApproximateSolver(model, new SolveOptions(Method.APPROXIMATE, 1, 0, Progress.NONE)).solve(ROUGHLY);
    }

    private Optional<PartTable> wholeTable() {
        long bytes = Math.min(WHOLE_BYTES, options.memory());
        if (bytes == 0 || !ExactSolver.surelyFits(model, 16 * WHOLE_SUMS, bytes)) {
            return Optional.empty();
        }
        return PartFinder.whole(model)
                .flatMap(part -> PartTable.solve(part, until(WHOLE_TABLE_END).withMemory(bytes), WHOLE_SUMS));
    }

    /** A policy whose table covers the whole model. Its settings serve only the orders that need a variant. */
    private ApproximatePolicy withTable(PartTable table) {
        try (Simulator simulator = new Simulator(prepared, options)) {
            double value = table.table().value();
            return new ApproximatePolicy(
                    tune(simulator, ROUGHLY).withTables(table, null), value, new Estimate(0, value * (1 - 1e-12)));
        }
    }

    private ApproximatePolicy solve(double effort) {
        try (Simulator simulator = new Simulator(prepared, options)) {
            StrategyComparison comparison = new StrategyComparison(
                    simulator, tune(simulator, effort), due, simulator.runsIn(effort * COMPARING_STEPS));

            offerTables(simulator, comparison);
            Strategy strategy = noWorseThanRules(comparison);
            int runs = (int)
                    Math.max(LEAST_VALUING_RUNS, Math.min(MOST_VALUING_RUNS, simulator.runsIn(effort * VALUING_STEPS)));
            double bound = LowerBound.of(model, prepared.axes);
            SampledCosts valued = simulator.run("Valuing", strategy, due, VALUING_SAMPLE, runs);
            return new ApproximatePolicy(strategy, valued.mean(), new Estimate(valued.standardError(), bound));
        }
    }

    private Strategy tune(Simulator simulator, double effort) {
        return new StrategySearch(simulator, effort, share -> isPast(TUNING_END * share)).find();
    }

    private void offerTables(Simulator simulator, StrategyComparison comparison) {
        SolveOptions limited = until(TABLES_END).withMemory(Math.min(PART_BYTES, options.memory() / 2));
        if (limited.memory() == 0 || isPast(TABLES_END)) {
            return;
        }
        PartFinder parts = new PartFinder(model, PART_SUMS, limited.memory());
        parts.endgame()
                .flatMap(part -> PartTable.solve(part, limited, PART_SUMS))
                .ifPresent(table -> comparison.offer(comparison.best().withTables(table, null), WORTH_A_TABLE));
        parts.core()
                .flatMap(part -> PartTable.solve(part, limited, PART_SUMS))
                .ifPresent(table -> offerCore(simulator, comparison, table));
    }

    /**
     * A core's table ignores the other chains, which matters more as an order falls behind. So the table is first tried
     * on a tighter due date, and is dropped if it does harm there.
     */
    private void offerCore(Simulator simulator, StrategyComparison comparison, PartTable core) {
        Strategy without = comparison.best();
        Strategy with = without.withTables(without.endgame, core);
        double hopeless = without.bands.get(without.bands.size() - 1).from() * prepared.fastest();
        int tighter = (int) Math.ceil((hopeless + Math.max(hopeless, due)) / 2);
        if (new StrategyComparison(simulator, without, tighter, simulator.runsIn(COMPARING_STEPS / 4))
                .offer(with, -HARMLESS)) {
            comparison.offer(with, WORTH_A_TABLE);
        }
    }

    /**
     * Follows a usual rule if one beats the tuned strategy. The rule has then only been shown to win at the model's due
     * date. So it is confined to as few bands as possible, provided that this costs nothing at that due date.
     */
    private Strategy noWorseThanRules(StrategyComparison comparison) {
        List<String> names = new ArrayList<>(prepared.rules.names());
        Rule certain = options.memory() == 0 || isPast(TABLES_END)
                ? null
                : CertaintyEquivalent.of(model, until(RULES_END)).orElse(null);
        if (certain != null) {
            names.add(CertaintyEquivalent.NAME);
        }
        Strategy tuned = comparison.best();
        String rule = comparison.offerRules(tuned.withCertaintyEquivalent(certain), names);
        if (rule != null && tuned.bands.size() > 1) {
            TimeBand behind = tuned.bands.get(0);
            TimeBand main = tuned.bands.get(1);
            double onTrack = Math.min(due, model.criticalPath()) / prepared.fastest();
            TimeBand ruled = main.following(rule);
            Strategy taken = comparison.best();
            comparison.offer(taken.with(List.of(behind.following(rule), main)), -1e-9);
            comparison.offer(taken.with(List.of(behind, ruled)), -HARMLESS);
            comparison.offer(taken.with(List.of(behind, main, ruled.from(Math.max(main.from(), onTrack)))), -1e-9);
        }
        return comparison.best();
    }

    /** Whether a share of the time that was allowed has gone. */
    private boolean isPast(double share) {
        return until(share).isTimeUp();
    }

    /** Options whose time is up once a share of the time that was allowed has gone. */
    private SolveOptions until(double share) {
        return Double.isInfinite(seconds)
                ? options
                : options.withSecondsLeft(
                        () -> options.secondsLeft().getAsDouble() - (1 - share) * Math.max(0, seconds));
    }
}
