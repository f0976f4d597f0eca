package dev.hasten.controller.tracking;

import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * When each activity of an order starts and finishes, if all remaining work starts as soon as it can and takes its
 * estimate, or else its mean. These dates can be compared with a planner's. Times are in epoch milliseconds.
 */
public final class MeanDates {
    private final Model model;
    private final Timing timing;
    private final Facts facts;
    private final IntToDoubleFunction periods;
    private final Waits waits;
    private final long now;
    private final long[] starts;
    private final long[] finishes;

    /** When each activity and all before it have finished. */
    private final long[] passed;

    /**
     * Works the dates out.
     *
     * @param periods how long each activity takes
     * @param now no unfinished work is placed before this time
     */
    public MeanDates(Model model, IntToDoubleFunction periods, IntPredicate isWait, Facts facts, long now) {
        this.model = model;
        this.periods = periods;
        this.facts = facts;
        this.now = now;
        timing = model.timing();
        waits = new Waits(model.network(), timing, model::meanPeriods, facts);
        starts = new long[model.network().size()];
        finishes = new long[starts.length];
        passed = new long[starts.length];
        for (int activity : model.network().order()) {
            long ready = latest(activity, passed);
            Reports reports = facts.reports(model.network().id(activity));
            if (reports.completed() != Fact.NEVER || reports.skipped() != Fact.NEVER) {
                finishes[activity] = reports.completed() != Fact.NEVER ? reports.completed() : ready;
                starts[activity] = reports.started() != Fact.NEVER ? reports.started() : finishes[activity];
            } else if (isWait.test(activity) || periods.applyAsDouble(activity) == 0) {
                placeWait(activity, ready);
            } else {
                placeWork(activity, reports, ready);
            }
            passed[activity] = Math.max(ready, finishes[activity]);
        }
    }

    private long latest(int activity, long[] times) {
        return Arrays.stream(model.network().predecessors(activity))
                .mapToLong(before -> times[before])
                .reduce(facts.opened(), Math::max);
    }

    /**
     * Places a wait or a milestone. If a wait began out of sequence, its rest runs once all before it have finished.
     */
    private void placeWait(int wait, long ready) {
        int anchor = waits.anchors.of(wait);
        long from = anchor < 0 ? latest(wait, finishes) : waits.start(anchor, ready);
        starts[wait] = from == Fact.NEVER ? Math.max(ready, now) : from;
        long end = waits.end(wait, periods.applyAsDouble(wait), starts[wait], ready);
        boolean early = starts[wait] < ready && ready > now && !waits.anchors.isLead(wait);
        double left = early ? Math.max(0, timing.periods(Math.max(now, starts[wait]), end)) : 0;
        finishes[wait] = Math.max(end, timing.after(ready, left));
    }

    private void placeWork(int activity, Reports reports, long ready) {
        boolean begun = reports.firstSign() != Fact.NEVER;
        starts[activity] = begun ? reports.firstSign() : Math.max(ready, now);
        OutsideEstimate estimate = reports.estimate();
        if (estimate != null) {
            finishes[activity] = estimate.endFor(Math.max(ready, starts[activity]), timing);
            return;
        }
        Share share = reports.share();
        double left = periods.applyAsDouble(activity) * (share.isNone() ? 1 : 1 - share.done() / share.of());
        finishes[activity] = timing.after(Math.max(Math.max(ready, now), reports.lastSign()), left);
    }

    public long start(int activity) {
        return starts[activity];
    }

    public long finish(int activity) {
        return finishes[activity];
    }
}
