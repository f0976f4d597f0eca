package dev.hasten.solver.risk.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.risk.LateChain;
import dev.hasten.solver.risk.Prospect;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Turns the flows of a worst case into the joint distribution that attains it, as in the proof of Chen's theorem 1. A
 * flow is split into paths, the widest first. A path is drawn with the chance of its flow, and each activity on it then
 * takes one of the durations that the flow through it earns, which are its longest.
 */
final class FlowChains {
    private static final double TINY = 1e-10;

    private final Prospect prospect;
    private final PathFlow flow;

    /** By the arcs of a path. The same path may carry flow in several shapes. */
    private final Map<List<Integer>, LateChain> chains = new LinkedHashMap<>();

    FlowChains(Prospect prospect, PathFlow flow) {
        this.prospect = prospect;
        this.flow = flow;
    }

    /** Adds the flow of a shape that has some chance. */
    void add(PathFlow.Result result, double share) {
        double[] left = result.arcs().clone();
        for (List<Integer> path = widest(left); !path.isEmpty(); path = widest(left)) {
            double amount = path.stream().mapToDouble(arc -> left[arc]).min().orElseThrow();
            path.forEach(arc -> left[arc] -= amount);
            List<LateChain.Delay> delays = path.stream()
                    .filter(arc -> flow.activities[arc] >= 0)
                    .map(arc -> longest(flow.activities[arc], result.arcs()[arc]))
                    .toList();
            List<Integer> doubts = path.stream()
                    .filter(arc -> flow.activities[arc] < 0 && flow.choices[arc] >= 0)
                    .map(arc -> flow.choices[arc])
                    .toList();
            chains.merge(path, chain(share * amount, delays, doubts), this::merged);
        }
    }

    /** The chains, those that add most to the tardiness first. */
    List<LateChain> ranked() {
        return chains.values().stream()
                .filter(chain -> chain.chance() > TINY)
                .sorted(Comparator.comparingDouble(chain -> -chain.chance() * chain.tardiness()))
                .toList();
    }

    /** The arcs of the path whose least flow is greatest; none if no flow is left. */
    private List<Integer> widest(double[] left) {
        double[] widths = new double[flow.source + 2];
        int[] via = new int[widths.length];
        widths[flow.source] = 1;
        for (int arc = 0; arc < left.length; arc++) {
            double width = Math.min(widths[flow.tails[arc]], left[arc]);
            if (width > widths[flow.heads[arc]]) {
                widths[flow.heads[arc]] = width;
                via[flow.heads[arc]] = arc;
            }
        }
        Deque<Integer> path = new ArrayDeque<>();
        for (int node = flow.source + 1; node != flow.source && widths[node] > TINY; node = flow.tails[via[node]]) {
            path.push(via[node]);
        }
        return List.copyOf(path);
    }

    /** The longest durations of an activity that together have some chance. */
    private LateChain.Delay longest(int activity, double chance) {
        Distribution duration = prospect.durations().get(activity);
        double sum = 0;
        double taken = 0;
        int index = duration.size();
        while (index > 0 && taken < chance - TINY / 2) {
            double part = Math.min(chance - taken, duration.chance(--index));
            sum += part * duration.value(index);
            taken += part;
        }
        return new LateChain.Delay(activity, sum / taken, duration.value(index));
    }

    private LateChain merged(LateChain one, LateChain other) {
        double chance = one.chance() + other.chance();
        List<LateChain.Delay> delays = IntStream.range(0, one.delays().size())
                .mapToObj(place -> {
                    LateChain.Delay first = one.delays().get(place);
                    LateChain.Delay second = other.delays().get(place);
                    return new LateChain.Delay(
                            first.activity(),
                            (one.chance() * first.periods() + other.chance() * second.periods()) / chance,
                            Math.min(first.least(), second.least()));
                })
                .toList();
        return chain(chance, delays, one.doubts());
    }

    private LateChain chain(double chance, List<LateChain.Delay> delays, List<Integer> doubts) {
        double length = delays.stream().mapToDouble(LateChain.Delay::periods).sum();
        return new LateChain(chance, length - prospect.due(), delays, doubts);
    }
}
