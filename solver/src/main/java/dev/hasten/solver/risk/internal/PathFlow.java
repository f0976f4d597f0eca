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

    /**
     * By arc: the node that it leaves. Arcs are in topological order. Activity a runs from node 2a to node 2a + 1,
     * and the last two nodes are the source and the sink.
     */
    final int[] tails;

    /** By arc: the node that it enters. */
    final int[] heads;

    /** By arc: the activity that it stands for, or -1 for a link. */
    final int[] activities;

    /** By arc: the choice that must hold for it to exist, or -1. */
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

    /**
     * One flow while it is being found. An activity's arc is a row of <i>pieces</i>, one for each of its durations, the
     * longest first. A piece has room for that duration's chance, and earns that duration. A link has one piece.
     */
    private final class Run {
        /** By arc: the share of its room that exists. */
        final double[] scales = new double[tails.length];

        final double[] flows = new double[tails.length];

        /** By arc: how many of its pieces are full, and the flow in the next piece. */
        final int[] full = new int[tails.length];

        final double[] partial = new double[tails.length];
        /** By arc: what one more unit of flow would earn, and what one unit less would. */
        final double[] forward = new double[tails.length];

        final double[] backward = new double[tails.length];
        /** By node: the length of its longest path, and that path's last arc, as ~arc if it is reversed. */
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
                    amount = Math.min(amount, roomAlong(via[node]));
                }
                for (int node = source + 1; node != source; node = previous(node)) {
                    if (via[node] >= 0) {
                        push(via[node], amount);
                    } else {
                        push(~via[node], -amount);
                    }
                }
                value += amount * (reach[source + 1] - prospect.due());
                total += amount;
            }
            return new Result(value, total, flows, reach);
        }

        /** How much can be sent along an arc, or back along a reversed one, before its earnings change. */
        private double roomAlong(int step) {
            if (step >= 0) {
                return room(step, full[step]) - partial[step];
            }
            int arc = ~step;
            return partial[arc] > 0 ? partial[arc] : room(arc, full[arc] - 1);
        }

        private int previous(int node) {
            return via[node] >= 0 ? tails[via[node]] : heads[~via[node]];
        }

        /**
         * The longest path that has room, by Bellman and Ford. Each pass takes the arcs in order, then their reverses.
         */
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
            if (scales[arc] == 0) {
                return 0;
            }
            return activities[arc] < 0
                    ? 1
                    : prospect.durations().get(activities[arc]).size();
        }

        private double room(int arc, int piece) {
            if (activities[arc] >= 0) {
                return scales[arc] * prospect.durations().get(activities[arc]).chance(pieces(arc) - 1 - piece);
            }
            // The whole flow is at most 1, so a link that is sure to hold never fills up.
            return scales[arc] < 1 ? scales[arc] : 2;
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
            int lastUsed = partial[arc] > 0 ? full[arc] : full[arc] - 1;
            backward[arc] = lastUsed >= 0 ? -gain(arc, lastUsed) : Double.NEGATIVE_INFINITY;
        }
    }
}
