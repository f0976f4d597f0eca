package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Allowance;
import dev.hasten.controller.tracking.Claimant;
import dev.hasten.controller.tracking.Deadline;
import dev.hasten.controller.tracking.EndForecast;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Alternative;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Offer;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An order of the {@code expedite} kind at one time, with the advice and the figures that follow from its state. */
final class ExpediteObservation implements Observation {
    private final Replanning replanning;
    private final OrderProblems problems;
    private final ExpediteModel model;
    private final Facts facts;
    private final Tracking tracking;
    private final OrderUpgrades upgrades;
    private final OrderCosts costs;
    private final Allowance allowance;
    private final long now;

    /** Null once the order has finished. */
    private final @Nullable RemainingWork work;

    /** What the order could choose if it shared nothing. Null once it has finished. */
    private final OrderClaim.@Nullable Open alone;

    private final @Nullable Claimant claimant;

    /** Worked out when it is first needed. An order that only sends its pool a request does not need it. */
    private @Nullable SharedAdvice advice;

    ExpediteObservation(
            Replanning replanning,
            OrderProblems problems,
            Facts facts,
            List<SentCommand> commands,
            long now,
            Allowance allowance) {
        this.replanning = replanning;
        this.problems = problems;
        this.facts = facts;
        this.allowance = allowance;
        this.now = now;
        model = replanning.whole.policy().model();
        tracking = ExpediteObserver.track(model, facts, now);
        upgrades = new OrderUpgrades(model, facts, tracking, commands);
        long finished = tracking.finished();
        Deadline deadline = Deadline.of(model, facts, finished == Fact.NEVER ? now : finished);
        costs = new OrderCosts(model, facts, tracking, commands, upgrades, deadline);
        work = finished == Fact.NEVER ? new RemainingWork(replanning, costs, now) : null;
        alone = work == null ? null : choicesAlone(work);
        claimant = model.sharesCapacity()
                ? new OrderClaim(model, new TakenCapacity(model, facts, tracking, commands, upgrades, now), alone)
                : null;
    }

    /** Finds the order's own policy and plans, and flags the activities that declines have blocked. */
    private OrderClaim.Open choicesAlone(RemainingWork left) {
        OwnPosition position = left.position(left.activities());
        PlanChooser plans = new PlanChooser(position.policy, position.state, position.periodsLeft, facts);
        if (!model.capacities().limits().isEmpty()) {
            // An upgrade that was bought in this period still takes its share of the order's own limits.
            plans = plans.after(upgrades.unitsTaken(left.boundary));
        }
        plans.blocked().forEach(activity -> left.flags.put(activity, "blocked"));
        return new OrderClaim.Open(position, plans, problems);
    }

    private SharedAdvice advice() {
        if (advice == null) {
            RemainingWork left = requireNonNull(work, "A finished order gets no advice.");
            advice = model.sharesCapacity() && allowance.granted() != null
                    ? SharedAdvice.of(requireNonNull(alone), allowance, facts, now, left.activities(), left::position)
                    : SharedAdvice.alone(requireNonNull(alone));
        }
        return advice;
    }

    /** Where an open order would stand if it shared nothing. */
    OwnPosition position() {
        return requireNonNull(alone).position();
    }

    @Override
    public long finished() {
        return tracking.finished();
    }

    @Override
    public Deadline deadline() {
        return costs.deadline();
    }

    @Override
    public String method() {
        return (work == null ? replanning.whole.policy() : advice().position().policy)
                .method()
                .toString();
    }

    @Override
    public @Nullable String planHash() {
        return replanning.orderActivities.planHash(facts);
    }

    @Override
    public Map<String, Integer> state() {
        return work == null ? Map.of() : work.unitsDone();
    }

    @Override
    public List<String> assumed() {
        return tracking.assumed();
    }

    @Override
    public Map<String, String> flags() {
        return work == null ? Map.of() : work.flags;
    }

    @Override
    public long nextAlarm() {
        return Math.min(tracking.nextAssumption(), work == null ? Fact.FOREVER : work.nextAlarm);
    }

    @Override
    public long nextProgress() {
        return work == null ? Fact.FOREVER : work.nextProgress;
    }

    @Override
    public Map<String, String> bestPlan() {
        return withUnplannedWork(advice().best());
    }

    @Override
    public Map<String, String> review(Map<String, String> plan) {
        return withUnplannedWork(advice().review(upgrades.commanded()));
    }

    @Override
    public Map<String, String> carryOn(Map<String, String> plan) {
        return withUnplannedWork(advice().carryOn(plan, upgrades.commanded()));
    }

    /**
     * Adds to a plan the open work that the policy does not choose for. Work that is taken to have finished unreported
     * gets its usual effort. An upgrade that was bought stays in the plan, even if the model no longer has it.
     */
    private Map<String, String> withUnplannedWork(Map<String, String> plan) {
        OwnPosition own = position();
        for (int number = 0; number < own.state.length; number++) {
            if (!tracking.isOpen(number)) {
                continue;
            }
            Activity activity = own.policy.model().activity(number);
            String unknownUpgrade = upgrades.unknown(number);
            if (unknownUpgrade != null) {
                plan.put(activity.id(), unknownUpgrade);
            } else if (own.state[number] == activity.finished()) {
                plan.put(activity.id(), activity.efforts().get(0).name());
            }
        }
        return plan;
    }

    @Override
    public List<Offer> offers(Map<String, String> plan) {
        return work == null ? List.of() : work.offers(plan, position().state);
    }

    @Override
    public List<Command> asks(Map<String, String> plan, Facts same) {
        return spending().asks(plan);
    }

    @Override
    public OrderSpending spending() {
        OrderSpending.Choices choices = work == null
                ? null
                : new OrderSpending.Choices(position(), advice().possible(), this::offers, this::withUnplannedWork);
        return new OrderSpending(costs, choices, now);
    }

    @Override
    public long otherInputsHash() {
        return upgrades.hash();
    }

    @Override
    public List<Alternative> alternatives(Map<String, String> plan) {
        return position().blocked ? List.of() : advice().wishes().alternatives(plan);
    }

    @Override
    public Map<String, Double> figures() {
        if (work == null) {
            return new Figures()
                    .exact("expectedCost", 0)
                    .rough("saving", 0)
                    .endedLate(deadline(), finished())
                    .byName();
        }
        Map<String, Double> figures = advice().position().figures();
        List<SentCommand> unconfirmed = upgrades.unconfirmed();
        if (!unconfirmed.isEmpty()) {
            figures = new LinkedHashMap<>(figures);
            double byBuying = savingByBuying(unconfirmed, figures.getOrDefault("expectedCost", Double.NaN));
            figures.computeIfPresent(
                    "saving", (name, saving) -> byBuying > saving ? Figures.round(byBuying, 7) : saving);
        }
        return figures;
    }

    /**
     * What following the advice saves, after the fees, if some commanded purchases have not been made yet. A status
     * record still asks for those, so its saving must say why they are worth making. NaN if that is not known.
     */
    private double savingByBuying(List<SentCommand> purchases, double expectedCost) {
        List<SentCommand> others = costs.commands().stream()
                .filter(command -> !purchases.contains(command))
                .toList();
        OwnPosition without =
                new ExpediteObservation(replanning, problems, facts, others, now, Allowance.ALONE).position();
        return without.unaidedCost()
                - expectedCost
                - purchases.stream().mapToDouble(SentCommand::paid).sum();
    }

    @Override
    public double unaidedLateChance() {
        return position().unaidedLateChance();
    }

    @Override
    public EndForecast endForecast() {
        return advice().position().endForecast(now);
    }

    @Override
    public @Nullable Claimant claimant() {
        return claimant;
    }
}
