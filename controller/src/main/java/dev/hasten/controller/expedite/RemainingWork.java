package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Deadline;
import dev.hasten.controller.tracking.EstimatedWork;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.PeriodClock;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Offer;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Upgrade;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is left of an open order at one time: how far its open activities have got, their flags, and their time to go.
 */
final class RemainingWork implements EstimatedWork.Work {
    private final Replanning replanning;
    private final ExpediteModel model;
    private final Timing timing;
    private final Facts facts;
    private final Tracking tracking;
    private final List<SentCommand> commands;
    private final OrderUpgrades upgrades;
    private final Deadline deadline;
    private final long now;

    /** The activities as this order has them, with its own durations and the upgrades that it has bought. */
    private final List<Activity> activities;

    /** By activity; null unless the activity is open. */
    private final @Nullable OpenWork[] open;

    /** By activity; null unless an estimate, an overrun or a stall replaces the model's duration. */
    private final @Nullable TimeToGo[] toGo;

    /** The start of the period that the order is in. */
    final long boundary;

    private final PeriodClock clock;
    final Map<String, String> flags = new LinkedHashMap<>();
    long nextAlarm;
    long nextProgress = Fact.FOREVER;

    /** Follows the open work up to now. */
    RemainingWork(Replanning replanning, OrderCosts order, long now) {
        this.replanning = replanning;
        this.now = now;
        model = order.model();
        timing = model.timing();
        facts = order.facts();
        tracking = order.tracking();
        commands = order.commands();
        upgrades = order.upgrades();
        deadline = order.deadline();
        activities = new ArrayList<>(replanning.orderActivities.of(facts, tracking));
        open = new OpenWork[activities.size()];
        toGo = new TimeToGo[activities.size()];
        for (int number = 0; number < open.length; number++) {
            activities.set(number, upgrades.own(number, activities.get(number)));
        }
        PeriodClock periods = PeriodClock.inPeriods(timing, deadline, facts.opened(), now);
        boundary = periods.from();
        EstimatedWork estimated = new EstimatedWork(model.network(), tracking, facts, this, periods, now);
        nextAlarm = estimated.nextAlarm();
        for (int number = 0; number < open.length; number++) {
            toGo[number] = estimated.toGo(number);
            if (tracking.isOpen(number)) {
                follow(number, estimated.isOverdue(number));
            }
        }
        clock = estimated.clock();
    }

    private void follow(int number, boolean pastItsEstimate) {
        OpenWork work = new OpenWork(model, activities.get(number), tracking, commands, began(number), boundary, now);
        open[number] = work;
        nextAlarm = Math.min(nextAlarm, work.nextAlarm);
        nextProgress = Math.min(nextProgress, work.nextProgress);
        String flag = flagOf(number, work, pastItsEstimate);
        if (flag != null) {
            flags.put(model.network().id(number), flag);
        }
        if (toGo[number] == null) {
            toGo[number] = work.delayedToGo;
        }
    }

    private @Nullable String flagOf(int number, OpenWork work, boolean pastItsEstimate) {
        if (tracking.isUnsure(number) || upgrades.unknown(number) != null) {
            return "unsure";
        }
        if (pastItsEstimate) {
            return Command.OVERDUE;
        }
        // While an estimate stands, it explains an overrun or a stall.
        return work.delayFlag != null && toGo[number] == null ? work.delayFlag : work.otherFlag;
    }

    /** Where the order stands in the policy for these activities: those of {@link #activities}, or lesser ones. */
    OwnPosition position(List<Activity> ownActivities) {
        Replanning.OrderPolicy own = replanning.of(ownActivities, facts.labels(), tracking, toGo);
        ExpediteModel left = own.policy().model();
        int[] state = stateIn(left);
        int daily = soleLegWithDatesOnly(left, state);
        if (daily >= 0) {
            state[daily] = requireNonNull(open[daily]).unitsAPeriodAgo();
            return new OwnPosition(own, state, clock, -1);
        }
        boolean ahead = settled() > boundary && OpenWork.areAhead(open, toGo, left, state);
        return new OwnPosition(own, state, clock, ahead ? 1 : 0);
    }

    /** The units done of each activity. One that has a time to go starts again from zero. */
    private int[] stateIn(ExpediteModel left) {
        int[] state = new int[open.length];
        for (int number = 0; number < state.length; number++) {
            OpenWork work = open[number];
            if (tracking.isFinished(number)) {
                state[number] = left.activity(number).finished();
            } else if (work != null && toGo[number] == null) {
                state[number] = work.done;
            }
        }
        if (!timing.reporting().reportsEvery().isEmpty()) {
            long reviewed = PeriodClock.inPeriods(timing, deadline, facts.opened(), settled())
                    .from();
            new UnreportedProgress(left, tracking, commands, reviewed).advance(state, number -> toGo[number] != null);
        }
        return state;
    }

    private int soleLegWithDatesOnly(List<Activity> ownActivities) {
        ExpediteModel left = replanning
                .of(ownActivities, facts.labels(), tracking, toGo)
                .policy()
                .model();
        return soleLegWithDatesOnly(left, stateIn(left));
    }

    /**
     * The only open activity, if it is a leg whose end is reported once a period, as with dates that have no time of
     * day. Otherwise -1. Such a leg may have ended unreported, so its order is judged as of a period ago.
     */
    private int soleLegWithDatesOnly(ExpediteModel left, int[] state) {
        Map<String, Duration> every = timing.reporting().reportsEvery();
        if (every.isEmpty()) {
            return -1;
        }
        int[] working = left.open(state);
        if (working.length != 1 || toGo[working[0]] != null || open[working[0]] == null) {
            return -1;
        }
        Activity leg = left.activity(working[0]);
        boolean daily = leg.duration() != null && timing.period().equals(every.get(leg.id()));
        return daily && timing.periods(began(working[0]), now) >= 1 ? working[0] : -1;
    }

    /**
     * The activities to plan with. One that has a time to go starts again from zero, so the units that it has done are
     * taken off the limits of its upgrades. The upgrades of a leg that is judged as of a period ago change too.
     */
    List<Activity> activities() {
        List<Activity> all = new ArrayList<>(activities);
        for (int number = 0; number < open.length; number++) {
            OpenWork work = open[number];
            Activity activity = activities.get(number);
            if (work != null && toGo[number] != null && !activity.upgrades().isEmpty()) {
                all.set(number, activity.offering(stillOnOffer(activity, work, 0)));
            }
        }
        int daily = mayHaveUpgradesWithDatesOnly() ? soleLegWithDatesOnly(all) : -1;
        if (daily >= 0) {
            all.set(daily, asOfAPeriodAgo(all.get(daily), requireNonNull(open[daily])));
        }
        return all;
    }

    private boolean mayHaveUpgradesWithDatesOnly() {
        return !timing.reporting().reportsEvery().isEmpty()
                && IntStream.range(0, open.length)
                        .anyMatch(number -> open[number] != null
                                && !activities.get(number).upgrades().isEmpty());
    }

    /** An upgrade can only be bought now. So, seen from a period ago, its leg takes one period more. */
    private static Activity asOfAPeriodAgo(Activity leg, OpenWork work) {
        return leg.offering(stillOnOffer(leg, work, work.unitsAPeriodAgo()).stream()
                .map(upgrade -> new Upgrade(
                        upgrade.name(),
                        upgrade.fee(),
                        upgrade.duration().map(periods -> periods + 1),
                        upgrade.until(),
                        upgrade.uses()))
                .toList());
    }

    /** The upgrades that have not lapsed, with their limits moved for a policy that sees other units done. */
    private static List<Upgrade> stillOnOffer(Activity activity, OpenWork work, int doneInPolicy) {
        return activity.upgrades().stream()
                .filter(upgrade -> upgrade.until() >= work.done)
                .map(upgrade -> upgrade.until(upgrade.until() - work.done + doneInPolicy))
                .toList();
    }

    /** Now, less the model's settling time. */
    private long settled() {
        return timing.real(timing.working(now) - timing.settle().toMillis());
    }

    /** The open activities, with their units done. */
    Map<String, Integer> unitsDone() {
        Map<String, Integer> state = new LinkedHashMap<>();
        for (int number = 0; number < open.length; number++) {
            OpenWork work = open[number];
            if (work != null) {
                state.put(model.network().id(number), work.done);
            }
        }
        return state;
    }

    /**
     * The upgrades of the open activities, under a plan. Work that is only taken to have begun has offers too, since
     * the policy may buy them. Those may end at the next review.
     *
     * @param state the units done, as the policy sees them
     */
    List<Offer> offers(Map<String, String> plan, int[] state) {
        List<Offer> offers = new ArrayList<>(0);
        for (int number = 0; number < open.length; number++) {
            OpenWork work = open[number];
            if (model.activity(number).upgrades().isEmpty() && upgrades.unknown(number) == null) {
                continue;
            }
            Activity own = activities.get(number);
            if (work != null) {
                offers.addAll(upgrades.offers(number, own, work.done, work::passes, plan));
            } else if (plan.containsKey(own.id())) {
                offers.addAll(upgrades.offers(number, own, state[number], units -> timing.after(boundary, 1), plan));
            }
        }
        return offers;
    }

    @Override
    public double meanPeriods(int activity) {
        return activities.get(activity).meanPeriods(0);
    }

    @Override
    public boolean isFixed(int activity) {
        return model.activity(activity).isWait();
    }

    @Override
    public long began(int activity) {
        return upgrades.began(activity);
    }

    @Override
    public long replaced(int activity) {
        return upgrades.boughtAt(activity);
    }
}
