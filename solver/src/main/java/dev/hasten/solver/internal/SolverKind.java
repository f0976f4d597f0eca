package dev.hasten.solver.internal;

import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.kind.Kind;
import java.io.DataInput;
import java.io.IOException;

/** What a kind supplies to the solver, beside its {@link Model}. */
public interface SolverKind extends Kind {
    /** Reads what its model and then its policy wrote. */
    Policy readPolicy(DataInput in) throws IOException;
}
