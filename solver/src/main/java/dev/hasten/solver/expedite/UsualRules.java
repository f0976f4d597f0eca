package dev.hasten.solver.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.expedite.internal.CertaintyEquivalent;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What people do without a policy. Each rule keeps to the budget. */
public final class UsualRules {
    private final ExpediteModel model;
    private final int[] cheapest;

    /** For each activity, the mean periods of the longest chain after it. */
    private final double[] after;

    public UsualRules(ExpediteModel model) {
        this.model = model;
        cheapest = model.activities().stream()
                .mapToInt(work -> IntStream.range(0, work.efforts().size())
                        .boxed()
                        .min(Comparator.comparingDouble(work::cost))
                        .orElse(0))
                .toArray();
        double[] tails =
                model.network().tails(activity -> model.activity(activity).meanPeriods(0));
        after = new double[tails.length];
        Arrays.setAll(
                after, activity -> tails[activity] - model.activity(activity).meanPeriods(0));
    }

    /** Every rule, by name. The certainty-equivalent controller is left out where it would take too long. */
    public static Map<String, Rule> of(ExpediteModel model) {
        UsualRules rules = new UsualRules(model);
        Map<String, Rule> named = new LinkedHashMap<>();
        named.put("usual", (state, periodsLeft) -> rules.usual(state, model.open(state)));
        named.put("always-expedite", (state, periodsLeft) -> rules.expediteAbove(state, model.open(state), 0));
        named.put("critical-path", rules::criticalPath);
        if (model.activities().stream()
                .anyMatch(activity -> !activity.upgrades().isEmpty())) {
            named.put("upgrade-when-late", rules::upgradeWhenLate);
        }
        CertaintyEquivalent.of(model).ifPresent(rule -> named.put("certainty-equivalent", rule));
        return named;
    }

    /** The usual plan for one state that is not finished. */
    static int[] usualPlan(ExpediteModel model, int[] state) {
        int[] open = model.open(state);
        int[] plan = model.emptyPlan();
        for (int activity : open) {
            plan[activity] = model.activity(activity).options().usual(state[activity]);
        }
        return model.costs().affords(model.cost(plan)) ? plan : new UsualRules(model).usual(state, open);
    }

    /** The usual effort for the open activities of a state. Where the budget is short, those listed first go first. */
    public int[] usual(int[] state, int[] open) {
        int[] plan = model.emptyPlan();
        double spent = 0;
        for (int activity : open) {
            Options options = model.activity(activity).options();
            plan[activity] = options.isUpgraded(state[activity]) ? options.usual(state[activity]) : cheapest[activity];
            spent += model.activity(activity).cost(plan[activity]);
        }
        boolean moves = false;
        for (int activity : open) {
            int usual = model.activity(activity).options().usual(state[activity]);
            spent = switchIfAffordable(plan, spent, activity, usual);
            moves |= plan[activity] == usual;
        }
        // No usual effort was affordable, so take the first effort that is.
        for (int i = 0; !moves && i < open.length && !model.allows(state, plan); i++) {
            spent = speedUp(state, plan, spent, open[i]);
        }
        return plan;
    }

    /**
     * The usual plan, but each chain that would end late at mean progress gets an upgrade that is on offer: the
     * cheapest that would bring it in on time, or else the fastest.
     */
    private int[] upgradeWhenLate(int[] state, int periodsLeft) {
        int[] open = model.open(state);
        int[] plan = usual(state, open);
        for (int activity : open) {
            Options options = model.activity(activity).options();
            double left = model.activity(activity).meanPeriods(state[activity]);
            double allowed = model.due().isEmpty() ? 0 : periodsLeft - after[activity] + 1e-9;
            if (left > allowed) {
                IntToDoubleFunction takes = option ->
                        requireNonNull(options.buys(option)).duration().mean();
                IntStream.range(0, options.count())
                        .filter(option -> options.buys(option) != null
                                && options.allows(option, state[activity])
                                && takes.applyAsDouble(option) < left)
                        .boxed()
                        .min(Comparator.<Integer>comparingDouble(
                                        option -> Math.max(allowed, takes.applyAsDouble(option)))
                                .thenComparingDouble(options::fee))
                        .ifPresent(option -> plan[activity] = option);
            }
        }
        return plan;
    }

    /** Expedites the longest chain if it would end late at mean progress, or if there is no due date. */
    private int[] criticalPath(int[] state, int periodsLeft) {
        int[] open = model.open(state);
        double longest = Arrays.stream(open)
                .mapToDouble(activity -> tail(state, activity))
                .max()
                .orElse(0);
        boolean forecastLate = model.due().isEmpty() || longest > periodsLeft + 1e-9;
        return forecastLate ? expediteAbove(state, open, longest - 1e-9) : usual(state, open);
    }

    /**
     * The fastest affordable effort where the chain ahead is at least so long, and the usual one elsewhere. The budget
     * goes to the longest chains first.
     */
    private int[] expediteAbove(int[] state, int[] open, double least) {
        double[] tails = new double[state.length];
        int[] plan = model.emptyPlan();
        for (int activity : open) {
            tails[activity] = tail(state, activity);
            plan[activity] = cheapest[activity];
        }
        double spent = model.cost(plan);
        for (int activity : Arrays.stream(open)
                .boxed()
                .sorted(Comparator.comparingDouble(activity -> -tails[activity]))
                .toList()) {
            spent = switchIfAffordable(plan, spent, activity, 0);
            spent = tails[activity] >= least ? speedUp(state, plan, spent, activity) : spent;
        }
        return model.allows(state, plan) ? plan : usual(state, open);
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

    private double tail(int[] state, int activity) {
        return model.activity(activity).meanPeriods(state[activity]) + after[activity];
    }
}
