package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.internal.ExactSolver;

/** Chooses between the exact and the approximate solver. */
public final class Automatic {
    /** What an exact solve may take: about a quarter of a minute on two cores. */
    private static final double MOST_SUMS = 1.5e10;

    /** Under a time limit, the share of it that the exact solver may try for. */
    private static final double EXACT_SHARE = 0.6;

    private Automatic() {}

    /** The exact policy if that is quick and its tables take at most so many bytes, and else an approximate one. */
    public static ExpeditePolicy solve(ExpediteModel model, SolveOptions options, long mostBytes) {
        double seconds = options.secondsLeft().getAsDouble();
        double kept = Double.isInfinite(seconds) ? 0 : (1 - EXACT_SHARE) * Math.max(0, seconds);
        SolveOptions within = options.withMemory(Math.min(options.memory(), mostBytes));
        return ExactSolver.solveIfQuick(
                        model,
                        within.withSecondsLeft(() -> options.secondsLeft().getAsDouble() - kept),
                        MOST_SUMS)
                .orElseGet(() -> ApproximateSolver.solve(model, within));
    }
}
