package dev.hasten.solver.expedite;

import java.util.HashMap;
import java.util.Map;

/** A plan that a usual rule builds up one activity at a time, within the budget and the limits. */
final class DraftPlan {
    final int[] plan;

    private final ExpediteModel model;
    private final Map<String, Long> taken = new HashMap<>();
    private final boolean limited;
    private double spent;

    DraftPlan(ExpediteModel model) {
        this.model = model;
        plan = model.emptyPlan();
        limited = !model.capacities().limits().isEmpty();
    }

    /** Gives an activity its first option, which is known to fit. */
    void start(int activity, int option) {
        plan[activity] = option;
        spent += model.activity(activity).cost(option);
        count(activity, 1);
    }

    void switchIfItFits(int activity, int option) {
        Activity work = model.activity(activity);
        double total = spent - work.cost(plan[activity]) + work.cost(option);
        if (model.costs().affords(total) && (!limited || hasUnitsFor(activity, option))) {
            count(activity, -1);
            plan[activity] = option;
            count(activity, 1);
            spent = total;
        }
    }

    /** Whether the limits would allow an activity another option. */
    boolean hasUnitsFor(int activity, int option) {
        Options options = model.activity(activity).options();
        for (Map.Entry<String, Integer> limit : model.capacities().limits().entrySet()) {
            String name = limit.getKey();
            long others =
                    taken.getOrDefault(name, 0L) - options.uses(plan[activity]).getOrDefault(name, 0);
            if (others + options.uses(option).getOrDefault(name, 0) > limit.getValue()) {
                return false;
            }
        }
        return true;
    }

    /** Whether every open activity can take its option in a state, and one of them can move. */
    boolean isPossible(int[] state, int[] open) {
        boolean moves = false;
        for (int activity : open) {
            Options options = model.activity(activity).options();
            if (!options.allows(plan[activity], state[activity])) {
                return false;
            }
            moves = moves || options.moves(plan[activity], state[activity]);
        }
        return moves;
    }

    private void count(int activity, long sign) {
        if (limited) {
            model.activity(activity)
                    .options()
                    .uses(plan[activity])
                    .forEach((name, units) -> taken.merge(name, sign * units, Long::sum));
        }
    }
}
