package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.Situation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Improves a {@link StartTree} period by period, as a planner would who plans anew at every review. Each node is judged
 * with the bookings that it is reached with. Unlike the {@link BranchSearch}, it visits a node only once however many
 * histories lead there, so it reaches the late and the unlikely nodes of a large tree.
 */
final class PeriodSearch {
    private static final double TIE = 1e-12;

    private final BookingAxes axes;
    private final TreeGrower grower;
    private final ListSearch lists;

    /** What takes the place of each node that was visited, before its own branches are replaced. */
    private final Map<StartTree, StartTree> replacements = new HashMap<>();

    private final Map<StartTree, StartTree> rebuilt = new HashMap<>();

    /** The chance of reaching a node: in all, and with each booking of each activity. */
    private final class Arrival {
        double chance;
        final double[][] bookings;

        Arrival(StartTree tree) {
            bookings = new double[tree.moveCosts.length][];
            for (int activity : tree.state.waiting) {
                bookings[activity] = new double[tree.moveCosts[activity].length];
            }
        }

        double cost(StartTree tree) {
            double cost = chance * tree.lateCost;
            for (int activity : tree.state.waiting) {
                for (int index = 0; index < bookings[activity].length; index++) {
                    cost += bookings[activity][index] * tree.moveCosts[activity][index];
                }
            }
            return cost;
        }

        /** An unlikely node gets more than its share of the search, since a rare hold can cost much. */
        double weight() {
            return Math.sqrt(chance);
        }

        /** Moves the bookings as a tree would, and adds the arrivals at its branches. */
        void passOn(StartTree tree, Map<StartTree, Arrival> next) {
            List<Arrival> arrivals = tree.branches.stream()
                    .map(branch -> next.computeIfAbsent(branch, Arrival::new))
                    .toList();
            for (int i = 0; i < arrivals.size(); i++) {
                arrivals.get(i).chance += chance * tree.outcomes.chances[i];
            }
            for (int activity : axes.priced(tree.state)) {
                double[] moved = tree.starts(activity)
                        ? new double[0]
                        : axes.of(activity).move(tree.state.period, bookings[activity], tree.nextMoveCosts(activity));
                for (int i = 0; i < arrivals.size(); i++) {
                    for (int index = 0; index < moved.length; index++) {
                        arrivals.get(i).bookings[activity][index] += tree.outcomes.chances[i] * moved[index];
                    }
                }
            }
        }
    }

    /** It serves for one pass. */
    PeriodSearch(BookingAxes axes, TreeGrower grower, ListSearch lists) {
        this.axes = axes;
        this.grower = grower;
        this.lists = lists;
    }

    /** A tree that costs no more, found in about so many steps. */
    StartTree improve(StartTree root, Situation from, double steps) {
        double limit = grower.steps() + steps;
        int lastStart = Arrays.stream(root.usualStarts).max().orElse(0);
        Map<StartTree, Arrival> nodes = Map.of(root, opening(root, from));
        for (int period = 0; !nodes.isEmpty() && grower.steps() < limit; period++) {
            // Early nodes have more ahead of them, and take longer to search.
            double share = 2.0 / Math.max(6, lastStart - period + 2);
            nodes = improve(nodes, share * (limit - grower.steps()));
        }
        return rebuild(root);
    }

    private Arrival opening(StartTree root, Situation from) {
        Arrival arrival = new Arrival(root);
        arrival.chance = 1;
        for (int activity : axes.priced(root.state)) {
            arrival.bookings[activity][
                    root.booking(axes, from, activity) - axes.of(activity).earliest(0)] = 1;
        }
        return arrival;
    }

    /** Improves the nodes of one period, the likeliest first, and returns those of the next. */
    private Map<StartTree, Arrival> improve(Map<StartTree, Arrival> nodes, double steps) {
        double limit = grower.steps() + steps;
        List<Map.Entry<StartTree, Arrival>> sorted = nodes.entrySet().stream()
                .filter(node -> node.getKey().state.waiting.length > 0)
                .sorted(Comparator.comparingDouble(node -> -node.getValue().chance))
                .toList();
        double weightLeft =
                sorted.stream().mapToDouble(node -> node.getValue().weight()).sum();
        Map<WorkGraph.State, List<StartTree>> found = new HashMap<>();
        Map<StartTree, Arrival> next = new LinkedHashMap<>();
        for (Map.Entry<StartTree, Arrival> node : sorted) {
            Arrival arrival = node.getValue();
            double own = (limit - grower.steps()) * Math.min(1, arrival.weight() / weightLeft);
            weightLeft -= arrival.weight();
            List<StartTree> others = found.computeIfAbsent(node.getKey().state, state -> new ArrayList<>());
            StartTree best = lists.improve(cheapest(node.getKey(), others, arrival), arrival::cost, own);
            if (!others.contains(best)) {
                others.add(best);
            }
            replacements.put(node.getKey(), best);
            arrival.passOn(best, next);
        }
        return next;
    }

    /** What was found for the same state of the work wins a tie, so that the tree stays small. */
    private static StartTree cheapest(StartTree own, List<StartTree> others, Arrival arrival) {
        StartTree best = own;
        for (StartTree other : others) {
            best = arrival.cost(other) <= arrival.cost(best) * (1 + TIE) ? other : best;
        }
        return best;
    }

    private StartTree rebuild(StartTree node) {
        StartTree replacement = replacements.get(node);
        if (replacement == null) {
            return node;
        }
        StartTree known = rebuilt.get(replacement);
        if (known == null) {
            known = grower.with(
                    replacement,
                    replacement.branches.stream().map(this::rebuild).toList());
            rebuilt.put(replacement, known);
        }
        return known;
    }
}
