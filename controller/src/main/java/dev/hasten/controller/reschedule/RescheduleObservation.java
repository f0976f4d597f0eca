package dev.hasten.controller.reschedule;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.EndForecast;
import dev.hasten.controller.tracking.EstimatedWork;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.MeanDates;
import dev.hasten.controller.tracking.ModelWork;
import dev.hasten.controller.tracking.NetworkObservation;
import dev.hasten.controller.tracking.PeriodClock;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.ResultCache;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.schemas.Command;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import dev.hasten.solver.reschedule.Situation;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A project with booked starts. An activity runs from its first sign, or else from when it was told to start. Starts
 * are ordered and moved only at reviews.
 */
final class RescheduleObservation extends NetworkObservation {
    private final ReschedulePolicy policy;
    private final RescheduleModel model;
    private final Periods periods;
    private final int period;
    private final int periodsLeft;
    private final long now;
    private final EstimatedWork estimated;
    private final BookingHistory[] bookings;

    /** The period in which each activity began, or {@link BookingHistory#NONE}. */
    private final int[] began;

    private @Nullable Advice advice;

    RescheduleObservation(OwnSchedules schedules, Facts facts, List<SentCommand> commands, long now) {
        super(
                schedules.whole.model(),
                activity -> schedules.whole.model().activity(activity).isAutomatic()
                        ? schedules.whole.model().meanPeriods(activity)
                        : -1,
                starts(schedules.whole.model(), facts),
                facts,
                now);
        this.now = now;
        model = schedules.whole.model();
        periods = new Periods(model.timing(), facts.opened());
        period = periods.reviewed(now);
        periodsLeft = (int) model.timing()
                        .wholePeriods(
                                facts.opened(), requireNonNull(deadline().due()).toEpochMilli())
                - period;
        bookings = BookingHistory.of(model.network(), commands, periods, period);
        began = activities().map(this::firstPeriod).toArray();
        PeriodClock clock = new PeriodClock(
                model.timing(), deadline(), periods.beginning(period).toEpochMilli(), true);
        estimated = new EstimatedWork(
                model.network(), tracking, facts, new ModelWork(model, this::isWait, this::began), clock, now);
        policy = schedules.lasting(ownDurations(facts));
    }

    /** The activities whose durations differ from the model's, with those durations. */
    private Map<Integer, Distribution> ownDurations(Facts facts) {
        Map<Integer, Distribution> durations = new HashMap<>();
        ResultCache<Long, MeanDates> once = new ResultCache<>(1);
        Supplier<MeanDates> meanDates =
                () -> once.get(now, time -> new MeanDates(model, model::meanPeriods, this::isWait, facts, time));
        activities()
                .forEach(activity ->
                        ownDuration(activity, meanDates).ifPresent(duration -> durations.put(activity, duration)));
        return durations;
    }

    /** A start counts from the beginning of its period, so that a lag from it ends at a review. */
    private static LongUnaryOperator starts(RescheduleModel model, Facts facts) {
        Periods periods = new Periods(model.timing(), facts.opened());
        return reported -> periods.beginning(periods.ofStart(reported)).toEpochMilli();
    }

    /** The duration that a skip, an estimate or an overrun gives an activity. */
    private Optional<Distribution> ownDuration(int activity, Supplier<MeanDates> meanDates) {
        if (age(activity) == Situation.FINISHED) {
            return Optional.empty();
        }
        if (tracking.isGoneAhead(activity)) {
            return Optional.of(Distribution.of(0));
        }
        TimeToGo toGo = estimated.toGo(activity);
        if (toGo != null
                && age(activity) >= 0
                && !open.get(activity)
                && !model.timing().sequencing().assumeFinished()) {
            // The planner assumes that running work waits for nothing. This work began out of sequence, so the time
            // that it must still wait is counted as part of its duration.
            long finish = meanDates.get().finish(activity);
            toGo = new TimeToGo(
                    Math.max(toGo.median(), Math.rint(model.timing().periods(now, finish))), toGo.early(), toGo.late());
        }
        if (toGo == null && hasOutlasted(activity)) {
            double longest = model.activity(activity).duration().max();
            toGo = TimeToGo.overrun(longest, age(activity) - longest);
        }
        int age = Math.max(0, age(activity));
        return Optional.ofNullable(toGo).map(rest -> rest.whole().map(count -> age + Math.max(1, count)));
    }

    private boolean hasOutlasted(int activity) {
        return !model.activity(activity).isAutomatic()
                && age(activity) >= model.activity(activity).duration().max();
    }

    private boolean isWait(int activity) {
        return model.activity(activity).isWait();
    }

    /** The start of the period in which an activity began, or {@link Fact#NEVER}. */
    private long began(int activity) {
        return began[activity] == BookingHistory.NONE
                ? Fact.NEVER
                : periods.beginning(began[activity]).toEpochMilli();
    }

    @Override
    public long nextAlarm() {
        return Math.min(super.nextAlarm(), estimated.nextAlarm());
    }

    private IntStream activities() {
        return IntStream.range(0, bookings.length);
    }

    private int firstPeriod(int activity) {
        if (model.activity(activity).isAutomatic()) {
            return open.get(activity) ? periods.ofEnd(tracking.ready(activity)) : BookingHistory.NONE;
        }
        Reports reports = tracking.reports(activity);
        if (reports.started() != Fact.NEVER) {
            return periods.ofStart(reports.started());
        }
        // A reading shows that work has begun, but not when: the order to start is then the better guess.
        int told = bookings[activity].told;
        int sign = reports.firstSign() == Fact.NEVER ? BookingHistory.NONE : periods.ofStart(reports.firstSign());
        if (told == BookingHistory.NONE) {
            return sign;
        }
        return sign == BookingHistory.NONE ? told : Math.min(told, sign);
    }

    /** The periods that an activity has run, or {@link Situation#WAITING} or {@link Situation#FINISHED}. */
    private int age(int activity) {
        // Work that was done out of sequence stays in the network with no duration, so that its successors still wait.
        if (isDoneAhead(activity)) {
            return Situation.WAITING;
        }
        if (finished.get(activity) || tracking.reports(activity).completed() != Fact.NEVER) {
            return Situation.FINISHED;
        }
        return began[activity] == BookingHistory.NONE ? Situation.WAITING : Math.max(0, period - began[activity]);
    }

    private boolean isDoneAhead(int activity) {
        return tracking.isGoneAhead(activity) && tracking.reports(activity).completed() != Fact.NEVER;
    }

    /** The periods that an activity took, if both its start and its end are known; otherwise 0. */
    private int took(int activity) {
        Reports reports = tracking.reports(activity);
        boolean known = reports.completed() != Fact.NEVER
                && (reports.started() != Fact.NEVER || bookings[activity].told != BookingHistory.NONE);
        return known ? Math.max(1, periods.ofEnd(reports.completed()) - began[activity]) : 0;
    }

    /** The project for the solver: as it is, or else as it was before this period's moves and starts were commanded. */
    private Situation situation(boolean asItIs) {
        int[] ages = activities()
                .map(activity -> !asItIs && age(activity) == 0 && bookings[activity].told == period
                        ? Situation.WAITING
                        : age(activity))
                .toArray();
        Situation work = Situation.of(
                policy.model(),
                periodsLeft,
                ages,
                model.durations().fitting(ages, activities().map(this::took).toArray()));
        if (Arrays.stream(bookings).allMatch(history -> history.booked == BookingHistory.NONE)) {
            return work;
        }
        return work.with(activity -> ahead(asItIs ? bookings[activity].booked : bookings[activity].bookedBefore));
    }

    /** The periods from now to a booking. */
    private int ahead(int booked) {
        return booked == BookingHistory.NONE ? 0 : booked - period;
    }

    /** The advice that the figures rest on. They count this period's moves, as the solver's value does. */
    private Advice advice() {
        advice = advice == null ? policy.advise(situation(false)) : advice;
        return advice;
    }

    /** Whether an activity can still be booked, moved and started. */
    private boolean isWaiting(int activity) {
        return age(activity) == Situation.WAITING
                && !isDoneAhead(activity)
                && !model.activity(activity).isAutomatic()
                && tracking.reports(activity).skipped() == Fact.NEVER;
    }

    /** Whether to start an activity now. If its start was moved in this period, it cannot be moved again to now. */
    private boolean starts(Advice given, int activity) {
        BookingHistory history = bookings[activity];
        return given.starts().get(activity)
                && isWaiting(activity)
                && open.get(activity)
                && (!history.isMovedNow || history.booked == period);
    }

    @Override
    public List<Command> rebook() {
        Advice given = policy.advise(situation(true));
        return activities()
                .filter(activity -> isWaiting(activity) && !bookings[activity].isMovedNow)
                .mapToObj(activity -> booking(given, activity))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The command that books an activity for the first time, or moves it. Empty if its booking stays. */
    private Optional<Command> booking(Advice given, int activity) {
        String id = model.network().id(activity);
        if (bookings[activity].booked == BookingHistory.NONE) {
            Instant start = periods.beginning(period + given.booked().get(activity));
            return Optional.of(Command.booking(id, Command.BOOK, start, null));
        }
        int from = bookings[activity].booked - period;
        int to = given.moved(model, activity, from);
        if (to == from) {
            return Optional.empty();
        }
        double cost = Figures.round(model.moveCost(activity).price(from, to), 10);
        return Optional.of(Command.booking(id, Command.MOVE, periods.beginning(period + to), cost));
    }

    @Override
    public Map<String, String> review(Map<String, String> plan) {
        return plan(policy.advise(situation(true)));
    }

    @Override
    public Map<String, String> bestPlan() {
        return plan(advice());
    }

    private Map<String, String> plan(Advice given) {
        Map<String, String> plan = new LinkedHashMap<>();
        activities()
                .filter(activity -> starts(given, activity)
                        || (bookings[activity].told != BookingHistory.NONE && age(activity) >= 0))
                .forEach(activity -> plan.put(model.network().id(activity), Command.START));
        return plan;
    }

    @Override
    public Map<String, String> carryOn(Map<String, String> plan) {
        Map<String, String> kept = new LinkedHashMap<>(plan);
        kept.keySet().removeIf(id -> age(model.network().indexOf(id)) == Situation.FINISHED);
        return kept;
    }

    @Override
    public Map<String, Instant> baseline() {
        Map<String, Instant> baseline = new LinkedHashMap<>();
        activities().filter(activity -> !model.activity(activity).isAutomatic()).forEach(activity -> {
            int start = isStartKnown(activity) ? began[activity] : bookings[activity].booked;
            if (start != BookingHistory.NONE && tracking.reports(activity).skipped() == Fact.NEVER) {
                baseline.put(model.network().id(activity), periods.beginning(start));
            }
        });
        return baseline;
    }

    private boolean isStartKnown(int activity) {
        return began[activity] != BookingHistory.NONE && (age(activity) >= 0 || took(activity) > 0);
    }

    /** The open activities, with the whole periods that they have run. */
    @Override
    public Map<String, Integer> state() {
        Map<String, Integer> state = new LinkedHashMap<>();
        open.stream().forEach(activity -> state.put(model.network().id(activity), Math.max(0, age(activity))));
        return state;
    }

    @Override
    public Map<String, String> flags() {
        Map<String, String> flags = new LinkedHashMap<>();
        BitSet overloading = Overloads.among(running(), policy.model());
        activities().forEach(activity -> {
            if (estimated.isOverdue(activity) || (hasOutlasted(activity) && estimated.toGo(activity) == null)) {
                flags.put(model.network().id(activity), Command.OVERDUE);
            } else if (overloading.get(activity)) {
                flags.put(model.network().id(activity), Command.OVERLOADED);
            }
        });
        return flags;
    }

    /** The work of this period. A start that is a little early counts for the next period, and is left out. */
    private List<Overloads.Running> running() {
        return activities()
                .filter(activity -> age(activity) >= 0 && began[activity] <= period)
                .mapToObj(activity -> {
                    long sign = tracking.reports(activity).firstSign();
                    boolean reported = sign != Fact.NEVER;
                    boolean commanded = bookings[activity].told != BookingHistory.NONE;
                    return new Overloads.Running(activity, commanded, reported, reported ? sign : began(activity));
                })
                .toList();
    }

    @Override
    public String method() {
        return (open.isEmpty() ? policy.method() : advice().method()).toString();
    }

    /** What the moves have cost so far. A start at another time than booked counts as a move with no notice. */
    private double moveCost() {
        return activities()
                .filter(activity -> bookings[activity].booked != BookingHistory.NONE)
                .mapToDouble(activity -> bookings[activity].paid
                        + (isStartKnown(activity)
                                ? model.moveCost(activity).price(bookings[activity].booked - began[activity], 0)
                                : 0))
                .sum();
    }

    @Override
    public Map<String, Double> figures() {
        Figures figures = new Figures();
        if (open.isEmpty()) {
            figures.exact("expectedCost", 0).rough("saving", 0).endedLate(deadline(), finished());
        } else {
            Situation situation = situation(false);
            double cost = policy.expectedCost(situation);
            // The optimum cannot lose, so under exact advice a sampled loss is only noise.
            double saving = policy.unaided(situation).cost() - cost;
            figures.exact("expectedCost", cost)
                    .rough("saving", advice().method() == Method.EXACT ? Math.max(0, saving) : saving)
                    .lateChances(deadline(), advice().lateChance(), unaidedLateChance())
                    .rough("costOfWaiting", policy.costOfWaiting(situation));
        }
        return figures.exact("moveCost", moveCost()).byName();
    }

    @Override
    public double unaidedLateChance() {
        return policy.ending(situation(false)).unaidedLateChance();
    }

    @Override
    public EndForecast endForecast() {
        return EndForecast.of(policy.ending(situation(false)), estimated.clock(), now);
    }
}
