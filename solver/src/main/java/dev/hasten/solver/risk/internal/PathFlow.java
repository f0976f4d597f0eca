package dev.hasten.solver.risk.internal;

import dev.hasten.solver.Network;
import dev.hasten.solver.risk.Prospect;
import dev.hasten.solver.risk.RiskModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The worst expected tardiness of one shape, as a flow (Chen, theorem 1). A unit of probability may flow along the
 * network's paths at the price of the due date. The flow through an activity earns its longest durations first, so
 * earnings are concave, and successive longest paths find the most. Time is about the distributions' values that are
 * passed, times the links.
 */
public final class PathFlow {
    private static final double TINY = 1e-11;

    private final Prospect prospect;
    private final RiskModel model;

    /** By arc, in topological order. Activity a has the nodes 2a and 2a + 1; the source and the sink follow. */
    final int[] tails;

    final int[] heads;

    /** The activity that an arc stands for, and the choice that it depends on; or -1. */
    final int[] activities;

    final int[] choices;
    final int source;

    /**
     * A solved flow.
     *
     * @param total the chance of being late
     * @param arcs the flow on each
     * @param reach by node, what a further unit would have earned on getting there
     */
    @SuppressWarnings("ArrayRecordComponent") // Results are never compared.
    public record Result(double value, double total, double[] arcs, double[] reach) {}

    public PathFlow(Prospect prospect) {
        this.prospect = prospect;
        model = prospect.model();
        Network network = model.network();
        source = 2 * network.size();
        List<int[]> arcs = new ArrayList<>(List.<int[]>of(new int[] {source, source + 1, -1, -1}));
        Map<Integer, List<Integer>> doubts = IntStream.range(0, model.doubts().size())
                .boxed()
                .collect(
                        Collectors.groupingBy(doubt -> model.doubts().get(doubt).to()));
        for (int activity : model.order()) {
            int[] before = network.predecessors(activity);
            if (Arrays.stream(before).allMatch(other -> model.planOf(other) >= 0)) {
                arcs.add(new int[] {source, 2 * activity, -1, -1});
            }
            Arrays.stream(before).forEach(other -> arcs.add(new int[] {2 * other + 1, 2 * activity, -1, -1}));
            doubts.getOrDefault(activity, List.of())
                    .forEach(doubt ->
                            arcs.add(new int[] {2 * model.doubts().get(doubt).from() + 1, 2 * activity, -1, doubt}));
            arcs.add(new int[] {2 * activity, 2 * activity + 1, activity, model.planOf(activity)});
            if (Arrays.stream(network.successors(activity)).allMatch(other -> model.planOf(other) >= 0)) {
                arcs.add(new int[] {2 * activity + 1, source + 1, -1, -1});
            }
        }
        tails = arcs.stream().mapToInt(arc -> arc[0]).toArray();
        heads = arcs.stream().mapToInt(arc -> arc[1]).toArray();
        activities = arcs.stream().mapToInt(arc -> arc[2]).toArray();
        choices = arcs.stream().mapToInt(arc -> arc[3]).toArray();
    }

    /** The flow of a shape. */
    public Result of(BitSet shape) {
        return new Run(choice -> shape.get(choice) ? 1 : 0).solve();
    }

    /**
     * The flow with each choice holding by its chance. Earnings are concave, so this earns no less than any mix of
     * shapes.
     */
    Result mixed() {
        return new Run(prospect.chances()::get).solve();
    }

    private final class Run {
        final double[] scales = new double[tails.length];
        final double[] flows = new double[tails.length];

        /** By arc: its pieces that are full, the flow in the next, and what one more or one less unit would earn. */
        final int[] full = new int[tails.length];

        final double[] partial = new double[tails.length];
        final double[] forward = new double[tails.length];
        final double[] backward = new double[tails.length];
        final double[] reach = new double[source + 2];
        final int[] via = new int[source + 2];

        Run(IntToDoubleFunction share) {
            Arrays.setAll(scales, arc -> choices[arc] < 0 ? 1 : share.applyAsDouble(choices[arc]));
            IntStream.range(0, tails.length).forEach(arc -> push(arc, 0));
        }

        Result solve() {
            double value = 0;
            double total = 0;
            while (longest() > prospect.due() + TINY && total < 1 - TINY) {
                double amount = 1 - total;
                for (int node = source + 1; node != source; node = previous(node)) {
                    int arc = via[node];
                    amount = Math.min(
                            amount,
                            arc >= 0
                                    ? room(arc, full[arc]) - partial[arc]
                                    : partial[~arc] > 0 ? partial[~arc] : room(~arc, full[~arc] - 1));
                }
                for (int node = source + 1; node != source; node = previous(node)) {
                    push(via[node] >= 0 ? via[node] : ~via[node], via[node] >= 0 ? amount : -amount);
                }
                value += amount * (reach[source + 1] - prospect.due());
                total += amount;
            }
            return new Result(value, total, flows, reach);
        }

        private int previous(int node) {
            return via[node] >= 0 ? tails[via[node]] : heads[~via[node]];
        }

        /** Bellman and Ford's passes, with the arcs in order and then their reverses against it. */
        private double longest() {
            Arrays.fill(reach, Double.NEGATIVE_INFINITY);
            reach[source] = 0;
            double least = TINY * (1 + Math.abs(prospect.due())) * 10;
            for (boolean changed = true; changed; ) {
                changed = false;
                for (int arc = 0; arc < tails.length; arc++) {
                    if (reach[tails[arc]] + forward[arc] > reach[heads[arc]] + least) {
                        reach[heads[arc]] = reach[tails[arc]] + forward[arc];
                        via[heads[arc]] = arc;
                    }
                }
                for (int arc = tails.length - 1; arc >= 0; arc--) {
                    if (reach[heads[arc]] + backward[arc] > reach[tails[arc]] + least
                            && tails[arc] != source
                            && heads[arc] != source + 1) {
                        reach[tails[arc]] = reach[heads[arc]] + backward[arc];
                        via[tails[arc]] = ~arc;
                        changed = true;
                    }
                }
            }
            return reach[source + 1];
        }

        private int pieces(int arc) {
            return scales[arc] == 0
                    ? 0
                    : activities[arc] < 0
                            ? 1
                            : prospect.durations().get(activities[arc]).size();
        }

        /** A link that holds takes any flow. */
        private double room(int arc, int piece) {
            return activities[arc] < 0
                    ? (scales[arc] < 1 ? scales[arc] : 2)
                    : scales[arc] * prospect.durations().get(activities[arc]).chance(pieces(arc) - 1 - piece);
        }

        private double gain(int arc, int piece) {
            return activities[arc] < 0
                    ? 0
                    : prospect.durations().get(activities[arc]).value(pieces(arc) - 1 - piece);
        }

        private void push(int arc, double amount) {
            flows[arc] += amount;
            if (amount < 0 && partial[arc] == 0) {
                partial[arc] = room(arc, --full[arc]);
            }
            partial[arc] += amount;
            if (amount > 0 && partial[arc] >= room(arc, full[arc]) - 1e-15) {
                full[arc]++;
                partial[arc] = 0;
            }
            partial[arc] = partial[arc] < 1e-15 ? 0 : partial[arc];
            forward[arc] = full[arc] < pieces(arc) ? gain(arc, full[arc]) : Double.NEGATIVE_INFINITY;
            backward[arc] = partial[arc] > 0
                    ? -gain(arc, full[arc])
                    : full[arc] > 0 ? -gain(arc, full[arc] - 1) : Double.NEGATIVE_INFINITY;
        }
    }
}
