package dev.hasten.controller.tracking;

import dev.hasten.solver.Anchors;
import dev.hasten.solver.Network;
import dev.hasten.solver.Timing;
import java.util.function.IntToDoubleFunction;

/** When an order's waits and milestones end. Times are in epoch milliseconds. */
final class Waits {
    final Anchors anchors;

    private final Network network;
    private final Timing timing;
    private final Facts facts;
    private final IntToDoubleFunction means;

    /** {@code means} gives the periods that each activity takes on average. */
    Waits(Network network, Timing timing, IntToDoubleFunction means, Facts facts) {
        this.network = network;
        this.timing = timing;
        this.facts = facts;
        this.means = means;
        anchors = new Anchors(timing.sequencing(), network, activity -> means.applyAsDouble(activity) > 0);
    }

    private Reports reports(int activity) {
        return facts.reports(network.id(activity));
    }

    /**
     * When an activity is seen to have begun, or NEVER if it has no sign. An activity that only reported its end is
     * taken to have begun when it was ready.
     */
    long start(int activity, long ready) {
        Reports reports = reports(activity);
        if (reports.started() != Fact.NEVER) {
            return reports.started();
        }
        return reports.completed() != Fact.NEVER && reports.completed() == reports.firstSign()
                ? Math.min(ready, reports.completed())
                : reports.firstSign();
    }

    /**
     * When a wait is over, whatever else is before it.
     *
     * @param from when it began to count
     * @param ready when all before it had finished
     */
    long end(int wait, double periods, long from, long ready) {
        OutsideEstimate own =
                timing.sequencing().assumeFinished() ? null : reports(wait).estimate();
        if (own != null) {
            return periods == 0 ? own.time() : own.endFor(own.time(), timing);
        }
        long end = timing.after(from, periods);
        if (!anchors.isLead(wait)) {
            return end;
        }
        int anchor = anchors.of(wait);
        OutsideEstimate estimate = reports(anchor).estimate();
        if (estimate != null) {
            end = timing.after(estimate.endFor(Math.max(from, ready), timing), periods - means.applyAsDouble(anchor));
        }
        return reports(anchor).completed() == Fact.NEVER
                ? end
                : Math.min(end, reports(anchor).completed());
    }
}
