package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Command;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One open activity at one time: its units done, its flag, and when time alone will change either. */
final class OpenWork {
    /** The logarithm of 500. Work has stalled once the model gives its standstill a chance below 1 in 500. */
    private static final double UNBELIEVABLE = StrictMath.log(500);

    final int done;
    final EffortHistory efforts;

    /** The time that the activity still needs, if it has overrun or stalled. */
    @Nullable
    TimeToGo delayedToGo;

    /** {@link Command#OVERDUE} or {@link Command#STALLED}. An estimate that still stands takes this flag away. */
    @Nullable
    String delayFlag;

    /** {@code silent} or {@code unconfirmed}. */
    @Nullable
    String otherFlag;

    long nextAlarm = Fact.FOREVER;
    long nextProgress = Fact.FOREVER;

    private final Activity activity;
    private final Timing timing;
    private final long now;
    private final long boundary;
    private final double period;
    private final long began;
    private final long reportInterval;

    /**
     * Follows an activity up to now.
     *
     * @param boundary the start of the current period. An overrun is measured up to then, so that forecasts change only
     *     at reviews.
     */
    OpenWork(
            ExpediteModel model,
            Activity activity,
            Tracking tracking,
            List<SentCommand> commands,
            long began,
            long boundary,
            long now) {
        this.now = now;
        this.boundary = boundary;
        this.activity = activity;
        int number = model.network().indexOf(activity.id());
        timing = model.timing();
        period = (double) timing.period().toMillis();
        this.began = began;
        reportInterval = timing.reporting()
                .reportsEvery()
                .getOrDefault(activity.id(), Duration.ZERO)
                .toMillis();
        Reports reports = tracking.reports(number);
        efforts = new EffortHistory(activity, reports, commands, timing);
        done = activity.duration() == null ? followReadings(reports, tracking.ready(number)) : followClock();
        if (timing.reporting().confirm() && otherFlag == null && isUnconfirmed(commands, reports)) {
            otherFlag = "unconfirmed";
        }
    }

    /** Returns the units done of measured work, and notes whether it has stalled or gone silent. */
    private int followReadings(Reports reports, long ready) {
        int units = reports.share().unitsOf(activity.length());
        long silence = timing.silence().toMillis();
        long stood = Math.max(reports.risen(), Math.max(ready, began));
        long heard = reports.lastSign();
        if (reports.lastReading() > stood && isUnbelievable(stood, reports.lastReading(), units)) {
            heard = reports.lastReading();
            delayFlag = Command.STALLED;
            delayedToGo = TimeToGo.stalled(activity.meanPeriods(units), timing.periods(stood, boundary));
        }
        if (hasPassed(Math.max(efforts.workedSince(units), Math.max(heard, ready)), reportInterval + silence)) {
            delayFlag = null;
            otherFlag = "silent";
        }
        return units;
    }

    /**
     * Whether a standstill is too long to be chance. Each worked period without progress adds to the evidence, but the
     * standstill must also last for the model's {@code silence}.
     */
    private boolean isUnbelievable(long from, long to, int units) {
        double most = UNBELIEVABLE * period / (double) timing.silence().toMillis();
        ToDoubleFunction<Effort> surprise = effort -> Math.min(
                most, -StrictMath.log(Math.max(0, 1 - effort.progress(units).chanceAbove(0))));
        return timing.working(to) - timing.working(from) >= timing.silence().toMillis()
                && efforts.sum(from, to, surprise) / period >= UNBELIEVABLE * (1 - 1e-9);
    }

    /**
     * Returns the units done of a leg, which follow from the time and the speed, and notes whether the leg is overdue.
     */
    private int followClock() {
        int units = (int) Math.min(activity.length() - 1, Math.floor(efforts.work(began, now) / period));
        if (units < activity.length() - 1) {
            nextProgress = efforts.reaches(began, (units + 1.0) * period);
        }
        long longest = efforts.reaches(began, activity.length() * period);
        if (hasPassed(longest, reportInterval + timing.settle().toMillis())) {
            delayFlag = Command.OVERDUE;
            delayedToGo = TimeToGo.overrun(activity.longestPeriods(), Math.max(0, timing.periods(longest, boundary)));
        }
        return units;
    }

    /**
     * Whether advice has gone a period without an {@code effort} event. Advice that has since been replaced counts too,
     * until an effort is reported or declined.
     */
    private boolean isUnconfirmed(List<SentCommand> commands, Reports reports) {
        List<SentCommand> own = commands.stream()
                .filter(command -> command.activity().equals(activity.id())
                        && command.kind() != SentCommand.Kind.SHADOW_PURCHASE
                        && command.kind() != SentCommand.Kind.WITHDRAWAL)
                .toList();
        long answered =
                reports.choices().stream().mapToLong(Reports.Choice::time).max().orElse(Fact.NEVER);
        for (int i = 0; i < own.size(); i++) {
            SentCommand advice = own.get(i);
            boolean stands = i == own.size() - 1;
            boolean matters = stands
                    || (advice.time() > answered
                            && timing.periods(advice.time(), own.get(i + 1).time()) >= 1);
            if (matters
                    && !advice.action().equals(efforts.latest().name())
                    && hasPassed(advice.time(), timing.period().toMillis())) {
                return true;
            }
        }
        return false;
    }

    /** Whether so much working time has passed since a time. If not, it sets the alarm for then. */
    private boolean hasPassed(long time, long delay) {
        long passed = time == Fact.FOREVER ? time : timing.real(timing.working(time) + delay);
        if (passed > now) {
            nextAlarm = Math.min(nextAlarm, passed);
        }
        return passed <= now;
    }

    /**
     * Whether this is a leg that began between two boundaries, and already has the units that it will have at the next.
     */
    boolean isAhead() {
        return activity.duration() != null
                && efforts.latest().speed() > 0
                && Math.floor(efforts.work(began, timing.after(boundary, 1)) / period) == done;
    }

    /** The units that a leg had done a period ago. */
    int unitsAPeriodAgo() {
        return (int) Math.min(activity.length() - 1, Math.floor(efforts.work(began, timing.after(now, -1)) / period));
    }

    /**
     * The earliest time at which the activity can have done more than so many units under the effort in force, or
     * {@link Fact#FOREVER}. Measured work is taken to go at its best pace from the latest boundary.
     */
    long passes(int units) {
        if (activity.duration() != null) {
            return efforts.reaches(began, (Math.min(units, activity.length() - 1) + 1.0) * period);
        }
        double best = efforts.latest().progress(done).max();
        return best == 0
                ? Fact.FOREVER
                : timing.after(boundary, Math.ceil((Math.min(units, activity.length() - 1) + 1.0 - done) / best));
    }

    /** Whether all the open work on the order's longest path {@linkplain #isAhead is ahead}. */
    static boolean areAhead(@Nullable OpenWork[] open, @Nullable TimeToGo[] toGo, ExpediteModel left, int[] state) {
        IntPredicate ahead = number -> open[number] != null
                && toGo[number] == null
                && requireNonNull(open[number]).isAhead();
        if (IntStream.range(0, open.length).noneMatch(ahead)) {
            return false;
        }
        double[] tails = left.network().tails(number -> left.activity(number).meanPeriods(state[number]));
        int[] working = left.open(state);
        double longest = Arrays.stream(working)
                .mapToDouble(number -> tails[number])
                .max()
                .orElse(0);
        return Arrays.stream(working).filter(number -> tails[number] == longest).allMatch(ahead);
    }
}
