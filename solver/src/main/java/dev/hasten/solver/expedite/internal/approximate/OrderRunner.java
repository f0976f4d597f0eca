package dev.hasten.solver.expedite.internal.approximate;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.internal.Walk;
import dev.hasten.solver.internal.Draws;

/**
 * Simulates orders under a strategy. Each thread has its own.
 *
 * <p>A period's <i>luck</i> is how much more expensive than expected its outcome was, at the planner's own prices. Luck
 * is subtracted from the cost. Its mean is zero whatever the prices, so the mean cost is unchanged, and most of the
 * noise is gone. An endgame counts at its exact cost.
 */
final class OrderRunner {
    private final Planner planner;
    private final Walk walk;
    private final int[] plan;
    private final int[] worked;
    private final int[] workedFrom;
    private double workLeft;
    private double luck;

    /** The periods of open activities simulated so far: a measure of work that is the same on any machine. */
    long steps;

    /** Prepares to run any strategy that has the same model as this one. */
    OrderRunner(Strategy strategy) {
        planner = new Planner(strategy.costEstimate());
        walk = new Walk(strategy.prepared.model);
        plan = strategy.prepared.model.emptyPlan();
        worked = new int[plan.length];
        workedFrom = new int[plan.length];
    }

    /** Runs an order from a state to its end or its endgame, and returns its cost less its luck. */
    double run(Strategy strategy, RareHolds holds, int[] from, int periodsLeft, Draws draws) {
        holds.start(walk, from, periodsLeft, draws);
        int[] state = walk.state();
        workLeft = strategy.costEstimate().work(state);
        luck = 0;
        steps += from.length / 8 + 1;
        for (int count = walk.openCount(); count > 0; count = walk.openCount()) {
            PartTable table = strategy.tableFor(state, walk.open(), count);
            if (table != null) {
                return walk.costSoFar() + table.cost(state, walk.periodsLeft()) - luck;
            }
            Planner.Position at = new Planner.Position(state, walk.open(), count, walk.periodsLeft(), workLeft);
            strategy.plan(planner, at, ExpeditePolicy.Allowed.ALL, plan);
            work(strategy.costEstimate(), count);
        }
        return walk.cost() - luck;
    }

    private void work(CostEstimate costEstimate, int count) {
        int[] state = walk.state();
        for (int i = 0; i < count; i++) {
            worked[i] = walk.open()[i];
            workedFrom[i] = state[worked[i]];
        }
        walk.work(plan);
        for (int i = 0; i < count; i++) {
            double[] work = costEstimate.workLeftOf[worked[i]].work;
            luck += planner.luck(i, worked[i], workedFrom[i], state[worked[i]]);
            workLeft += work[state[worked[i]]] - work[workedFrom[i]];
        }
        steps += count + 2;
    }

    /** The luck of the order last run. */
    double luck() {
        return luck;
    }

    /** The order last run, once it has been taken through its endgame too. */
    Walk finish(Strategy strategy) {
        while (walk.openCount() > 0) {
            steps += walk.openCount() + 2;
            walk.work(requireNonNull(strategy.endgame).plan(walk.state(), walk.periodsLeft()));
        }
        return walk;
    }
}
