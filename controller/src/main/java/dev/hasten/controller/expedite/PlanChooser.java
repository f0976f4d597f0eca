package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.schemas.Alternative;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Options;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses plans for one state of an order. It leaves out the efforts that were declined, and keeps within the limits.
 */
final class PlanChooser {
    private static final int ALTERNATIVES = 3;

    private final ExpeditePolicy policy;
    private final ExpediteModel model;
    private final int[] state;
    private final int periodsLeft;
    private final int[] openActivities;
    private final Map<Integer, BitSet> declined;

    /** The units of the model's limits that this period's purchases have already taken. */
    private final Map<String, Integer> taken;

    PlanChooser(ExpeditePolicy policy, int[] state, int periodsLeft, Facts facts) {
        this.policy = policy;
        this.state = state;
        this.periodsLeft = periodsLeft;
        model = policy.model();
        taken = Map.of();
        openActivities = model.open(state);
        declined = facts.hasDeclined() ? declinedEfforts(facts) : Collections.emptyMap();
    }

    private Map<Integer, BitSet> declinedEfforts(Facts facts) {
        Map<Integer, BitSet> efforts = new HashMap<>();
        for (int activity : openActivities) {
            for (Reports.Choice choice :
                    facts.reports(model.network().id(activity)).choices()) {
                int effort = choice.declined() ? model.activity(activity).effortNamed(choice.effort()) : -1;
                if (effort >= 0) {
                    efforts.computeIfAbsent(activity, key -> new BitSet()).set(effort);
                }
            }
        }
        return efforts;
    }

    private PlanChooser(
            PlanChooser other, ExpeditePolicy policy, Map<Integer, BitSet> declined, Map<String, Integer> taken) {
        this.taken = taken;
        this.declined = declined;
        this.policy = policy;
        model = other.model;
        state = other.state;
        periodsLeft = other.periodsLeft;
        openActivities = other.openActivities;
    }

    /** A chooser for the same state, under another policy of the same model. */
    PlanChooser under(ExpeditePolicy other) {
        return new PlanChooser(this, other, declined, taken);
    }

    /** A chooser that has only the options that pass a test. */
    PlanChooser limitedTo(ExpeditePolicy.Allowed allowed) {
        Map<Integer, BitSet> barred = new HashMap<>();
        for (int activity : openActivities) {
            for (int option = 0; option < model.activity(activity).options().count(); option++) {
                if (!available(activity, option) || !allowed.test(activity, option)) {
                    barred.computeIfAbsent(activity, first -> new BitSet()).set(option);
                }
            }
        }
        return new PlanChooser(this, policy, barred, taken);
    }

    /** A chooser for a period whose purchases have already taken some units of the model's limits. */
    PlanChooser after(Map<String, Integer> units) {
        return units.isEmpty() ? this : new PlanChooser(this, policy, declined, units);
    }

    /** The name of a limit that a plan would exceed, together with this period's purchases; or null. */
    private @Nullable String exceeded(int[] plan) {
        if (taken.isEmpty()) {
            return null;
        }
        Map<String, Integer> limits = model.capacities().limits();
        return model.uses(plan).entrySet().stream()
                .filter(use -> use.getValue()
                        > Math.max(
                                0,
                                limits.getOrDefault(use.getKey(), Integer.MAX_VALUE)
                                        - taken.getOrDefault(use.getKey(), 0)))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
    }

    /**
     * The best allowed plan. If it exceeds a limit, the last activity that uses the limit loses that option, and the
     * search is repeated.
     */
    private Optional<int[]> plan(ExpeditePolicy.Allowed allowed) {
        Optional<int[]> found = policy.plan(state, periodsLeft, allowed);
        String limit = found.map(this::exceeded).orElse(null);
        if (limit == null) {
            return found;
        }
        int[] plan = found.orElseThrow();
        int last = Arrays.stream(openActivities)
                .filter(activity ->
                        model.activity(activity).options().uses(plan[activity]).getOrDefault(limit, 0) > 0)
                .max()
                .orElseThrow();
        return plan((activity, option) -> (activity != last || option != plan[last]) && allowed.test(activity, option));
    }

    /**
     * Allows only a plan's own action for an activity, if that can still be had. Other activities keep all their
     * options.
     */
    ExpeditePolicy.Allowed keeping(Map<String, String> plan) {
        int[] kept = numbered(plan);
        return (activity, option) ->
                kept[activity] == ExpediteModel.IDLE ? considered(activity, option) : option == kept[activity];
    }

    /** The activities with no effort left that would move them within the budget. */
    List<String> blocked() {
        if (declined.isEmpty()) {
            return List.of();
        }
        boolean stuck = policy.plan(state, periodsLeft, this::considered).isEmpty();
        return Arrays.stream(openActivities)
                .filter(activity -> declined.containsKey(activity) && (stuck || !canMove(activity)))
                .mapToObj(model.network()::id)
                .toList();
    }

    private boolean canMove(int activity) {
        List<Effort> efforts = model.activity(activity).efforts();
        return IntStream.range(0, efforts.size())
                .anyMatch(effort -> available(activity, effort)
                        && efforts.get(effort).moves(state[activity])
                        && model.costs().affords(efforts.get(effort).cost()));
    }

    private boolean available(int activity, int effort) {
        BitSet efforts = declined.get(activity);
        return efforts == null || !efforts.get(effort);
    }

    /**
     * Whether the policy may choose an option. If all of an activity's efforts are declined, they count as allowed, so
     * that the other activities can still be planned. That activity then gets no command.
     */
    private boolean considered(int activity, int effort) {
        BitSet efforts = declined.get(activity);
        return efforts == null
                || !efforts.get(effort)
                || (efforts.nextClearBit(0)
                                >= model.activity(activity).efforts().size()
                        && model.activity(activity).options().isEffort(effort));
    }

    /**
     * The best plan that keeps some actions, such as an upgrade that is commanded and not yet confirmed, while they can
     * be had.
     */
    Map<String, String> review(Map<String, String> kept) {
        int[] held = numbered(kept);
        if (allOpen(activity -> held[activity] == ExpediteModel.IDLE)) {
            return review();
        }
        return plan((activity, option) ->
                        held[activity] == ExpediteModel.IDLE ? considered(activity, option) : option == held[activity])
                .map(this::named)
                .orElseGet(this::review);
    }

    private Map<String, String> review() {
        int[] best = policy.plan(state, periodsLeft);
        if (allOpen(activity -> available(activity, best[activity])) && exceeded(best) == null) {
            return named(best);
        }
        return named(plan(this::considered).orElseGet(() -> withoutDeclined(best)));
    }

    private boolean allOpen(IntPredicate test) {
        for (int activity : openActivities) {
            if (!test.test(activity)) {
                return false;
            }
        }
        return true;
    }

    /**
     * For when no allowed plan is left: keeps what it can of the best plan, and pauses the rest where that is possible.
     */
    private int[] withoutDeclined(int[] best) {
        int[] plan = best.clone();
        for (int activity : openActivities) {
            plan[activity] = available(activity, best[activity])
                    ? best[activity]
                    : model.activity(activity).effortNamed(Effort.PAUSE.name());
        }
        return plan;
    }

    /**
     * The plan between reviews: as much of the current plan as still applies, and the best actions for new work. If no
     * such plan exists, the order is reviewed, keeping only the {@code held} actions.
     */
    Map<String, String> carryOn(Map<String, String> current, Map<String, String> held) {
        int[] kept = numbered(current);
        if (allOpen(activity -> kept[activity] != ExpediteModel.IDLE)
                && model.allows(state, kept)
                && exceeded(kept) == null) {
            return named(kept);
        }
        ExpeditePolicy.Allowed fits = (activity, effort) ->
                kept[activity] == ExpediteModel.IDLE ? considered(activity, effort) : effort == kept[activity];
        int[] best = policy.plan(state, periodsLeft);
        if (allOpen(activity -> fits.test(activity, best[activity])) && exceeded(best) == null) {
            return named(best);
        }
        return plan(fits).map(this::named).orElseGet(() -> review(held));
    }

    List<Alternative> alternatives(Map<String, String> current) {
        int[] plan = numbered(current);
        List<ExpeditePolicy.Choice> best = policy.choices(state, periodsLeft, this::considered, ALTERNATIVES + 1);
        Optional<ExpeditePolicy.Choice> own = best.stream()
                .filter(choice -> Arrays.equals(choice.plan(), plan))
                .findFirst()
                .or(() -> policy.choices(state, periodsLeft, (activity, effort) -> effort == plan[activity], 1).stream()
                        .findFirst());
        if (own.isEmpty()) {
            return List.of();
        }
        double cost = own.get().expectedCost();
        return best.stream()
                .filter(choice -> !Arrays.equals(choice.plan(), plan) && exceeded(choice.plan()) == null)
                .limit(ALTERNATIVES)
                .map(choice -> new Alternative(named(choice.plan()), extra(choice.expectedCost(), cost)))
                .toList();
    }

    private static double extra(double cost, double base) {
        return Math.abs(cost - base) <= 1e-10 * base ? 0 : Figures.round(cost - base, 8);
    }

    /** A plan in the solver's numbers. An action that can no longer be had becomes {@link ExpediteModel#IDLE}. */
    private int[] numbered(Map<String, String> named) {
        int[] plan = model.emptyPlan();
        for (int activity : openActivities) {
            String name = named.get(model.activity(activity).id());
            Options options = model.activity(activity).options();
            int effort = name == null ? -1 : options.named(name);
            plan[activity] = effort >= 0 && options.allows(effort, state[activity]) && available(activity, effort)
                    ? effort
                    : ExpediteModel.IDLE;
        }
        return plan;
    }

    private Map<String, String> named(int[] plan) {

        Map<String, String> named = new LinkedHashMap<>();
        for (int activity = 0; activity < plan.length; activity++) {
            if (plan[activity] != ExpediteModel.IDLE && available(activity, plan[activity])) {
                named.put(
                        model.activity(activity).id(),
                        model.activity(activity).options().name(plan[activity], state[activity]));
            }
        }
        return named;
    }
}
