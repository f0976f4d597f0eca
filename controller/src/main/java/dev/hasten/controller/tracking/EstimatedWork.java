package dev.hasten.controller.tracking;

import dev.hasten.solver.EstimateError;
import dev.hasten.solver.Network;
import dev.hasten.solver.Sequencing;
import dev.hasten.solver.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns outside estimates into the time that each unfinished activity still needs, for any kind with a network.
 *
 * <p>An estimate covers its activity and all unfinished ones before it, or else the whole order. If the model expects
 * the covered work to end after the estimate, all of it is shortened. If the model expects it to end sooner, its
 * longest chain is lengthened. The last covered activity carries the uncertainty.
 *
 * <p>Newer estimates are applied first, and older ones cannot change what a newer one covers. An estimate lapses once
 * it leaves too little time for the work that has not begun. If its time passes, the open work that it covers has
 * overrun.
 */
public final class EstimatedWork {
    /** Work that has not begun keeps at least this share of the time that the estimate first left for it. */
    private static final double KEPT_SHARE = 0.8;

    private static final int WHOLE_ORDER = -1;

    private final Network network;
    private final Tracking tracking;
    private final Work work;
    private final PeriodClock clock;
    private final Timing timing;
    private final EstimateError error;
    private final long now;
    private final @Nullable TimeToGo[] toGo;
    private final BitSet overdue = new BitSet();
    private long nextAlarm = Fact.FOREVER;
    /** The periods by which rounding to whole periods has moved an estimate of the order's end. */
    private double shift;

    /** What a kind knows of an order's activities. */
    public interface Work {
        /** The periods that a whole activity takes on average, or 0 if the activity is not needed. */
        double meanPeriods(int activity);

        /** Whether an activity's time is beyond the reach of estimates, as that of a wait is. */
        boolean isFixed(int activity);

        /** When an activity began, or {@link Fact#NEVER} if it has not. */
        long began(int activity);

        /**
         * When an activity was replaced, as by an upgrade, so that older estimates no longer hold; or {@link
         * Fact#NEVER}.
         */
        default long replaced(int activity) {
            return Fact.NEVER;
        }
    }

    private record Target(int activity, OutsideEstimate estimate) {}

    public EstimatedWork(Network network, Tracking tracking, Facts facts, Work work, PeriodClock clock, long now) {
        this.network = network;
        this.tracking = tracking;
        this.work = work;
        this.clock = clock;
        this.now = now;
        timing = clock.timing();
        error = timing.reporting().estimateError();
        toGo = new TimeToGo[network.size()];
        if (!timing.sequencing().equals(Sequencing.USUAL)) {
            IntStream.range(0, toGo.length).forEach(this::takeWait);
        }
        if (facts.hasEstimate()) {
            targets(facts).forEach(this::apply);
        }
    }

    /** Gives a wait its remaining time, where that does not follow from the wait's length alone. */
    private void takeWait(int activity) {
        double left = tracking.waitLeft(activity);
        if (Double.isNaN(left)) {
            return;
        }
        double periods = tracking.isOpen(activity)
                ? Math.max(leastForOpenWork(), rounded(timing.periods(clock.from(), now) + left))
                : rounded(left);
        toGo[activity] = TimeToGo.exactly(periods);
    }

    /** Where periods are whole, open work needs at least one more. */
    private double leastForOpenWork() {
        return clock.whole() ? 1 : 0;
    }

    /** Where periods are whole, rounds a duration to at least one. */
    private double asDuration(double periods) {
        return clock.whole() ? Math.max(1, Math.rint(periods)) : periods;
    }

    private double remainingPeriods(OutsideEstimate estimate) {
        return (double) estimate.remaining() / (double) timing.period().toMillis();
    }

    /** When an estimated end counts as missed, which is the model's settling time after it. */
    private long missedAt(long end) {
        return timing.real(timing.working(end) + timing.settle().toMillis());
    }

    /** The estimates to apply, the newest first. Among estimates of one time, the earlier activities come first. */
    private List<Target> targets(Facts facts) {
        List<Target> targets = new ArrayList<>();
        for (int activity : network.order()) {
            OutsideEstimate estimate = tracking.reports(activity).estimate();
            if (estimate != null && isAhead(activity)) {
                targets.add(new Target(activity, estimate));
            }
        }
        Optional.ofNullable(facts.estimate(null)).ifPresent(estimate -> targets.add(new Target(WHOLE_ORDER, estimate)));
        targets.sort(Comparator.comparingLong(target -> -target.estimate.time()));
        return targets;
    }

    private boolean isAhead(int activity) {
        return !tracking.isFinished(activity)
                && !tracking.isGoneAhead(activity)
                && tracking.reports(activity).skipped() == Fact.NEVER;
    }

    private void apply(Target target) {
        int activity = target.activity;
        OutsideEstimate estimate = target.estimate;
        if (activity != WHOLE_ORDER
                && estimate.end() == Fact.NEVER
                && !timing.sequencing().assumeFinished()) {
            applyAlone(activity, estimate);
            return;
        }
        BitSet covered = covered(activity);
        if ((activity != WHOLE_ORDER && toGo[activity] != null)
                || covered.stream().anyMatch(own -> work.replaced(own) > estimate.time())) {
            return;
        }
        long began = activity == WHOLE_ORDER ? estimate.time() : work.began(activity);
        if (estimate.end() == Fact.NEVER && began == Fact.NEVER) {
            double periods = remainingPeriods(estimate);
            double median = asDuration(periods * error.p50());
            toGo[activity] = isScaled(activity) ? spread(median, median, periods) : null;
            return;
        }
        applyEnd(covered, estimate, estimate.endFor(began, timing));
    }

    /** Makes the covered work end at an estimated time, or marks it as overrun if that time has passed. */
    private void applyEnd(BitSet covered, OutsideEstimate estimate, long end) {
        long passed = missedAt(end);
        double ahead = Math.max(0, timing.periods(estimate.time(), end));
        long likely = timing.after(end, (error.p50() - 1) * ahead);
        if (passed <= now) {
            double stillLikely = Math.max(0, timing.periods(clock.from(), likely));
            overrun(covered, TimeToGo.overrun(ahead, Math.max(2 * stillLikely, timing.periods(end, clock.from()))));
            return;
        }
        nextAlarm = Math.min(nextAlarm, passed);
        double periods = Math.max(0, clock.periodsTo(likely));
        double squeeze = Math.min(1, ahead * error.p50() / longest(covered, own -> leftAt(own, estimate.time())));
        if (fit(covered, periods, ahead, Double.isNaN(squeeze) ? 1 : squeeze) && coversAll(covered)) {
            shift = timing.periods(clock.from(), likely) - periods;
        }
    }

    /**
     * Applies a schedule's remaining duration, which covers only its own activity. The duration starts to run once the
     * activity has begun and all before it have finished.
     */
    private void applyAlone(int activity, OutsideEstimate estimate) {
        if (!isScaled(activity) || work.replaced(activity) > estimate.time()) {
            return;
        }
        double whole = remainingPeriods(estimate);
        if (!tracking.isOpen(activity) || work.began(activity) == Fact.NEVER) {
            double median = asDuration(whole * error.p50());
            toGo[activity] = spread(median, median, whole);
            return;
        }
        long end = estimate.endFor(Math.max(work.began(activity), tracking.ready(activity)), timing);
        long passed = missedAt(end);
        if (passed <= now) {
            overdue.set(activity);
            toGo[activity] = TimeToGo.overrun(whole, Math.max(0, timing.periods(end, clock.from())));
        } else {
            nextAlarm = Math.min(nextAlarm, passed);
            double ahead = timing.periods(clock.from(), timing.after(end, (error.p50() - 1) * whole));
            double median = asDuration(Math.max(0, ahead));
            toGo[activity] = spread(median, median, whole);
        }
    }

    private BitSet covered(int target) {
        BitSet covered = new BitSet();
        for (int i = network.size() - 1; i >= 0; i--) {
            int activity = network.order()[i];
            covered.set(
                    activity,
                    target == WHOLE_ORDER
                            || activity == target
                            || Arrays.stream(network.successors(activity)).anyMatch(covered::get));
        }
        return covered;
    }

    private boolean coversAll(BitSet covered) {
        return IntStream.range(0, toGo.length)
                .allMatch(activity -> covered.get(activity) || leftAt(activity, now) == 0);
    }

    /**
     * Flags the covered open work as overdue, and gives it the time of an overrun. If other covered work is still to
     * follow, an activity keeps the model's time where that is longer.
     */
    private void overrun(BitSet covered, TimeToGo tail) {
        boolean followed =
                covered.stream().anyMatch(activity -> !tracking.isOpen(activity) && leftAt(activity, now) > 0);
        covered.stream()
                .filter(activity -> tracking.isOpen(activity) && isScaled(activity))
                .forEach(activity -> {
                    overdue.set(activity);
                    if (!followed || tail.median() > leftAt(activity, now)) {
                        toGo[activity] = tail;
                    }
                });
    }

    /** Whether an estimate may still set an activity's time. */
    private boolean isScaled(int activity) {
        return toGo[activity] == null && isAhead(activity) && work.meanPeriods(activity) > 0 && !work.isFixed(activity);
    }

    /**
     * Roughly how many periods an activity had left at a time, by the model. This only weighs activities against each
     * other.
     */
    private double leftAt(int activity, long time) {
        double mean = work.meanPeriods(activity);
        if (tracking.finishedBy(activity, time) || tracking.reports(activity).skipped() != Fact.NEVER) {
            return 0;
        }
        long began = tracking.isFinished(activity) ? tracking.ready(activity) : work.began(activity);
        if (began == Fact.NEVER || began > time) {
            return mean;
        }
        Share share = tracking.reports(activity).share();
        if (!share.isNone() && !share.isAll()) {
            return mean * (1 - share.done() / share.of());
        }
        return Math.max(work.isFixed(activity) ? 0 : 0.2 * mean, mean - timing.periods(began, time));
    }

    /**
     * Scales the covered activities so that they end after so many periods. Returns false if they cannot.
     *
     * @param ahead how many periods ahead the estimate looked when it was made
     * @param squeeze the share of the model's time that the estimate then left for the work, at most 1
     */
    private boolean fit(BitSet covered, double periods, double ahead, double squeeze) {
        BitSet chain = longestChain(covered);
        DoubleFunction<IntToDoubleFunction> under =
                factor -> activity -> scaled(activity, chain.get(activity) ? factor : Math.min(1, factor), squeeze);
        if (longest(covered, under.apply(0)) > periods) {
            return false;
        }
        IntToDoubleFunction fitted =
                under.apply(greatestFactor(factor -> longest(covered, under.apply(factor)) <= periods));
        double[] takes = IntStream.range(0, toGo.length)
                .mapToDouble(activity -> covered.get(activity) ? fitted.applyAsDouble(activity) : 0)
                .toArray();
        double[] tails = network.tails(activity -> takes[activity]);
        double[] ends = ends(takes);
        int last = covered.stream()
                .filter(this::isScaled)
                .boxed()
                .max(Comparator.comparingDouble(activity -> ends[activity]))
                .orElse(-1);
        if (last < 0) {
            return false;
        }
        double median = periods - ends[last] - tails[last] + 2 * takes[last];
        covered.stream().filter(this::isScaled).forEach(activity -> toGo[activity] = TimeToGo.exactly(takes[activity]));
        toGo[last] = spread(median, periods, ahead);
        return true;
    }

    /** The greatest factor that still fits, found by bisection. */
    private static double greatestFactor(DoublePredicate fits) {
        double low = 0;
        double high = 1e6;
        for (int step = 0; step < 40; step++) {
            double middle = (low + high) / 2;
            if (fits.test(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private BitSet longestChain(BitSet covered) {
        double[] tails = network.tails(activity -> covered.get(activity) ? leftAt(activity, clock.from()) : 0);
        BitSet chain = new BitSet();
        for (int[] next = covered.stream().toArray(); next.length > 0; ) {
            int longest = Arrays.stream(next)
                    .reduce((one, other) -> tails[other] > tails[one] ? other : one)
                    .orElseThrow();
            chain.set(longest);
            next = network.successors(longest);
        }
        return chain;
    }

    private double scaled(int activity, double factor, double squeeze) {
        TimeToGo fixed = toGo[activity];
        if (fixed != null) {
            return fixed.median();
        }
        double left = leftAt(activity, clock.from());
        if (!isScaled(activity)) {
            return tracking.isFinished(activity) ? 0 : rounded(left);
        }
        if (tracking.isOpen(activity)) {
            return Math.max(leastForOpenWork(), rounded(factor * left));
        }
        double least = KEPT_SHARE * squeeze * left;
        return Math.max(clock.whole() ? Math.floor(least) : least, rounded(factor * left));
    }

    private double rounded(double periods) {
        return clock.whole() ? Math.rint(periods) : periods;
    }

    /**
     * The uncertainty around a median. Work may end early by a share of the time that is left, and late by a share of
     * the time that the estimate looked ahead.
     */
    private TimeToGo spread(double median, double left, double ahead) {
        double early = (1 - error.p10() / error.p50()) * left;
        double late = (error.p90() - error.p50()) * Math.max(left / error.p50(), Math.rint(ahead));
        return new TimeToGo(median, 0.1 + early / 1.6, 0.3 + late / 2);
    }

    private double longest(BitSet covered, IntToDoubleFunction periods) {
        return network.longestPath(activity -> covered.get(activity) ? periods.applyAsDouble(activity) : 0);
    }

    private double[] ends(double[] takes) {
        double[] ends = takes.clone();
        for (int activity : network.order()) {
            for (int before : network.predecessors(activity)) {
                ends[activity] = Math.max(ends[activity], ends[before] + takes[activity]);
            }
        }
        return ends;
    }

    /** What an activity still needs at its usual effort; null if no estimate says. */
    public @Nullable TimeToGo toGo(int activity) {
        return toGo[activity];
    }

    /** Whether an activity is open although an estimate that covers it has passed. */
    public boolean isOverdue(int activity) {
        return overdue.get(activity);
    }

    /** When the next estimate passes, or {@link Fact#FOREVER}. */
    public long nextAlarm() {
        return nextAlarm;
    }

    /**
     * The clock for forecasts. It is shifted so that rounding to whole periods does not move an estimate of the order's
     * end.
     */
    public PeriodClock clock() {
        return clock.shifted(shift);
    }
}
