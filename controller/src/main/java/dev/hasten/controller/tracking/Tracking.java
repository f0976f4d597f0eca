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

    /** When each activity finished by its own account, whatever is before it; or NEVER. */
    private final long[] finish;

    /** Whether an unfinished activity is before it, directly or not. */
    private final boolean[] held;

    private final boolean[] assumed;
    private long nextAssumption = Fact.FOREVER;

    private final Timing timing;
    private final boolean strict;
    private final Waits waits;
    private final long now;

    /** For a wait that counts from a start, or that has begun out of sequence: from when. Otherwise NEVER. */
    private final long[] counted;

    /** For an unfinished wait whose end is not simply its length after it is ready: the periods left. Otherwise NaN. */
    private final double[] waitLeft;

    /**
     * Applies the tracking rules.
     *
     * @param wait for an activity that ends by the clock, the periods that it takes once all before it have finished: 0
     *     for a milestone. Below zero for any other.
     */
    public Tracking(Network network, IntToDoubleFunction wait, Timing timing, Facts facts, long now) {
        this(network, wait, timing, wait, LongUnaryOperator.identity(), facts, now);
    }

    /**
     * The same for a model, whose waits may count from its activities' starts. {@code starts} says from when a reported
     * start counts.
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
        strict = !timing.sequencing().assumeFinished();
        boolean usual = !strict && waits.anchors.isEmpty();
        counted = new long[usual ? 0 : network.size()];
        waitLeft = new double[counted.length];
        Arrays.fill(counted, Fact.NEVER);
        Arrays.fill(waitLeft, Double.NaN);
        this.network = network;
        this.facts = facts;
        reports = new Reports[network.size()];
        Arrays.setAll(reports, activity -> facts.reports(network.id(activity)));
        finish = new long[reports.length];
        held = new boolean[reports.length];
        assumed = new boolean[reports.length];
        Later[] later = strict ? new Later[0] : later();
        long[] allBefore = new long[reports.length];
        for (int activity : network.order()) {
            allBefore[activity] = facts.opened();
            for (int before : network.predecessors(activity)) {
                allBefore[activity] = Math.max(allBefore[activity], Math.max(allBefore[before], finish[before]));
                held[activity] |= held[before] || finish[before] == Fact.NEVER;
            }
            long skipped = reports[activity].skipped();
            double periods = held[activity] && usual ? -1 : wait.applyAsDouble(activity);
            long over = Fact.FOREVER;
            if (periods >= 0) {
                over = usual
                        ? timing.after(allBefore[activity], periods)
                        : over(activity, periods, allBefore[activity], starts);
            }
            if (reports[activity].completed() != Fact.NEVER) {
                finish[activity] = reports[activity].completed();
            } else if (over <= now) {
                finish[activity] = over;
            } else if (skipped != Fact.NEVER && !held[activity]) {
                finish[activity] = Math.max(skipped, allBefore[activity]);
            } else {
                nextAssumption = Math.min(nextAssumption, over);
                assumed[activity] = !strict && overtaken(reports[activity], later[activity], timing, now);
                finish[activity] = assumed[activity] ? later[activity].firstSign : Fact.NEVER;
            }
        }
    }

    /**
     * When a wait will be over if nothing more is heard; {@link Fact#FOREVER} while it is held, or waits for a start.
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
        long end = waits.end(wait, periods, from, held[wait] ? now : ready);
        counted[wait] = from;
        if (periods > 0 && (held[wait] ? end != timing.after(now, periods) : end != timing.after(from, periods))) {
            waitLeft[wait] = Math.max(0, timing.periods(now, end));
        }
        if (held[wait] || (began == Fact.NEVER && end > now)) {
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

    private boolean overtaken(Reports own, Later later, Timing timing, long now) {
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

    /** Whether it and all before it are finished. */
    public boolean isFinished(int activity) {
        return !held[activity] && finish[activity] != Fact.NEVER;
    }

    /** When it finished by its own account, or {@link Fact#NEVER}. */
    public long finish(int activity) {
        return finish[activity];
    }

    /** Whether it had finished by a time. */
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

    /** Whether it was skipped, or done out of sequence, but does not count as finished until those before it are. */
    public boolean isGoneAhead(int activity) {
        return held[activity]
                && (reports[activity].skipped() != Fact.NEVER
                        || (strict && reports[activity].completed() != Fact.NEVER));
    }

    /** Whether it is unfinished, and all before it are finished. */
    public boolean isOpen(int activity) {
        return !held[activity] && finish[activity] == Fact.NEVER;
    }

    /**
     * The opening, or the finish of the activities directly before one, whichever is last. For an open wait, when it
     * began to count.
     */
    public long ready(int activity) {
        if (counted.length > 0 && counted[activity] != Fact.NEVER && isOpen(activity)) {
            return counted[activity];
        }
        long ready = facts.opened();
        for (int before : network.predecessors(activity)) {
            ready = Math.max(ready, finish[before]);
        }
        return ready;
    }

    /**
     * Its reported start, or else when it was ready; {@link Fact#NEVER} if that rests on an assumed finish, or on none.
     */
    public long knownStart(int activity) {
        if (reports[activity].started() != Fact.NEVER) {
            return reports[activity].started();
        }
        return isReadyKnown(activity) ? ready(activity) : Fact.NEVER;
    }

    /** Whether all before it have finished, and those directly before it by their own reports. */
    public boolean isReadyKnown(int activity) {
        return !held[activity] && Arrays.stream(network.predecessors(activity)).noneMatch(before -> assumed[before]);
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

    /** When one more will be, or a wait will end, if nothing is heard; or {@link Fact#FOREVER}. */
    public long nextAssumption() {
        return nextAssumption;
    }

    /** Whether the greatest reading may be one that was set aside, or was dropped before corrections took back more. */
    public boolean isUnsure(int activity) {
        for (Dropped dropped : facts.dropped()) {
            if (dropped.activity().equals(network.id(activity))
                    && dropped.latest() > reports[activity].reworked()
                    && dropped.greatest().compareTo(reports[activity].share()) > 0) {
                return true;
            }
        }
        return reports[activity].isUnsure();
    }
}
