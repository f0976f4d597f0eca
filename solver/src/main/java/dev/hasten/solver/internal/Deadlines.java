package dev.hasten.solver.internal;

import dev.hasten.solver.Model;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.SolveOptions;

/** Shares out a solver's time among its stages. */
public final class Deadlines {
    private Deadlines() {}

    /** Ends work that the time limit has overtaken. */
    public static final class TimeIsUp extends RuntimeException {}

    /** Options whose time is up once a share of what is now left has passed. */
    public static SolveOptions share(SolveOptions options, double share) {
        double kept = (1 - share) * Math.max(0, options.secondsLeft().getAsDouble());
        return Double.isFinite(kept)
                ? options.withSecondsLeft(() -> options.secondsLeft().getAsDouble() - kept)
                : options;
    }

    /** The error for a method that ran out of time, and has no answer until it is done. */
    public static ModelException missed(Model model) {
        return new ModelException("`" + model.name()
                + "` was not solved exactly within the time limit. Raise `--time-limit`, or make the model smaller.");
    }
}
