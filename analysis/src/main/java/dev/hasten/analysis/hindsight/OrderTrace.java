package dev.hasten.analysis.hindsight;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Model;
import dev.hasten.solver.Network;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one order's status records said over its life. Chances are NaN where it had none. */
final class OrderTrace {
    private final Model model;
    private final boolean shadow;

    /** For each activity, when it was first seen open, or {@link Fact#NEVER}. */
    private final long[] opened;

    /** For each activity, when it was first seen no longer open. It is {@link Fact#FOREVER} while it is open. */
    private final long[] closed;

    final double saving;
    private final Snapshot first;
    private @Nullable Snapshot atHalf;
    Snapshot latest;

    /** When its late chance first reached {@link Hindsight#WARNING}, or {@link Fact#NEVER}. */
    long warned = Fact.NEVER;

    OrderTrace(Model model, boolean shadow, Snapshot first) {
        this.model = model;
        this.shadow = shadow;
        this.first = first;
        latest = first;
        opened = new long[model.network().size()];
        Arrays.fill(opened, Fact.NEVER);
        closed = opened.clone();
        saving = first.figures().getOrDefault("saving", 0.0);
    }

    private double chance(Snapshot order) {
        return order.figures().getOrDefault(shadow ? "unaidedLateChance" : "lateChance", Double.NaN);
    }

    private OrderOutcome.Forecast forecast(Snapshot order) {
        double chance = chance(order);
        return new OrderOutcome.Forecast(
                Double.isNaN(chance) ? null : chance, shadow ? order.eta() : order.etaAdvised());
    }

    /** Its forecasts and what has come of it by a time. */
    OrderOutcome outcome(Instant now) {
        Instant due = latest.due();
        Instant ended = latest.ended();
        boolean late = due != null && requireNonNullElse(ended, now).isAfter(due);
        boolean known = due != null && latest.phase() != Phase.CANCELLED && (ended != null || late);
        boolean reachedHalf = atHalf != null && atHalf.phase() == Phase.OPEN && isPastHalf(now);
        return new OrderOutcome(
                latest.order(),
                latest.model(),
                latest.opened(),
                due,
                latest.phase() == Phase.FINISHED ? ended : null,
                known ? late : null,
                first.phase() == Phase.OPEN ? forecast(first) : new OrderOutcome.Forecast(null, null),
                reachedHalf ? forecast(requireNonNull(atHalf)) : null);
    }

    private boolean isPastHalf(Instant time) {
        Instant due = latest.due();
        return due != null && 2 * time.toEpochMilli() > latest.opened().toEpochMilli() + due.toEpochMilli();
    }

    void follow(Snapshot order) {
        long time = order.time().toEpochMilli();
        latest = order;
        if (!isPastHalf(order.time())) {
            atHalf = order;
        }
        if (warned == Fact.NEVER && order.phase() == Phase.OPEN && chance(order) >= Hindsight.WARNING) {
            warned = time;
        }
        for (int activity = 0; activity < opened.length; activity++) {
            if (order.state().containsKey(model.network().id(activity))) {
                opened[activity] = opened[activity] == Fact.NEVER ? time : opened[activity];
                closed[activity] = Fact.FOREVER;
            } else if (closed[activity] == Fact.FOREVER) {
                closed[activity] = time;
            }
        }
    }

    /** The critical path of a finished order, as it really went: each activity on it, with the periods that it took. */
    Map<Integer, Double> decidingChain() {
        Network network = model.network();
        long[] ends = closed.clone();
        for (int activity : network.order()) {
            for (int before : network.predecessors(activity)) {
                ends[activity] = Math.max(ends[activity], ends[before]);
            }
        }
        Map<Integer, Double> chain = new HashMap<>();
        int[] candidates = IntStream.range(0, ends.length)
                .filter(activity -> network.successors(activity).length == 0)
                .toArray();
        while (candidates.length > 0) {
            int last = Arrays.stream(candidates)
                    .boxed()
                    .max(Comparator.comparingLong(activity -> ends[activity]))
                    .orElseThrow();
            if (opened[last] != Fact.NEVER) {
                chain.put(last, model.timing().periods(opened[last], closed[last]));
            }
            candidates = network.predecessors(last);
        }
        return chain;
    }
}
