package dev.hasten.controller.tracking;

import dev.hasten.solver.Model;
import dev.hasten.solver.Network;
import dev.hasten.solver.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongUnaryOperator;

/**
 * Which activities of a network are finished and which are open, given an order's facts and the time. It depends on no
 * kind of model. Scans get missed, so an activity may be assumed finished because a later one has been seen.
 */
public final class Tracking {
    private final Network network;
    private final Facts facts;
    private final Reports[] reports;

    /** When each activity finished, even if one before it has not; or NEVER. */
    private final long[] finish;

    /** For each activity, whether an unfinished one comes before it, directly or not. */
    private final boolean[] behindUnfinished;

    private final boolean[] assumed;
    private long nextAssumption = Fact.FOREVER;

    private final Timing timing;
    private final boolean followsSchedule;
    private final Waits waits;
    private final long now;

    /**
     * For a wait that counts from another activity's start, or began out of sequence: when it began to count. Otherwise
     * NEVER.
     */
    private final long[] countsFrom;

    /** For an unfinished wait whose end is not simply its length after it is ready: the periods left. Otherwise NaN. */
    private final double[] waitLeft;

    /**
     * Applies the tracking rules.
     *
     * @param wait for an activity that ends by the clock, the periods that it takes once all before it have finished.
     *     That is 0 for a milestone, and below zero for real work.
     */
    public Tracking(Network network, IntToDoubleFunction wait, Timing timing, Facts facts, long now) {
        this(network, wait, timing, wait, LongUnaryOperator.identity(), facts, now);
    }

    /**
     * Applies the tracking rules under a model, whose waits may count from the starts of other activities.
     *
     * @param starts maps a reported start to the time from which it counts
     */
    public Tracking(Model model, IntToDoubleFunction wait, LongUnaryOperator starts, Facts facts, long now) {
        this(model.network(), wait, model.timing(), model::meanPeriods, starts, facts, now);
    }

    private Tracking(
            Network network,
            IntToDoubleFunction wait,
            Timing timing,
            IntToDoubleFunction means,
            LongUnaryOperator starts,
            Facts facts,
            long now) {
        this.timing = timing;
        this.now = now;
        waits = new Waits(network, timing, means, facts);
        followsSchedule = !timing.sequencing().assumeFinished();
        boolean plainWaits = !followsSchedule && waits.anchors.isEmpty();
        countsFrom = new long[plainWaits ? 0 : network.size()];
        waitLeft = new double[countsFrom.length];
        Arrays.fill(countsFrom, Fact.NEVER);
        Arrays.fill(waitLeft, Double.NaN);
        this.network = network;
        this.facts = facts;
        reports = new Reports[network.size()];
        Arrays.setAll(reports, activity -> facts.reports(network.id(activity)));
        finish = new long[reports.length];
        behindUnfinished = new boolean[reports.length];
        assumed = new boolean[reports.length];
        Later[] later = followsSchedule ? new Later[0] : later();
        long[] allBefore = new long[reports.length];
        for (int activity : network.order()) {
            allBefore[activity] = facts.opened();
            for (int before : network.predecessors(activity)) {
                allBefore[activity] = Math.max(allBefore[activity], Math.max(allBefore[before], finish[before]));
                behindUnfinished[activity] |= behindUnfinished[before] || finish[before] == Fact.NEVER;
            }
            double periods = behindUnfinished[activity] && plainWaits ? -1 : wait.applyAsDouble(activity);
            long over = Fact.FOREVER;
            if (periods >= 0) {
                over = plainWaits
                        ? timing.after(allBefore[activity], periods)
                        : over(activity, periods, allBefore[activity], starts);
            }
            finish[activity] = findFinish(activity, over, allBefore[activity], later);
        }
    }

    /**
     * When an activity finished: by its own report, by the clock, by a skip, or by assumption. Otherwise NEVER.
     *
     * @param over when the activity ends by the clock, or {@link Fact#FOREVER} if it is real work
     * @param ready when all activities before it had finished
     */
    private long findFinish(int activity, long over, long ready, Later[] later) {
        Reports own = reports[activity];
        if (own.completed() != Fact.NEVER) {
            return own.completed();
        }
        if (over <= now) {
            return over;
        }
        if (own.skipped() != Fact.NEVER && !behindUnfinished[activity]) {
            return Math.max(own.skipped(), ready);
        }
        nextAssumption = Math.min(nextAssumption, over);
        assumed[activity] = !followsSchedule && isOvertaken(own, later[activity]);
        return assumed[activity] ? later[activity].firstSign : Fact.NEVER;
    }

    /**
     * When a wait will be over if nothing more is heard. {@link Fact#FOREVER} while unfinished work comes before it, or
     * while it waits for a start.
     */
    private long over(int wait, double periods, long ready, LongUnaryOperator starts) {
        int anchor = waits.anchors.of(wait);
        long began = anchor < 0 ? lastDirectlyBefore(wait) : waits.start(anchor, ready);
        if (anchor >= 0 && began != Fact.NEVER) {
            began = starts.applyAsLong(began);
        } else if (anchor >= 0 && reports[anchor].skipped() != Fact.NEVER) {
            began = ready;
        }
        long from = began == Fact.NEVER ? now : began;
        long end = waits.end(wait, periods, from, behindUnfinished[wait] ? now : ready);
        countsFrom[wait] = from;
        long plainEnd = timing.after(behindUnfinished[wait] ? now : from, periods);
        if (periods > 0 && end != plainEnd) {
            waitLeft[wait] = Math.max(0, timing.periods(now, end));
        }
        if (behindUnfinished[wait] || (began == Fact.NEVER && end > now)) {
            return Fact.FOREVER;
        }
        return Math.max(ready, end);
    }

    /** When the last of the activities directly before one finished, in sequence or not; NEVER if some have not. */
    private long lastDirectlyBefore(int activity) {
        long last = facts.opened();
        for (int before : network.predecessors(activity)) {
            if (finish[before] == Fact.NEVER) {
                return Fact.NEVER;
            }
            last = Math.max(last, finish[before]);
        }
        return last;
    }

    /** The periods that an unfinished wait has left, where its length and {@link #ready} do not tell; otherwise NaN. */
    public double waitLeft(int activity) {
        return waitLeft.length == 0 || isFinished(activity) ? Double.NaN : waitLeft[activity];
    }

    /** What has been seen of all the activities after one, directly or not. */
    private static final class Later {
        static final Later NOTHING = new Later();

        long completed = Fact.NEVER;
        long lastSign = Fact.NEVER;
        long firstSign = Fact.FOREVER;
    }

    private Later[] later() {
        Later[] later = new Later[reports.length];
        for (int i = reports.length - 1; i >= 0; i--) {
            int activity = network.order()[i];
            Later seen = Later.NOTHING;
            for (int next : network.successors(activity)) {
                Reports own = reports[next];
                if (own.lastSign() == Fact.NEVER && later[next].lastSign == Fact.NEVER) {
                    continue;
                }
                seen = seen.lastSign == Fact.NEVER ? new Later() : seen;
                seen.completed = Math.max(seen.completed, Math.max(own.completed(), later[next].completed));
                seen.lastSign = Math.max(seen.lastSign, Math.max(own.lastSign(), later[next].lastSign));
                long firstSign = own.firstSign() == Fact.NEVER ? Fact.FOREVER : own.firstSign();
                seen.firstSign = Math.min(seen.firstSign, Math.min(firstSign, later[next].firstSign));
            }
            later[activity] = seen;
        }
        return later;
    }

    /** Whether the signs of later work show that an activity has finished, although its own scan was missed. */
    private boolean isOvertaken(Reports own, Later later) {
        if (later.completed > own.reworked()) {
            return true;
        }
        if (later.lastSign == Fact.NEVER || later.lastSign < own.lastSign()) {
            return false;
        }
        if (own.lastSign() == Fact.NEVER || now >= timing.after(own.lastSign(), 1)) {
            return true;
        }
        nextAssumption = Math.min(nextAssumption, timing.after(own.lastSign(), 1));
        return false;
    }

    public Reports reports(int activity) {
        return reports[activity];
    }

    /** Whether an activity and all before it are finished. */
    public boolean isFinished(int activity) {
        return !behindUnfinished[activity] && finish[activity] != Fact.NEVER;
    }

    /** When an activity finished, even if one before it has not; or {@link Fact#NEVER}. */
    public long finish(int activity) {
        return finish[activity];
    }

    /** Whether an activity had finished by a time. */
    public boolean finishedBy(int activity, long time) {
        return isFinished(activity) && finish[activity] <= time;
    }

    /**
     * When an open activity began: at its reported start, or else when it was ready. {@link Fact#NEVER} for any other.
     */
    public long began(int activity) {
        if (!isOpen(activity)) {
            return Fact.NEVER;
        }
        return reports[activity].started() != Fact.NEVER ? reports[activity].started() : ready(activity);
    }

    /** Whether an activity was skipped or done out of sequence, and only waits for those before it to finish. */
    public boolean isGoneAhead(int activity) {
        return behindUnfinished[activity]
                && (reports[activity].skipped() != Fact.NEVER
                        || (followsSchedule && reports[activity].completed() != Fact.NEVER));
    }

    /** Whether an activity is unfinished, and all before it are finished. */
    public boolean isOpen(int activity) {
        return !behindUnfinished[activity] && finish[activity] == Fact.NEVER;
    }

    /**
     * When an activity could begin: at the opening or when those directly before it finished, whichever is last. For an
     * open wait, when it began to count.
     */
    public long ready(int activity) {
        if (countsFrom.length > 0 && countsFrom[activity] != Fact.NEVER && isOpen(activity)) {
            return countsFrom[activity];
        }
        long ready = facts.opened();
        for (int before : network.predecessors(activity)) {
            ready = Math.max(ready, finish[before]);
        }
        return ready;
    }

    /**
     * An activity's reported start, or else when it was ready. {@link Fact#NEVER} if it is not ready, or if it is ready
     * only because an earlier finish was assumed.
     */
    public long knownStart(int activity) {
        if (reports[activity].started() != Fact.NEVER) {
            return reports[activity].started();
        }
        return isReadyKnown(activity) ? ready(activity) : Fact.NEVER;
    }

    /** Whether all before an activity have finished, and no finish directly before it is only assumed. */
    public boolean isReadyKnown(int activity) {
        return !behindUnfinished[activity]
                && Arrays.stream(network.predecessors(activity)).noneMatch(before -> assumed[before]);
    }

    /** When the last activity finished, or {@link Fact#NEVER} if some have not. */
    public long finished() {
        long last = facts.opened();
        for (long time : finish) {
            if (time == Fact.NEVER) {
                return Fact.NEVER;
            }
            last = Math.max(last, time);
        }
        return last;
    }

    /** The activities that are assumed finished. */
    public List<String> assumed() {
        List<String> ids = new ArrayList<>();
        for (int activity = 0; activity < assumed.length; activity++) {
            if (assumed[activity]) {
                ids.add(network.id(activity));
            }
        }
        return ids;
    }

    /**
     * When another activity will be assumed finished, or a wait will end, if no event comes; or {@link Fact#FOREVER}.
     */
    public long nextAssumption() {
        return nextAssumption;
    }

    /** Whether an activity's true progress may be greater than it seems, because a reading was set aside or dropped. */
    public boolean isUnsure(int activity) {
        for (DroppedReadings dropped : facts.dropped()) {
            if (dropped.activity().equals(network.id(activity))
                    && dropped.latest() > reports[activity].reworked()
                    && dropped.greatest().compareTo(reports[activity].share()) > 0) {
                return true;
            }
        }
        return reports[activity].isUnsure();
    }
}
