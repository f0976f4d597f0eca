package dev.hasten.controller.tracking;

import dev.hasten.solver.Network;
import dev.hasten.solver.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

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

    /**
     * Applies the tracking rules.
     *
     * @param wait for an activity that ends by the clock, the periods that it takes once all before it have finished: 0
     *     for a milestone. Below zero for any other.
     */
    public Tracking(Network network, IntToDoubleFunction wait, Timing timing, Facts facts, long now) {
        this.network = network;
        this.facts = facts;
        reports = new Reports[network.size()];
        Arrays.setAll(reports, activity -> facts.reports(network.id(activity)));
        finish = new long[reports.length];
        held = new boolean[reports.length];
        assumed = new boolean[reports.length];
        Later[] later = later();
        long[] allBefore = new long[reports.length];
        for (int activity : network.order()) {
            allBefore[activity] = facts.opened();
            for (int before : network.predecessors(activity)) {
                allBefore[activity] = Math.max(allBefore[activity], Math.max(allBefore[before], finish[before]));
                held[activity] |= held[before] || finish[before] == Fact.NEVER;
            }
            long skipped = reports[activity].skipped();
            double periods = held[activity] ? -1 : wait.applyAsDouble(activity);
            long over = periods < 0 ? Fact.FOREVER : timing.after(allBefore[activity], periods);
            if (reports[activity].completed() != Fact.NEVER) {
                finish[activity] = reports[activity].completed();
            } else if (over <= now) {
                finish[activity] = over;
            } else if (skipped != Fact.NEVER && !held[activity]) {
                finish[activity] = Math.max(skipped, allBefore[activity]);
            } else {
                nextAssumption = Math.min(nextAssumption, over);
                assumed[activity] = overtaken(reports[activity], later[activity], timing, now);
                finish[activity] = assumed[activity] ? later[activity].firstSign : Fact.NEVER;
            }
        }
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

    /** Whether it was skipped, but does not count as finished until those before it are. */
    public boolean isSkippedAhead(int activity) {
        return held[activity] && reports[activity].skipped() != Fact.NEVER;
    }

    /** Whether it is unfinished, and all before it are finished. */
    public boolean isOpen(int activity) {
        return !held[activity] && finish[activity] == Fact.NEVER;
    }

    /** The opening, or the finish of the activities directly before one, whichever is last. */
    public long ready(int activity) {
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
