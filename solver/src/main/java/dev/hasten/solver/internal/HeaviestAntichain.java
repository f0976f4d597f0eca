package dev.hasten.solver.internal;

import dev.hasten.solver.Network;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the activities that can be open together and weigh the most.
 *
 * <p>Give each activity a start worth its weight and a finish worth the negative. A finish needs its start, and a start
 * the finishes before it. The best set closed under these needs has just the wanted activities started and not
 * finished, and is a minimum cut (Picard, "Maximal Closure of a Graph and Applications to Combinatorial Problems").
 */
public final class HeaviestAntichain {
    private static final double TINY = 1e-12;

    private final double[] excess;
    private final int[] firstArc;
    private final int[] nextArc;
    private final int[] head;
    private final double[] room;
    private final boolean[] stuck;
    private int arcs;

    private HeaviestAntichain(Network network, IntToDoubleFunction weight) {
        excess = new double[2 * network.size()];
        stuck = new boolean[excess.length];
        firstArc = new int[excess.length];
        Arrays.fill(firstArc, -1);
        nextArc = new int[2 * (network.size() + network.links())];
        head = new int[nextArc.length];
        room = new double[nextArc.length];
        for (int activity = 0; activity < network.size(); activity++) {
            excess[2 * activity] = weight.applyAsDouble(activity);
            excess[2 * activity + 1] = -excess[2 * activity];
            needs(2 * activity + 1, 2 * activity);
            for (int before : network.predecessors(activity)) {
                needs(2 * activity, 2 * before + 1);
            }
        }
    }

    /** The heaviest set, without its activities of no weight. */
    public static int[] of(Network network, IntToDoubleFunction weight) {
        HeaviestAntichain flow = new HeaviestAntichain(network, weight);
        for (int activity : network.order()) {
            while (flow.excess[2 * activity] > TINY && !flow.stuck[2 * activity]) {
                flow.push(2 * activity);
            }
        }
        return IntStream.range(0, network.size())
                .filter(activity ->
                        flow.stuck[2 * activity] && !flow.stuck[2 * activity + 1] && weight.applyAsDouble(activity) > 0)
                .toArray();
    }

    private void needs(int from, int to) {
        room[arcs] = Double.POSITIVE_INFINITY;
        addArc(from, to);
        addArc(to, from);
    }

    private void addArc(int from, int to) {
        head[arcs] = to;
        nextArc[arcs] = firstArc[from];
        firstArc[from] = arcs++;
    }

    /** Sends excess to the nearest node in deficit. If there is none, all that was reached is inside the cut. */
    private void push(int source) {
        Map<Integer, Integer> reachedBy = new HashMap<>(Map.of(source, -1));
        Queue<Integer> queue = new ArrayDeque<>(List.of(source));
        while (!queue.isEmpty()) {
            int node = queue.remove();
            if (excess[node] < -TINY) {
                augment(source, node, reachedBy);
                return;
            }
            for (int arc = firstArc[node]; arc >= 0; arc = nextArc[arc]) {
                if (room[arc] > TINY && !stuck[head[arc]] && reachedBy.putIfAbsent(head[arc], arc) == null) {
                    queue.add(head[arc]);
                }
            }
        }
        reachedBy.keySet().forEach(node -> stuck[node] = true);
    }

    private void augment(int source, int sink, Map<Integer, Integer> reachedBy) {
        int[] path = IntStream.iterate(
                        reachedBy.getOrDefault(sink, -1),
                        arc -> arc >= 0,
                        arc -> reachedBy.getOrDefault(head[arc ^ 1], -1))
                .toArray();
        double amount = Math.min(excess[source], -excess[sink]);
        for (int arc : path) {
            amount = Math.min(amount, room[arc]);
        }
        for (int arc : path) {
            room[arc] -= amount;
            room[arc ^ 1] += amount;
        }
        excess[source] -= amount;
        excess[sink] += amount;
    }
}
