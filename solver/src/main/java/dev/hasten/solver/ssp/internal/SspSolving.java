package dev.hasten.solver.ssp.internal;

import dev.hasten.solver.Policy;
import dev.hasten.solver.internal.SolverKind;
import dev.hasten.solver.ssp.SspModel;
import java.io.DataInput;
import java.io.IOException;

/** Registers {@code ssp} with the solver. */
public final class SspSolving implements SolverKind {
    @Override
    public String name() {
        return SspModel.KIND;
    }

    @Override
    public Policy readPolicy(DataInput in) throws IOException {
        return SspModel.readPolicy(in);
    }
}
