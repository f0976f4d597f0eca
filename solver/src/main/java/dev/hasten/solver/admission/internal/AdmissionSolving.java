package dev.hasten.solver.admission.internal;

import dev.hasten.solver.Policy;
import dev.hasten.solver.admission.AdmissionModel;
import dev.hasten.solver.internal.SolverKind;
import java.io.DataInput;
import java.io.IOException;

/** Registers {@code admission} with the solver. */
public final class AdmissionSolving implements SolverKind {
    @Override
    public String name() {
        return AdmissionModel.KIND;
    }

    @Override
    public Policy readPolicy(DataInput in) throws IOException {
        return AdmissionModel.readPolicy(in);
    }
}
