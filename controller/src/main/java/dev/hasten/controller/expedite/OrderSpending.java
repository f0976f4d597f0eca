package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.GivenAdvice;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.Spending;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Offer;
import dev.hasten.schemas.Outcome;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Options;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The money side of an order's efforts and upgrades: which need approval, which wait for someone to act, and what came
 * of the advice.
 */
final class OrderSpending implements Spending {
    private final OrderCosts costs;
    private final ExpediteModel model;
    private final @Nullable Choices choices;
    private final long now;

    /**
     * What an open order can choose from.
     *
     * @param offers gives its offers under a plan
     * @param completed adds to a plan the open work that the policy has no choice for
     */
    record Choices(
            OwnPosition position,
            PlanChooser advice,
            Function<Map<String, String>, List<Offer>> offers,
            UnaryOperator<Map<String, String>> completed) {}

    /** For a finished order, {@code choices} is null. */
    OrderSpending(OrderCosts costs, @Nullable Choices choices, long now) {
        this.costs = costs;
        this.choices = choices;
        this.now = now;
        model = costs.model();
    }

    @Override
    public List<Command> needingApproval(Map<String, String> plan) {
        if (Double.isInfinite(model.timing().reporting().approveAbove())) {
            return List.of();
        }
        OwnPosition position = requireNonNull(choices).position;
        List<Command> needing = new ArrayList<>();
        for (int number : position.policy.model().open(position.state)) {
            String action = plan.get(model.network().id(number));
            Options options = position.policy.model().activity(number).options();
            int option = action == null ? -1 : options.named(action);
            if (option >= 0 && options.allows(option, position.state[number]) && needsApproval(number, option)) {
                command(number, requireNonNull(action), plan).ifPresent(needing::add);
            }
        }
        return needing;
    }

    /**
     * Whether an option needs approval. The usual effort never does, and a purchase that was commanded already has it.
     */
    private boolean needsApproval(int number, int option) {
        Activity own = requireNonNull(choices).position.policy.model().activity(number);
        double price = own.options().isEffort(option)
                ? own.cost(option)
                : own.options().fee(option);
        if (price <= model.timing().reporting().approveAbove()) {
            return false;
        }
        String action = own.options().name(option, 0);
        return !isUsual(number, action)
                && !action.equals(costs.upgrades().commandedForReal().get(own.id()));
    }

    private boolean isUsual(int number, String action) {
        return model.activity(number).effortNamed(action) == 0;
    }

    /** The command for an action, with its cost; empty for an upgrade that is known to have been bought. */
    private Optional<Command> command(int number, String action, Map<String, String> plan) {
        Activity activity = costs.priced(number);
        int effort = activity.effortNamed(action);
        if (effort < 0) {
            return Offer.command(requireNonNull(choices).offers.apply(plan), activity.id(), action);
        }
        return Optional.of(
                new Command(activity.id(), action, null, null, null, Figures.round(activity.cost(effort), 10)));
    }

    @Override
    public Map<String, String> bestWithoutApproval(Map<String, String> held) {
        Choices open = requireNonNull(choices);
        ExpediteModel own = open.position.policy.model();
        Map<String, String> kept = new HashMap<>(costs.upgrades().commandedForReal());
        kept.putAll(held);
        PlanChooser allowed = open.advice.limitedTo((number, option) -> !needsApproval(number, option)
                || own.activity(number)
                        .options()
                        .name(option, 0)
                        .equals(kept.get(own.network().id(number))));
        return open.completed.apply(allowed.review(kept));
    }

    /** The entries of a plan that differ from what was last reported, or else from the usual effort. */
    List<Command> asks(Map<String, String> plan) {
        List<Command> asks = new ArrayList<>(0);
        plan.forEach((activity, action) -> {
            int number = model.network().indexOf(activity);
            if (!isUnderWay(number, action)) {
                command(number, action, plan).ifPresent(asks::add);
            }
        });
        return asks;
    }

    private boolean isUnderWay(int number, String action) {
        Reports reports = costs.tracking().reports(number);
        long bought = costs.upgrades().boughtAt(number);
        if (bought != Fact.NEVER) {
            return reports.lastSign() > bought;
        }
        String reported = null;
        for (Reports.Choice choice : reports.choices()) {
            reported = choice.declined() ? reported : choice.effort();
        }
        return reported == null ? isUsual(number, action) : reported.equals(action);
    }

    @Override
    public @Nullable GivenAdvice advised(Command advice, boolean commanded) {
        int number = model.network().indexOf(advice.activity());
        if (choices == null
                || isUsual(number, advice.action())
                || model.activity(number).options().named(advice.action()) < 0) {
            return null;
        }
        OwnPosition position = choices.position;
        double lateChance = costs.deadline().due() == null ? Double.NaN : position.unaidedLateChance();
        return new GivenAdvice(
                now, advice.activity(), advice.action(), commanded, position.unaidedCost(), lateChance, costs.terms());
    }

    @Override
    public Outcome outcome(Outcome forecasts, List<GivenAdvice> advice) {
        return AdviceOutcome.outcome(costs, forecasts, advice);
    }
}
