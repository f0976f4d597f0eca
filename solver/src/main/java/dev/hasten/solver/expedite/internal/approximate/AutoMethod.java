package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.internal.ExactSolver;
import dev.hasten.solver.internal.Deadlines;

/** Chooses between the exact and the approximate solver. */
public final class AutoMethod {
    /** The most partial sums for an exact solve: about a quarter of a minute on two cores. */
    private static final double MOST_SUMS = 1.5e10;

    /** Under a time limit, the share of it that the exact solver may try for. */
    private static final double EXACT_SHARE = 0.6;

    private AutoMethod() {}

    /** The exact policy if that is quick and its tables take at most so many bytes, and else an approximate one. */
    public static ExpeditePolicy solve(ExpediteModel model, SolveOptions options, long mostBytes) {
        SolveOptions within = options.withMemory(Math.min(options.memory(), mostBytes));
        return ExactSolver.solveIfQuick(model, Deadlines.share(within, EXACT_SHARE), MOST_SUMS)
                .orElseGet(() -> ApproximateSolver.solve(model, within));
    }
}
