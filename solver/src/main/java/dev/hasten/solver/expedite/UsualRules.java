package dev.hasten.solver.expedite;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What people do without a policy. Each rule keeps to the budget. */
public final class UsualRules {
    private final ExpediteModel model;

    public UsualRules(ExpediteModel model) {
        this.model = model;
    }

    /** Every rule, by name. */
    public static Map<String, Rule> of(ExpediteModel model) {
        UsualRules rules = new UsualRules(model);
        Map<String, Rule> named = new LinkedHashMap<>();
        named.put("usual", (state, periodsLeft) -> rules.usual(state));
        named.put("always-expedite", (state, periodsLeft) -> rules.expediteAbove(state, 0));
        named.put("critical-path", rules::criticalPath);
        return named;
    }

    /** The usual effort everywhere. Where the budget is short, activities listed first go first. */
    public int[] usual(int[] state) {
        int[] open = model.open(state);
        int[] plan = model.emptyPlan();
        for (int activity : open) {
            Activity work = model.activity(activity);
            plan[activity] = efforts(activity)
                    .min(Comparator.comparingDouble(work::cost))
                    .orElseThrow();
        }
        double spent = model.cost(plan);
        for (int activity : open) {
            spent = switchIfAffordable(plan, spent, activity, 0);
        }
        // No usual effort was affordable, so take the first effort that is.
        for (int i = 0; i < open.length && !model.allows(state, plan); i++) {
            spent = speedUp(state, plan, spent, open[i]);
        }
        return plan;
    }

    /** Expedites the chains that would end late at mean progress; without a due date, the longest chain. */
    private int[] criticalPath(int[] state, int periodsLeft) {
        double longest = Arrays.stream(tails(state)).max().orElse(0);
        boolean forecastLate = model.due().isEmpty() || longest > periodsLeft + 1e-9;
        return forecastLate ? expediteAbove(state, longest - 1e-9) : usual(state);
    }

    /** The fastest affordable effort where the chain ahead is at least so long, the longest first. */
    private int[] expediteAbove(int[] state, double tail) {
        double[] tails = tails(state);
        int[] plan = usual(state);
        double spent = model.cost(plan);
        List<Integer> urgent = Arrays.stream(model.open(state))
                .filter(activity -> tails[activity] >= tail)
                .boxed()
                .sorted(Comparator.comparingDouble(activity -> -tails[activity]))
                .toList();
        for (int activity : urgent) {
            spent = speedUp(state, plan, spent, activity);
        }
        return plan;
    }

    private double speedUp(int[] state, int[] plan, double spent, int activity) {
        List<Effort> efforts = model.activity(activity).efforts();
        IntToDoubleFunction pace =
                effort -> efforts.get(effort).progress(state[activity]).mean();
        double total = spent;
        for (int effort = 0; effort < efforts.size(); effort++) {
            if (pace.applyAsDouble(effort) > pace.applyAsDouble(plan[activity])) {
                total = switchIfAffordable(plan, total, activity, effort);
            }
        }
        return total;
    }

    private double switchIfAffordable(int[] plan, double spent, int activity, int effort) {
        Activity work = model.activity(activity);
        double total = spent - work.cost(plan[activity]) + work.cost(effort);
        if (!model.costs().affords(total)) {
            return spent;
        }
        plan[activity] = effort;
        return total;
    }

    private double[] tails(int[] state) {
        return model.network().tails(activity -> model.activity(activity).meanPeriods(state[activity]));
    }

    private Stream<Integer> efforts(int activity) {
        return IntStream.range(0, model.activity(activity).efforts().size()).boxed();
    }
}
