package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Allowance;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.solver.Timing;
import dev.hasten.solver.capacity.Competition;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.shared.OrderProblem;
import dev.hasten.solver.expedite.shared.Requests;
import dev.hasten.solver.expedite.shared.SharingPolicy;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The advice for an open order, within the capacity that its pool allows it.
 *
 * @param position gives the order's figures, which count only on the capacity that it can expect
 * @param wishes chooses plans as if the order could have any capacity in this period
 * @param possible chooses plans within what the order was granted
 * @param binding the actions that a review must take
 * @param waits whether the order has been refused something
 */
record SharedAdvice(
        OwnPosition position, PlanChooser wishes, PlanChooser possible, Map<String, String> binding, boolean waits) {
    /** An order that shares nothing. */
    static SharedAdvice alone(OrderClaim.Open order) {
        return new SharedAdvice(order.position(), order.advice(), order.advice(), Map.of(), false);
    }

    /**
     * An order that shares capacity. If it is too large to be valued at prices, its figures assume that it never gets
     * what it is waiting for.
     *
     * @param placing gives the order's position under a list of activities with fewer options
     */
    static SharedAdvice of(
            OrderClaim.Open alone,
            Allowance allowance,
            Facts facts,
            long now,
            List<Activity> activities,
            Function<List<Activity>, OwnPosition> placing) {
        OwnPosition position = alone.position();
        ExpediteModel model = position.policy.model();
        Map<String, String> granted = requireNonNull(allowance.granted());
        ExpeditePolicy.Allowed allowed = (activity, option) -> !Requests.isShared(model, activity, option)
                || model.activity(activity)
                        .options()
                        .name(option, 0)
                        .equals(granted.get(model.network().id(activity)));
        PlanChooser wishes = alone.advice();
        Timing timing = model.timing();
        if (!allowance.isAmple() && !position.blocked && model.open(position.state).length > 0) {
            Optional<OrderProblem> problem = alone.problems().of(model, position.state);
            if (problem.isPresent()) {
                Competition competition = allowance
                        .competition()
                        .after(timing.wholePeriods(facts.opened(), now)
                                - timing.wholePeriods(facts.opened(), allowance.since()));
                position = position.under(new SharingPolicy(
                        position.policy,
                        problem.get().at(position.state, position.periodsLeft),
                        competition,
                        allowed,
                        shareLeft(timing, facts, allowance.grantedLate())));
                wishes = wishes.under(position.policy);
            } else if (!allowance.lacking().isEmpty()) {
                position = placing.apply(activities.stream()
                        .map(activity -> without(activity, allowance.lacking()))
                        .toList());
            }
        }
        return new SharedAdvice(
                position,
                wishes,
                wishes.limitedTo(allowed),
                allowance.binding() ? granted : Map.of(),
                !allowance.lacking().isEmpty());
    }

    /** How much of its period an order had left at a time; all of it if that is {@link Fact#NEVER}. */
    private static double shareLeft(Timing timing, Facts facts, long time) {
        return time == Fact.NEVER
                ? 1
                : 1 + (double) timing.wholePeriods(facts.opened(), time) - timing.periods(facts.opened(), time);
    }

    private static Activity without(Activity activity, Set<String> capacities) {
        return activity.with(activity.efforts().stream()
                        .filter(effort -> Collections.disjoint(effort.uses().keySet(), capacities))
                        .toList())
                .offering(activity.upgrades().stream()
                        .filter(upgrade -> Collections.disjoint(upgrade.uses().keySet(), capacities))
                        .toList());
    }

    /** The plan that the order's next review is likely to bring. */
    Map<String, String> best() {
        return (waits ? possible : wishes).review(Map.of());
    }

    /** The best plan that the order can have, keeping the upgrades that it was told to buy. */
    Map<String, String> review(Map<String, String> commanded) {
        Map<String, String> plan = possible.review(commanded);
        if (binding.isEmpty() || plan.entrySet().containsAll(binding.entrySet())) {
            return plan;
        }
        Map<String, String> kept = new HashMap<>(commanded);
        kept.putAll(binding);
        return possible.review(kept);
    }

    /** As much of the current plan as still applies, together with what the order has just been granted. */
    Map<String, String> carryOn(Map<String, String> current, Map<String, String> commanded) {
        Map<String, String> plan = possible.carryOn(current, commanded);
        if (plan.entrySet().containsAll(binding.entrySet())) {
            return plan;
        }
        Map<String, String> kept = new HashMap<>(current);
        kept.putAll(binding);
        return possible.carryOn(kept, commanded);
    }
}
