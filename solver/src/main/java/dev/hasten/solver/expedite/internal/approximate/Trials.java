package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.internal.Walk;
import dev.hasten.solver.internal.Draws;

/**
 * Simulates orders under an outlook's plans; one thread's workspace.
 *
 * <p>Each period's luck, valued at the planner's own prices, is taken off the cost. Luck has mean zero whatever the
 * prices, so the mean cost is unchanged, and most of its noise is gone.
 */
final class Trials {
    private final Planner planner;
    private final Walk walk;
    private final int[] plan;
    private final int[] worked;
    private final int[] workedFrom;
    private Outlook outlook;

    /** The periods of open activities simulated so far: a measure of work that is the same on any machine. */
    long steps;

    Trials(Outlook outlook) {
        this.outlook = outlook;
        planner = new Planner(outlook);
        walk = new Walk(outlook.model);
        plan = outlook.model.emptyPlan();
        worked = new int[plan.length];
        workedFrom = new int[plan.length];
    }

    /** Goes on with another outlook for the same model. */
    void use(Outlook other) {
        outlook = other;
        planner.use(other);
    }

    /** Runs an order from a state to its end, and returns its cost less its luck. */
    double run(int[] from, int periodsLeft, Draws draws) {
        walk.start(from, periodsLeft, draws);
        int[] state = walk.state();
        double workLeft = outlook.work(state);
        double luck = 0;
        for (int count = walk.openCount(); count > 0; count = walk.openCount()) {
            planner.plan(state, walk.open(), count, walk.periodsLeft(), workLeft, ExpeditePolicy.Allowed.ALL, plan);
            for (int i = 0; i < count; i++) {
                worked[i] = walk.open()[i];
                workedFrom[i] = state[worked[i]];
            }
            walk.work(plan);
            for (int i = 0; i < count; i++) {
                Outlook.Pace pace = outlook.paces[worked[i]];
                int to = state[worked[i]];
                int at = workedFrom[i] * outlook.axes[worked[i]].costs.length + plan[worked[i]];
                double expectedTime = outlook.axes[worked[i]].moves[workedFrom[i]][plan[worked[i]]].mean(pace.time);
                luck += pace.cost[to]
                        - pace.nextCost[at]
                        + planner.delayPrice(i) * (pace.time[to] - expectedTime)
                        + planner.workPrice() * (pace.work[to] - pace.nextWork[at]);
                workLeft += pace.work[to] - pace.work[workedFrom[i]];
            }
            steps += count + 2;
        }
        steps += from.length / 8 + 1;
        return walk.cost() - luck;
    }

    /** The order last run. */
    Walk walk() {
        return walk;
    }
}
