package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.Policy;
import dev.hasten.solver.internal.SolverKind;
import dev.hasten.solver.portfolio.PortfolioModel;
import java.io.DataInput;
import java.io.IOException;

/** Registers {@code portfolio} with the solver. */
public final class PortfolioSolving implements SolverKind {
    @Override
    public String name() {
        return PortfolioModel.KIND;
    }

    @Override
    public Policy readPolicy(DataInput in) throws IOException {
        return PortfolioModel.readPolicy(in);
    }
}
