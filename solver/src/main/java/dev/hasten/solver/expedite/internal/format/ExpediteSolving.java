package dev.hasten.solver.expedite.internal.format;

import dev.hasten.solver.Policy;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.internal.SolverKind;
import java.io.DataInput;
import java.io.IOException;

/** Registers {@code expedite} with the solver. */
public final class ExpediteSolving implements SolverKind {
    @Override
    public String name() {
        return ExpediteModel.KIND;
    }

    @Override
    public Policy readPolicy(DataInput in) throws IOException {
        return ExpediteFormat.readPolicy(in);
    }
}
