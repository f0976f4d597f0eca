package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Policy;
import dev.hasten.solver.internal.SolverKind;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.io.DataInput;
import java.io.IOException;

/** Registers {@code reschedule} with the solver. */
public final class RescheduleSolving implements SolverKind {
    @Override
    public String name() {
        return RescheduleModel.KIND;
    }

    @Override
    public Policy readPolicy(DataInput in) throws IOException {
        return RescheduleModel.readPolicy(in);
    }
}
