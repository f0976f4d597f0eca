package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Allowance;
import dev.hasten.controller.tracking.Claimant;
import dev.hasten.controller.tracking.Deadline;
import dev.hasten.controller.tracking.EndForecast;
import dev.hasten.controller.tracking.EstimatedWork;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.PeriodClock;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Alternative;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Offer;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An order at one time: its units done, its flags, and the policy and the state that describe what is left of it. */
final class ExpediteObservation implements Observation, EstimatedWork.Work {
    private final Replanning replanning;
    private final ExpediteModel model;
    private final Facts facts;
    private final List<Sent> commands;
    private final Tracking tracking;
    private final long now;
    private final Deadline deadline;
    private final List<Activity> activities;
    private final OrderUpgrades upgrades;
    private final @Nullable OpenWork[] open;
    private final @Nullable TimeToGo[] toGo;
    private final Map<String, String> flags = new LinkedHashMap<>();
    private final @Nullable OwnPosition position;

    /** Worked out when it is first needed, which an order that only asks its pool does not. */
    private final Supplier<SharedAdvice> advising;

    private @Nullable SharedAdvice advice;
    private final @Nullable Claimant claimant;
    private long nextAlarm;
    private long nextProgress = Fact.FOREVER;

    ExpediteObservation(
            Replanning replanning,
            OrderProblems problems,
            Facts facts,
            List<Sent> commands,
            long now,
            Allowance allowance) {
        this.replanning = replanning;
        this.facts = facts;
        this.commands = commands;
        this.now = now;
        model = replanning.whole.policy().model();
        tracking = ExpediteObserver.track(model, facts, now);
        nextAlarm = tracking.nextAssumption();
        open = new OpenWork[model.network().size()];
        toGo = new TimeToGo[open.length];
        long finished = tracking.finished();
        deadline = Deadline.of(model, facts, finished == Fact.NEVER ? now : finished);
        upgrades = new OrderUpgrades(model, facts, tracking, commands);
        activities = new ArrayList<>(finished == Fact.NEVER ? replanning.legs.of(facts, tracking) : model.activities());
        for (int number = 0; number < open.length; number++) {
            activities.set(number, upgrades.own(number, activities.get(number)));
        }
        boolean shares = model.sharesCapacity();
        OrderClaim.Open alone = null;
        if (finished == Fact.NEVER) {
            PeriodClock clock = follow();
            position = place(restarted(), clock);
            OrderClaim.Open own = new OrderClaim.Open(position, advise(position), problems);
            own.advice().blocked().forEach(activity -> flags.put(activity, "blocked"));
            advising = () -> shares && allowance.granted() != null
                    ? SharedAdvice.of(own, allowance, facts, now, restarted(), fewer -> place(fewer, clock))
                    : SharedAdvice.alone(own);
            alone = own;
        } else {
            position = null;
            advising = () -> {
                throw new IllegalStateException("A finished order gets no advice.");
            };
        }
        claimant = shares
                ? new OrderClaim(model, new TakenCapacity(model, facts, tracking, commands, upgrades, now), alone)
                : null;
    }

    private SharedAdvice advice() {
        advice = advice != null ? advice : advising.get();
        return advice;
    }

    /** An upgrade that was bought in this period still takes its share of the order's own limits. */
    private Advice advise(OwnPosition own) {
        Advice plans = new Advice(own.policy, own.state, own.periodsLeft, facts);
        return model.capacities().limits().isEmpty() ? plans : plans.after(upgrades.unitsTaken(boundary()));
    }

    /** The start of the period that the order is in. */
    private long boundary() {
        return PeriodClock.inPeriods(model.timing(), deadline, facts.opened(), now)
                .from();
    }

    /** Follows the open work up to now, and returns the clock of what is left. */
    private PeriodClock follow() {
        PeriodClock clock = PeriodClock.inPeriods(model.timing(), deadline, facts.opened(), now);
        EstimatedWork estimated = new EstimatedWork(model.network(), tracking, facts, this, clock, now);
        nextAlarm = Math.min(nextAlarm, estimated.nextAlarm());
        for (int number = 0; number < open.length; number++) {
            toGo[number] = estimated.toGo(number);
            if (tracking.isOpen(number)) {
                take(
                        number,
                        new OpenWork(
                                model, activities.get(number), tracking, commands, began(number), clock.from(), now),
                        estimated);
            }
        }
        return estimated.clock();
    }

    /** Where the order stands in the policy for its own activities. */
    private OwnPosition place(List<Activity> ownActivities, PeriodClock clock) {
        Replanning.Own own = replanning.of(ownActivities, facts.labels(), tracking, toGo);
        ExpediteModel left = own.policy().model();
        int[] state = new int[open.length];
        for (int number = 0; number < state.length; number++) {
            OpenWork work = open[number];
            if (tracking.isFinished(number)) {
                state[number] = left.activity(number).finished();
            } else if (work != null && toGo[number] == null) {
                state[number] = work.done;
            }
        }
        if (!model.timing().reporting().reportsEvery().isEmpty()) {
            long reviewed = PeriodClock.inPeriods(model.timing(), deadline, facts.opened(), settled())
                    .from();
            new UnreportedProgress(left, tracking, commands, reviewed).advance(state, number -> toGo[number] != null);
        }
        int daily = soleLegWithDatesOnly(left, state);
        if (daily >= 0) {
            state[daily] = requireNonNull(open[daily]).unitsAPeriodAgo();
            return new OwnPosition(own, state, clock, -1);
        }

        return new OwnPosition(
                own, state, clock, settled() > boundary() && OpenWork.areAhead(open, toGo, left, state) ? 1 : 0);
    }

    /**
     * The only open work, if that is a leg whose end is reported once a period, as with dates that have no time of day;
     * else -1. It may have ended at the latest boundary after all, so the order is judged as of a period ago.
     */
    private int soleLegWithDatesOnly(ExpediteModel left, int[] state) {
        Map<String, Duration> every = model.timing().reporting().reportsEvery();
        int[] working = every.isEmpty() ? new int[0] : left.open(state);
        if (working.length != 1 || toGo[working[0]] != null || open[working[0]] == null) {
            return -1;
        }
        Activity leg = left.activity(working[0]);
        boolean daily = leg.duration() != null && model.timing().period().equals(every.get(leg.id()));
        return daily && model.timing().periods(began(working[0]), now) >= 1 ? working[0] : -1;
    }

    /** The activities, where those with a time to go count their offers' units from now. */
    private List<Activity> restarted() {
        List<Activity> all = new ArrayList<>(activities);
        for (int number = 0; number < open.length; number++) {
            OpenWork work = open[number];
            if (work != null
                    && toGo[number] != null
                    && !all.get(number).upgrades().isEmpty()) {
                all.set(
                        number,
                        all.get(number)
                                .offering(all.get(number).upgrades().stream()
                                        .filter(upgrade -> upgrade.until() >= work.done)
                                        .map(upgrade -> upgrade.until(upgrade.until() - work.done))
                                        .toList()));
            }
        }
        return all;
    }

    /** Now, less the settling time. */
    private long settled() {
        return model.timing()
                .real(model.timing().working(now) - model.timing().settle().toMillis());
    }

    /** An estimate that has not passed answers an overrun or a stall. */
    private void take(int number, OpenWork work, EstimatedWork estimated) {
        open[number] = work;
        nextAlarm = Math.min(nextAlarm, work.nextAlarm);
        nextProgress = Math.min(nextProgress, work.nextProgress);
        String flag = work.lag != null && toGo[number] == null ? work.lag : work.doubt;
        flag = estimated.isOverdue(number) ? Command.OVERDUE : flag;
        flag = tracking.isUnsure(number) || upgrades.unknown(number) != null ? "unsure" : flag;
        if (flag != null) {
            flags.put(model.network().id(number), flag);
        }
        toGo[number] = toGo[number] != null ? toGo[number] : work.tail;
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

    @Override
    public long finished() {
        return tracking.finished();
    }

    @Override
    public Deadline deadline() {
        return deadline;
    }

    @Override
    public String method() {
        return (position == null ? replanning.whole.policy() : advice().position().policy)
                .method()
                .toString();
    }

    @Override
    public @Nullable String planHash() {
        return replanning.legs.planHash(facts);
    }

    @Override
    public Map<String, Integer> state() {
        Map<String, Integer> state = new LinkedHashMap<>();
        for (int number = 0; number < open.length; number++) {
            OpenWork work = open[number];
            if (work != null) {
                state.put(model.network().id(number), work.done);
            }
        }
        return state;
    }

    @Override
    public List<String> assumed() {
        return tracking.assumed();
    }

    @Override
    public Map<String, String> flags() {
        return flags;
    }

    @Override
    public long nextAlarm() {
        return nextAlarm;
    }

    @Override
    public long nextProgress() {
        return nextProgress;
    }

    @Override
    public Map<String, String> bestPlan() {
        return withUnreported(advice().best());
    }

    @Override
    public Map<String, String> review(Map<String, String> plan) {
        return withUnreported(advice().review(upgrades.commanded()));
    }

    @Override
    public List<Offer> offers(Map<String, String> plan) {
        List<Offer> offers = new ArrayList<>(0);
        for (int number = 0; number < open.length; number++) {
            OpenWork work = open[number];
            if (work != null && (!model.activity(number).upgrades().isEmpty() || upgrades.unknown(number) != null)) {
                upgrades.addOffers(number, activities.get(number), work, plan, offers);
            }
        }
        return offers;
    }

    @Override
    public List<Command> asks(Map<String, String> plan, Facts same) {
        return spending().asks(plan);
    }

    @Override
    public OrderSpending spending() {
        OrderSpending.Choices choices = position == null
                ? null
                : new OrderSpending.Choices(position, advice().possible(), this::offers, this::withUnreported);
        return new OrderSpending(new OrderCosts(model, facts, tracking, commands, upgrades, deadline), choices, now);
    }

    @Override
    public long caveats() {
        return upgrades.hash();
    }

    @Override
    public Map<String, String> carryOn(Map<String, String> plan) {
        return withUnreported(advice().carryOn(plan, upgrades.commanded()));
    }

    /**
     * Open work that should have finished by now, unreported, gets its usual effort. A purchase stays, even one that
     * the model lacks.
     */
    private Map<String, String> withUnreported(Map<String, String> plan) {
        OwnPosition own = requireNonNull(position);
        for (int number = 0; number < open.length; number++) {
            Activity activity = own.policy.model().activity(number);
            if (open[number] != null && own.state[number] == activity.finished()) {
                plan.put(activity.id(), activity.efforts().get(0).name());
            }
            String unknown = upgrades.unknown(number);
            if (open[number] != null && unknown != null) {
                plan.put(activity.id(), unknown);
            }
        }
        return plan;
    }

    @Override
    public List<Alternative> alternatives(Map<String, String> plan) {
        return requireNonNull(position).blocked ? List.of() : advice().wishes().alternatives(plan);
    }

    @Override
    public Map<String, Double> figures() {
        return position != null
                ? advice().position().figures()
                : new Figures()
                        .exact("expectedCost", 0)
                        .rough("saving", 0)
                        .endedLate(deadline, finished())
                        .byName();
    }

    @Override
    public double unaidedLateChance() {
        return requireNonNull(position).unaidedLateChance();
    }

    @Override
    public EndForecast endForecast() {
        return advice().position().endForecast(now);
    }

    @Override
    public @Nullable Claimant claimant() {
        return claimant;
    }

    /** Where an open order would stand if it were alone. */
    OwnPosition position() {
        return requireNonNull(position);
    }
}
