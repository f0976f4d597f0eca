package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Policy;
import dev.hasten.solver.internal.SolverKind;
import dev.hasten.solver.npv.NpvModel;
import java.io.DataInput;
import java.io.IOException;

/** Registers {@code npv} with the solver. */
public final class NpvSolving implements SolverKind {
    @Override
    public String name() {
        return NpvModel.KIND;
    }

    @Override
    public Policy readPolicy(DataInput in) throws IOException {
        return NpvModel.readPolicy(in);
    }
}
