package dev.hasten.solver.risk.internal;

import dev.hasten.solver.Policy;
import dev.hasten.solver.internal.SolverKind;
import dev.hasten.solver.risk.RiskModel;
import java.io.DataInput;
import java.io.IOException;

/** Registers {@code risk} with the solver. */
public final class RiskSolving implements SolverKind {
    @Override
    public String name() {
        return RiskModel.KIND;
    }

    @Override
    public Policy readPolicy(DataInput in) throws IOException {
        return RiskModel.readPolicy(in);
    }
}
