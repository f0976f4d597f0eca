package dev.hasten.solver.expedite;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.internal.Draws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * One order sampled from a model, a period at a time. Its luck is fixed by the seed and its number: an activity's
 * hidden duration, and how well its first, second, third worked period goes, are the same whatever the plans.
 */
public final class SimulatedOrder {
    private final ExpediteModel model;
    private final Draws draws;
    private final int[] state;
    private final int[] periodsWorked;
    private int[] open;
    private int periods;
    private double spent;

    public SimulatedOrder(ExpediteModel model, long seed, int number) {
        this.model = model;
        draws = new Draws(seed).split(-1).split(number);
        state = new int[model.activities().size()];
        periodsWorked = new int[state.length];
        open = model.open(state);
    }

    /** Runs orders 0, 1, 2 and so on under each rule. */
    public static List<Performance> compare(
            ExpediteModel model, Map<String, Rule> rules, int runs, long seed, Progress progress) {
        List<Performance> results = new ArrayList<>();
        rules.forEach((name, rule) -> {
            Performance.Tally tally = new Performance.Tally();
            for (int run = 0; run < runs; run++) {
                SimulatedOrder order = new SimulatedOrder(model, seed, run);
                while (!order.finished()) {
                    order.work(rule.plan(order.state, order.periodsLeft()));
                }
                order.addTo(tally);
                progress.report("Simulating", (long) results.size() * runs + run + 1, (long) rules.size() * runs);
            }
            results.add(tally.result(name));
        });
        return results;
    }

    /**
     * Works for one period.
     *
     * @throws IllegalArgumentException if the model does not allow the plan
     */
    public void work(int[] plan) {
        if (!model.allows(state, plan)
                || Arrays.stream(open).anyMatch(activity -> plan[activity] == ExpediteModel.IDLE)) {
            throw new IllegalArgumentException(
                    "The plan " + Arrays.toString(plan) + " is not allowed in " + Arrays.toString(state));
        }
        for (int activity : open) {
            Effort effort = model.activity(activity).efforts().get(plan[activity]);
            if (effort.moves(state[activity])) {
                state[activity] = advance(activity, effort);
            }
        }
        spent += model.cost(plan);
        periods++;
        open = model.open(state);
    }

    private int advance(int number, Effort effort) {
        Activity activity = model.activity(number);
        Distribution duration = activity.duration();
        if (duration == null) {
            double gain = effort.progress(state[number]).quantile(draws.uniform(number, periodsWorked[number]++));
            return (int) Math.min(activity.length(), state[number] + gain);
        }
        double hiddenWork = duration.quantile(1 - duration.chanceAbove(0) * (1 - draws.uniform(number, 0)));
        long done = (long) state[number] + effort.speed();
        return done >= hiddenWork ? activity.length() : (int) done;
    }

    /** The units done of every activity. */
    public int[] state() {
        return state.clone();
    }

    public boolean finished() {
        return open.length == 0;
    }

    /** The periods until it is due; meaningless if the model has no due date. */
    public int periodsLeft() {
        return model.due().orElse(0) - periods;
    }

    /** Counts this finished order. */
    public void addTo(Performance.Tally tally) {
        int periodsLate = model.due().isPresent() ? Math.max(0, -periodsLeft()) : 0;
        Costs costs = model.costs();
        tally.add(
                spent + costs.waiting() * Math.max(0, periods - 1) + costs.late() * periodsLate,
                periodsLate > 0,
                periods);
    }
}
