package dev.hasten.solver.risk.internal;

import static java.util.Objects.requireNonNull;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPSolver;

/** Opens OR-Tools, whose native library is loaded when a linear program is first needed. */
final class Programs {
    static {
        Loader.loadNativeLibraries();
    }

    private Programs() {}

    /** A solver by OR-Tools' name for it. The caller must delete it. */
    public static MPSolver open(String name) {
        return requireNonNull(MPSolver.createSolver(name), name);
    }
}
