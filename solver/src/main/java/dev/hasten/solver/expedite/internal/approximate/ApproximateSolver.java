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
 * Finds a {@link Strategy} for a model: it tunes the stances, adds the exact tables that help, and takes a usual rule
 * where one costs less. The result is then valued on orders that none of this saw. Work is limited by count and seeded,
 * so without a time limit the policy is the same on any machine and number of threads.
 */
public final class ApproximateSolver {
    private static final double CONTEST_STEPS = 1e6;
    private static final double VALUING_STEPS = 4e6;
    private static final int VALUING_SAMPLE = -2;
    private static final int MOST_VALUING_RUNS = 50_000;
    private static final int LEAST_VALUING_RUNS = 8;

    /** The share of the work that a policy gets if it is only for orders that depart from a model with a table. */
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

    private final ExpediteModel model;
    private final Groundwork groundwork;
    private final SolveOptions options;
    private final double seconds;
    private final int due;

    private ApproximateSolver(ExpediteModel model, SolveOptions options) {
        this.model = model;
        this.options = options;
        seconds = options.secondsLeft().getAsDouble();
        groundwork = new Groundwork(model);
        due = model.due().orElse(0);
    }

    /** Finds a policy, with its value and a bound. Its tables take at most the options' memory. */
    public static ApproximatePolicy solve(ExpediteModel model, SolveOptions options) {
        ApproximateSolver solver = new ApproximateSolver(model, options);
        return solver.wholeTable().map(solver::withTable).orElseGet(() -> solver.solve(1));
    }

    /** The same with no tables and a twentieth of the work, and on one thread: some tenths of a second. */
    public static ApproximatePolicy solveRoughly(ExpediteModel model) {
        return new ApproximateSolver(model, new SolveOptions(Method.APPROXIMATE, 1, 0, Progress.NONE)).solve(ROUGHLY);
    }

    private Optional<PartTable> wholeTable() {
        long bytes = Math.min(WHOLE_BYTES, options.memory());
        if (bytes == 0 || !ExactSolver.surelyFits(model, 16 * WHOLE_SUMS, bytes)) {
            return Optional.empty();
        }
        return Parts.whole(model)
                .flatMap(part -> PartTable.solve(part, until(0.5).withMemory(bytes), WHOLE_SUMS));
    }

    /** The endgame begins at the start. The stances serve only the orders that depart from the model. */
    private ApproximatePolicy withTable(PartTable table) {
        try (Simulator simulator = new Simulator(groundwork, options)) {
            double value = table.table().value();
            return new ApproximatePolicy(
                    tune(simulator, ROUGHLY).withTables(table, null), value, new Estimate(0, value * (1 - 1e-12)));
        }
    }

    private ApproximatePolicy solve(double effort) {
        try (Simulator simulator = new Simulator(groundwork, options)) {
            Contest contest =
                    new Contest(simulator, tune(simulator, effort), due, simulator.runsIn(effort * CONTEST_STEPS));

            offerTables(simulator, contest);
            Strategy strategy = noWorseThanRules(contest);
            int runs = (int)
                    Math.max(LEAST_VALUING_RUNS, Math.min(MOST_VALUING_RUNS, simulator.runsIn(effort * VALUING_STEPS)));
            double bound = LowerBound.of(model, groundwork.axes);
            Runs valued = simulator.run("Valuing", strategy, due, VALUING_SAMPLE, runs);
            return new ApproximatePolicy(strategy, valued.mean(), new Estimate(valued.standardError(), bound));
        }
    }

    private Strategy tune(Simulator simulator, double effort) {
        return new StanceSearch(simulator, effort, share -> isPast(0.6 * share)).find();
    }

    private void offerTables(Simulator simulator, Contest contest) {
        SolveOptions limited = until(0.75).withMemory(Math.min(PART_BYTES, options.memory() / 2));
        if (limited.memory() == 0 || isPast(0.75)) {
            return;
        }
        Parts parts = new Parts(model, PART_SUMS, limited.memory());
        parts.endgame()
                .flatMap(part -> PartTable.solve(part, limited, PART_SUMS))
                .ifPresent(table -> contest.offer(contest.best().withTables(table, null), WORTH_A_TABLE));
        parts.core()
                .flatMap(part -> PartTable.solve(part, limited, PART_SUMS))
                .ifPresent(table -> offerCore(simulator, contest, table));
    }

    /** A core ignores the other chains, which matters more as an order falls behind. So it is tried there first. */
    private void offerCore(Simulator simulator, Contest contest, PartTable core) {
        Strategy without = contest.best();
        Strategy with = without.withTables(without.endgame, core);
        double hopeless = without.stances.get(without.stances.size() - 1).from() * groundwork.fastest();
        int tighter = (int) Math.ceil((hopeless + Math.max(hopeless, due)) / 2);
        if (new Contest(simulator, without, tighter, simulator.runsIn(CONTEST_STEPS / 4)).offer(with, -HARMLESS)) {
            contest.offer(with, WORTH_A_TABLE);
        }
    }

    /**
     * A rule that wins has only been shown to do so at the model's due date. So it is kept from orders that stand
     * otherwise, if that costs nothing there.
     */
    private Strategy noWorseThanRules(Contest contest) {
        List<String> names = new ArrayList<>(groundwork.rules.names());
        Rule certain = options.memory() == 0 || isPast(0.75)
                ? null
                : CertaintyEquivalent.of(model, until(0.85)).orElse(null);
        if (certain != null) {
            names.add(CertaintyEquivalent.NAME);
        }
        Strategy tuned = contest.best();
        String rule = contest.offerRules(tuned.withCertaintyEquivalent(certain), names);
        if (rule != null && tuned.stances.size() > 1) {
            Stance behind = tuned.stances.get(0);
            Stance main = tuned.stances.get(1);
            double onTrack = Math.min(due, model.criticalPath()) / groundwork.fastest();
            Stance ruled = main.following(rule);
            Strategy taken = contest.best();
            contest.offer(taken.with(List.of(behind.following(rule), main)), -1e-9);
            contest.offer(taken.with(List.of(behind, ruled)), -HARMLESS);
            contest.offer(taken.with(List.of(behind, main, ruled.from(Math.max(main.from(), onTrack)))), -1e-9);
        }
        return contest.best();
    }

    /** Whether a share of the time that was allowed has gone. */
    private boolean isPast(double share) {
        return until(share).secondsLeft().getAsDouble() <= 0;
    }

    private SolveOptions until(double share) {
        return Double.isInfinite(seconds)
                ? options
                : options.withSecondsLeft(
                        () -> options.secondsLeft().getAsDouble() - (1 - share) * Math.max(0, seconds));
    }
}
