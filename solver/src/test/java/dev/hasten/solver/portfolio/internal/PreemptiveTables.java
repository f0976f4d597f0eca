package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PriorityRule;

/** Reaches one approximation without the search for the others. */
public final class PreemptiveTables {
    private PreemptiveTables() {}

    public static Dispatcher priorities(PortfolioModel model) {
        return PreemptivePriorities.solve(model, 0, Long.MAX_VALUE, PriorityRule.FCFS, SolveOptions.defaults())
                .orElseThrow();
    }
}
