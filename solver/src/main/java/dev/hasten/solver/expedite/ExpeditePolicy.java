package dev.hasten.solver.expedite;

import dev.hasten.solver.Ending;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Progress;
import dev.hasten.solver.expedite.internal.SampledEnds;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The best efforts for every state of an {@link ExpediteModel}, and what to expect from them. */
public interface ExpeditePolicy extends Policy, Rule {
    @Override
    ExpediteModel model();

    /** What lies ahead of a state that is not finished, as if a period began now. */
    Forecast forecast(int[] state, int periodsLeft);

    /** When an order in that state ends. The late chances hold also if the model has no due date. */
    default Ending ending(int[] state, int periodsLeft) {
        return Ending.of(
                SampledEnds.of(model(), this, state, periodsLeft), SampledEnds.unaided(model(), state), periodsLeft);
    }

    /** The unaided late chance of {@link #ending}, which is often quicker to find alone. */
    default double unaidedLateChance(int[] state, int periodsLeft) {
        return model().due().isPresent()
                ? forecast(state, periodsLeft).unaidedLateChance()
                : ending(state, periodsLeft).unaidedLateChance();
    }

    /** What it adds to the expected cost to keep to the usual plan for this period, and to the policy afterwards. */
    default double costOfWaiting(int[] state, int periodsLeft) {
        int[] usual = UsualRules.usualPlan(model(), state);
        if (Arrays.equals(usual, plan(state, periodsLeft))) {
            return 0;
        }
        double best = choices(state, periodsLeft, Allowed.ALL, 1).get(0).expectedCost();
        double waiting = choices(state, periodsLeft, (activity, effort) -> effort == usual[activity], 1)
                .get(0)
                .expectedCost();
        return waiting - best <= 1e-10 * best ? 0 : waiting - best;
    }

    /**
     * The best plans made of allowed efforts, best first. Each is costed as if it held for this period and the policy
     * took over afterwards. The list is empty if no such plan is affordable and lets something move.
     */
    List<Choice> choices(int[] state, int periodsLeft, Allowed allowed, int limit);

    @Override
    default boolean isSlow() {
        return method() == Method.APPROXIMATE || model().followsPlans();
    }

    /** The first of those plans, without its cost. */
    default Optional<int[]> plan(int[] state, int periodsLeft, Allowed allowed) {
        return choices(state, periodsLeft, allowed, 1).stream().findFirst().map(Choice::plan);
    }

    @Override
    default List<Performance> compare(int runs, long seed, Progress progress) {
        Map<String, Rule> rules = new LinkedHashMap<>(Map.of(Performance.OURS, this));
        rules.putAll(UsualRules.of(model()));
        return SimulatedOrder.compare(model(), rules, runs, seed, progress);
    }

    /** Says which efforts a plan may use. */
    @FunctionalInterface
    interface Allowed {
        Allowed ALL = (activity, effort) -> true;

        boolean test(int activity, int effort);

        /** Whether a plan is made of allowed efforts. */
        default boolean allOf(int[] plan) {
            for (int activity = 0; activity < plan.length; activity++) {
                if (plan[activity] != ExpediteModel.IDLE && !test(activity, plan[activity])) {
                    return false;
                }
            }
            return true;
        }
    }

    /** A plan, and the cost still to come under it. */
    @SuppressWarnings("ArrayRecordComponent") // Plans are arrays throughout, and choices are never compared.
    record Choice(int[] plan, double expectedCost) {}

    /**
     * What lies ahead under the policy, and unaided: going on at the usual effort.
     *
     * @param lateChance NaN, like the unaided one, if the model has no due date
     * @param saving the unaided expected cost less the policy's; negative where an approximate policy is the dearer
     */
    record Forecast(double expectedCost, double saving, double lateChance, double unaidedLateChance) {}
}
