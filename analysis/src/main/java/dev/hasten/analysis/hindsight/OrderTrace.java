package dev.hasten.analysis.hindsight;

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

/** What one order's status records said over its life. Chances are NaN where it had none. */
final class OrderTrace {
    private final Model model;
    private final String figure;
    private final long[] opened;
    private final long[] closed;
    final double saving;
    final double atOpening;
    double atHalf = Double.NaN;

    /** When its late chance first reached {@link Review#WARNING}, or {@link Fact#NEVER}. */
    long warned = Fact.NEVER;

    OrderTrace(Model model, String figure, Snapshot first) {
        this.model = model;
        this.figure = figure;
        opened = new long[model.network().size()];
        Arrays.fill(opened, Fact.NEVER);
        closed = opened.clone();
        saving = first.figures().getOrDefault("saving", 0.0);
        atOpening = chance(first);
    }

    private double chance(Snapshot order) {
        return order.figures().getOrDefault(figure, Double.NaN);
    }

    void follow(Snapshot order) {
        long time = order.time().toEpochMilli();
        Instant due = order.due();
        if (due != null && 2 * time <= order.opened().toEpochMilli() + due.toEpochMilli()) {
            atHalf = chance(order);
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

    /** For a finished order: each activity of the chain that decided its end, with the periods that it was open. */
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
