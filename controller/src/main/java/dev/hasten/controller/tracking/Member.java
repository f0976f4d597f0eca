package dev.hasten.controller.tracking;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.solver.Network;
import dev.hasten.solver.Timing;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a pool knows of one of its orders. Activities are named by their ids, so that this outlasts a change of model.
 * Times are in epoch milliseconds.
 *
 * @param type the order's type, as the newest event gave it
 * @param firstType the type that the order was opened with, if a later event has changed it; otherwise empty
 * @param due the order's own due time, or {@link Fact#NEVER}
 * @param open each open activity, with when it opened
 * @param begun the open activities that have shown a sign of work
 * @param ended when the order finished, or {@link Fact#NEVER}
 * @param alarm when time alone will next change this record
 */
public record Member(
        String order,
        String type,
        String firstType,
        long opened,
        long due,
        Set<String> finished,
        Map<String, Long> open,
        Set<String> begun,
        long ended,
        long alarm) {
    /** An opened order that goes through a network. */
    public static Member on(Network network, Timing timing, Facts facts, long now) {
        Tracking tracking = new Tracking(network, activity -> -1, timing, facts, now);
        Set<String> finished = new TreeSet<>();
        Map<String, Long> open = new LinkedHashMap<>();
        Set<String> begun = new TreeSet<>();
        for (int activity = 0; activity < network.size(); activity++) {
            if (tracking.isFinished(activity)) {
                finished.add(network.id(activity));
            } else if (tracking.isOpen(activity)) {
                open.put(network.id(activity), tracking.ready(activity));
                if (tracking.reports(activity).firstSign() != Fact.NEVER) {
                    begun.add(network.id(activity));
                }
            }
        }
        return of(facts, finished, open, begun, tracking.finished(), tracking.nextAssumption());
    }

    /** An opened order with this progress. */
    public static Member of(
            Facts facts, Set<String> finished, Map<String, Long> open, Set<String> begun, long ended, long alarm) {
        Fact opening = requireNonNull(facts.opening());
        Instant due = facts.due();
        return new Member(
                opening.event().order(),
                requireNonNullElse(facts.orderType(), ""),
                facts.isRetyped() ? requireNonNullElse(opening.event().orderType(), "") : "",
                facts.opened(),
                due == null ? Fact.NEVER : due.toEpochMilli(),
                finished,
                open,
                begun,
                ended,
                alarm);
    }

    /** Whether any of its work has been seen. */
    public boolean isUnderWay() {
        return !begun.isEmpty() || !finished.isEmpty();
    }

    /** A copy whose alarm is no later than a time. */
    public Member alarmedBy(long time) {
        return new Member(order, type, firstType, opened, due, finished, open, begun, ended, Math.min(alarm, time));
    }
}
