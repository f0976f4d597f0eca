package dev.hasten.solver;

import java.util.concurrent.CancellationException;

/**
 * Holds the solver of any kind to a time limit. A solver is told how long it has, and is expected to return the best
 * that it has by then. One that goes on reporting progress well after that is stopped. Under {@link Method#AUTO} the
 * model then gets the quickest approximate policy that its kind has.
 */
public final class TimeLimit {
    /** A solver has this long to finish off: some seconds, or a share of the limit if that is more. */
    private static final double GRACE_SECONDS = 2;

    private static final double GRACE_SHARE = 0.1;

    private TimeLimit() {}

    private static final class Overrun extends CancellationException {}

    /**
     * Solves a model within {@link SolveOptions#secondsLeft}.
     *
     * @throws ModelException if only an exact policy will do, and there is no time for it
     */
    public static Policy solve(Model model, SolveOptions options) {
        if (options.method() == Method.APPROXIMATE) {
            return model.solve(options);
        }
        double grace =
                Math.max(GRACE_SECONDS, GRACE_SHARE * options.secondsLeft().getAsDouble());
        try {
            return model.solve(options.withProgress((stage, done, total) -> {
                if (done < total && options.secondsLeft().getAsDouble() < -grace) {
                    throw new Overrun();
                }
                options.progress().report(stage, done, total);
            }));
        } catch (Overrun e) {
            if (options.method() == Method.EXACT) {
                throw tooShort(model);
            }
            return model.solve(options.withMethod(Method.APPROXIMATE));
        }
    }

    /** The refusal to solve a model exactly within the time limit. */
    public static ModelException tooShort(Model model) {
        return new ModelException("`" + model.name() + "` cannot be solved exactly within the time limit."
                + " Raise `--time-limit`, or use `--method auto` for an approximate policy.");
    }
}
