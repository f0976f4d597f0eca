package dev.hasten.solver.reschedule;

import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Deadlines;
import dev.hasten.solver.reschedule.internal.Endgame;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import dev.hasten.solver.reschedule.internal.LookAhead;
import dev.hasten.solver.reschedule.internal.TreeSolver;
import java.util.Map;

/** Finds a {@link ReschedulePolicy}: exactly where that is quick, else by tables of its parts, else by simulation. */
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
        if (options.method() == Method.AUTO && model.anchors().isEmpty()) {
            double steps = Endgame.hasSides(model) ? STEPS_IF_IN_PARTS : MOST_STEPS;
            ExactSolver.Solution whole = ExactSolver.solve(model, model.opening(), forATable(options), steps);
            if (!whole.table().isEmpty()) {
                return exact(model, whole);
            }
        }
        boolean mayUseTables = options.memory() > 0;
        Map<Situation, Advice> mainWork =
                mayUseTables ? Endgame.open(model, part -> mainTable(model, part, options)) : Map.of();
        Advice opening = mainWork.isEmpty()
                ? LookAhead.open(model, Deadlines.share(options, 0.5))
                : new Endgame(model, mainWork, true)
                        .solve(model.opening())
                        .orElseThrow()
                        .advice();
        return new Valuation(model, opening, new Replanning(true, mayUseTables, mainWork, null, 0), options).best();
    }

    /** The exact table of a project's main work if that can be afforded, and else that of the best tree found. */
    private static Map<Situation, Advice> mainTable(RescheduleModel model, Situation part, SolveOptions options) {
        boolean triedAlready = options.method() == Method.AUTO && part.equals(model.opening());
        Map<Situation, Advice> exact = triedAlready || !Endgame.isSmall(part)
                ? Map.of()
                : ExactSolver.solve(model, part, forATable(options), MOST_STEPS).table();
        return exact.isEmpty() ? TreeSolver.solve(model, part, forATable(options), TreeSolver.Budget.OPENING) : exact;
    }

    /** A table may not take all the time, since it may come to nothing. */
    private static SolveOptions forATable(SolveOptions options) {
        return Deadlines.share(options.withMemory(Math.min(options.memory(), MOST_BYTES)), 0.4);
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
