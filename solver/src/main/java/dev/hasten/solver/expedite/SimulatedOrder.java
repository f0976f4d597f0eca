package dev.hasten.solver.expedite;

import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.expedite.internal.Walk;
import dev.hasten.solver.internal.Draws;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * One order sampled from a model, a period at a time. Its luck is fixed by the seed and its number, so different rules
 * can be tried on the same orders.
 */
public final class SimulatedOrder {
    private final ExpediteModel model;
    private final Walk walk;

    public SimulatedOrder(ExpediteModel model, long seed, int number) {
        this.model = model;
        walk = new Walk(model);
        walk.start(new int[model.activities().size()], model.due().orElse(0), Draws.ofRun(seed, number));
    }

    /** Runs orders 0, 1, 2 and so on under each rule, the rules side by side on all cores. */
    public static List<Performance> compare(
            ExpediteModel model, Map<String, Rule> rules, int runs, long seed, Progress progress) {
        return Performance.compare(rules, runs, progress, (rule, run, tally) -> {
            SimulatedOrder order = new SimulatedOrder(model, seed, run);
            while (!order.finished()) {
                order.work(rule.plan(order.walk.state(), order.periodsLeft()));
            }
            order.addTo(tally);
        });
    }

    /**
     * Works for one period.
     *
     * @throws IllegalArgumentException if the model does not allow the plan
     */
    public void work(int[] plan) {
        boolean allowed = model.allows(walk.state(), plan);
        for (int i = 0; i < walk.openCount(); i++) {
            allowed &= plan[walk.open()[i]] != ExpediteModel.IDLE;
        }
        if (!allowed) {
            throw new IllegalArgumentException(
                    "The plan " + Arrays.toString(plan) + " is not allowed in " + Arrays.toString(walk.state()));
        }
        walk.work(plan);
    }

    /** The units done of every activity. */
    public int[] state() {
        return walk.state().clone();
    }

    public boolean finished() {
        return walk.openCount() == 0;
    }

    /** The periods until it is due; meaningless if the model has no due date. */
    public int periodsLeft() {
        return walk.periodsLeft();
    }

    /** Counts this finished order. */
    public void addTo(Performance.Tally tally) {
        tally.add(walk.cost(), walk.late(), walk.periods());
    }
}
