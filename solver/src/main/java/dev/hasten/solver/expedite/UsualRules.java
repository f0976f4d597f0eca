package dev.hasten.solver.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.expedite.internal.CertaintyEquivalent;
import dev.hasten.solver.expedite.internal.LimitCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What people do without a policy. Each rule keeps to the budget and the limits. */
public final class UsualRules {
    private final ExpediteModel model;

    /** For each activity, its cheapest effort among those that use no limit. */
    private final int[] cheapest;

    /** For each activity, the mean periods of the longest chain after it. */
    private final double[] after;

    public UsualRules(ExpediteModel model) {
        this.model = model;
        cheapest = model.activities().stream()
                .mapToInt(work -> IntStream.range(0, work.efforts().size())
                        .filter(effort -> LimitCheck.isFree(
                                work.efforts().get(effort), model.capacities().limits()))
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
        for (String name : rules.names()) {
            named.put(name, (state, periodsLeft) -> rules.plan(name, state, model.open(state), periodsLeft));
        }
        CertaintyEquivalent.of(model).ifPresent(rule -> named.put(CertaintyEquivalent.NAME, rule));
        return named;
    }

    /** The rules that need no table: all but the certainty-equivalent controller. */
    public List<String> names() {
        List<String> names = new ArrayList<>(List.of("usual", "always-expedite", "critical-path"));
        if (model.activities().stream()
                .anyMatch(activity -> !activity.upgrades().isEmpty())) {
            names.add("upgrade-when-late");
        }
        return names;
    }

    /** The plan of one of the rules in {@link #names}, for the open activities of a state. */
    public int[] plan(String rule, int[] state, int[] open, int periodsLeft) {
        return switch (rule) {
            case "usual" -> usual(state, open);
            case "always-expedite" -> expediteAbove(state, open, 0);
            case "critical-path" -> criticalPath(state, open, periodsLeft);
            case "upgrade-when-late" -> upgradeWhenLate(state, open, periodsLeft);
            default ->
                throw new IllegalArgumentException("`" + rule + "` is no usual rule. Take one of " + names() + ".");
        };
    }

    /** The usual plan for one state that is not finished. */
    static int[] usualPlan(ExpediteModel model, int[] state) {
        int[] open = model.open(state);
        int[] plan = model.emptyPlan();
        for (int activity : open) {
            plan[activity] = model.activity(activity).options().usual(state[activity]);
        }
        return model.costs().affords(model.cost(plan)) && model.isWithinLimits(plan)
                ? plan
                : new UsualRules(model).usual(state, open);
    }

    /** The usual effort for the open activities of a state. Where the budget is short, those listed first go first. */
    public int[] usual(int[] state, int[] open) {
        return usualDraft(state, open).plan;
    }

    private DraftPlan usualDraft(int[] state, int[] open) {
        DraftPlan draft = new DraftPlan(model);
        for (int activity : open) {
            Options options = model.activity(activity).options();
            draft.start(
                    activity,
                    options.isUpgraded(state[activity]) ? options.usual(state[activity]) : cheapest[activity]);
        }
        boolean moves = false;
        for (int activity : open) {
            int usual = model.activity(activity).options().usual(state[activity]);
            draft.switchIfItFits(activity, usual);
            moves |= draft.plan[activity] == usual;
        }
        // No usual effort was affordable, so take the first effort that is.
        for (int i = 0; !moves && i < open.length && !model.allows(state, draft.plan); i++) {
            speedUp(state, draft, open[i]);
        }
        return draft;
    }

    /**
     * The usual plan, but each chain that would end late at mean progress gets an upgrade that is on offer: the
     * cheapest that would bring it in on time, or else the fastest.
     */
    private int[] upgradeWhenLate(int[] state, int[] open, int periodsLeft) {
        DraftPlan draft = usualDraft(state, open);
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
                                && draft.hasUnitsFor(activity, option)
                                && takes.applyAsDouble(option) < left)
                        .boxed()
                        .min(Comparator.<Integer>comparingDouble(
                                        option -> Math.max(allowed, takes.applyAsDouble(option)))
                                .thenComparingDouble(options::fee))
                        .ifPresent(option -> draft.switchIfItFits(activity, option));
            }
        }
        return draft.plan;
    }

    /** Expedites the longest chain if it would end late at mean progress, or if there is no due date. */
    private int[] criticalPath(int[] state, int[] open, int periodsLeft) {
        double longest = Arrays.stream(open)
                .mapToDouble(activity -> tail(state, activity))
                .max()
                .orElse(0);
        boolean forecastLate = model.due().isEmpty() || longest > periodsLeft + 1e-9;
        return forecastLate ? expediteAbove(state, open, longest - 1e-9) : usual(state, open);
    }

    /**
     * The fastest affordable effort where the chain ahead is at least so long, and the usual one elsewhere. The budget
     * and the limits go to the longest chains first.
     */
    private int[] expediteAbove(int[] state, int[] open, double least) {
        double[] tails = new double[open.length];
        DraftPlan draft = new DraftPlan(model);
        for (int i = 0; i < open.length; i++) {
            tails[i] = tail(state, open[i]);
            draft.start(open[i], cheapest[open[i]]);
        }
        for (int i : IntStream.range(0, open.length)
                .boxed()
                .sorted(Comparator.comparingDouble(place -> -tails[place]))
                .toList()) {
            draft.switchIfItFits(open[i], 0);
            if (tails[i] >= least) {
                speedUp(state, draft, open[i]);
            }
        }
        return draft.isPossible(state, open) ? draft.plan : usual(state, open);
    }

    private void speedUp(int[] state, DraftPlan draft, int activity) {
        List<Effort> efforts = model.activity(activity).efforts();
        IntToDoubleFunction pace =
                effort -> efforts.get(effort).progress(state[activity]).mean();
        for (int effort = 0; effort < efforts.size(); effort++) {
            if (pace.applyAsDouble(effort) > pace.applyAsDouble(draft.plan[activity])) {
                draft.switchIfItFits(activity, effort);
            }
        }
    }

    private double tail(int[] state, int activity) {
        return model.activity(activity).meanPeriods(state[activity]) + after[activity];
    }
}
