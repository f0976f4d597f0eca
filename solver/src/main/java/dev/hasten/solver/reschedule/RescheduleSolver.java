package dev.hasten.solver.reschedule;

import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Deadlines;
import dev.hasten.solver.reschedule.internal.Endgame;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import dev.hasten.solver.reschedule.internal.LookAhead;
import java.util.Map;
import java.util.Optional;

/** Finds a {@link ReschedulePolicy}: exactly where that is quick, and else in parts or by simulation. */
final class RescheduleSolver {
    /** The bytes and the steps that a table may take, unless an exact policy is asked for. */
    private static final long MOST_BYTES = 1L << 30;

    private static final double MOST_STEPS = 5e9;

    /** The steps for the table of a whole project that could be solved in parts. */
    private static final double STEPS_IF_IN_PARTS = 1e9;

    private RescheduleSolver() {}

    static ReschedulePolicy solve(RescheduleModel model, SolveOptions options) {
        if (options.method() == Method.EXACT) {
            return exactly(model, options);
        }
        boolean auto = options.method() == Method.AUTO && model.anchors().isEmpty();
        SolveOptions tables = options.withMemory(Math.min(options.memory(), MOST_BYTES));

        if (auto) {
            ExactSolver.Solution solution = ExactSolver.solve(
                    model,
                    model.opening(),
                    Deadlines.share(tables, 0.4),
                    Endgame.hasSides(model) ? STEPS_IF_IN_PARTS : MOST_STEPS);
            if (!solution.table().isEmpty()) {
                return exact(model, solution);
            }
        }
        boolean endgames = options.memory() > 0;
        Map<Situation, Advice> mainWork = Endgame.open(model, Deadlines.share(tables, 0.4), MOST_STEPS, auto ? 2 : 1);
        Optional<Endgame.Solved> solved =
                mainWork.isEmpty() ? Optional.empty() : new Endgame(model, mainWork).solve(model.opening());
        Advice opening = solved.map(Endgame.Solved::advice)
                .orElseGet(() -> LookAhead.open(model, Deadlines.share(options, 0.5)));
        Replanning later = new Replanning(true, endgames, solved.isPresent() ? mainWork : Map.of(), null, 0);
        return new Valuation(model, opening, later, options).best();
    }

    private static ReschedulePolicy exactly(RescheduleModel model, SolveOptions options) {
        ModelException.require(
                model.anchors().isEmpty(),
                "The exact solver takes no wait that counts from a start. Use `--method approximate`.");
        ExactSolver.Solution solution = ExactSolver.solve(model, model.opening(), options);
        if (solution.table().isEmpty()) {
            throw options.isTimeUp()
                    ? Deadlines.missed(model)
                    : solution.size().tooLarge(model.name(), options.memory());
        }
        return exact(model, solution);
    }

    private static ReschedulePolicy exact(RescheduleModel model, ExactSolver.Solution solution) {
        return new ReschedulePolicy(model, Method.EXACT, solution.table(), solution.size(), 0, Replanning.USUAL);
    }
}
