package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Grows the {@link StartTree} of a {@link StartList}. Trees share the branches in which they do the same. */
final class TreeGrower {
    /** The steps of work for listing an outcome, and for a node before its bookings are counted. */
    private static final int STEPS_TO_LIST = 1500;

    private static final int STEPS_FOR_A_NODE = 500;

    /** The most costs to keep for reuse: 16 MB. */
    private static final int MOST_KEPT = 1 << 21;

    private final RescheduleModel model;
    private final WorkGraph graph;
    private final BookingAxes axes;
    private final Map<Key, StartTree> kept = new HashMap<>();
    private long keptCosts;
    private double steps;
    private double mostSteps;

    private record Key(WorkGraph.State state, StartList list) {}

    TreeGrower(RescheduleModel model, WorkGraph graph, BookingAxes axes) {
        this.model = model;
        this.graph = graph;
        this.axes = axes;
    }

    /** The work done so far, in the steps that an {@link Allowance} counts. */
    double steps() {
        return steps + (double) STEPS_TO_LIST * graph.listedOutcomes();
    }

    /** Counts work that was done elsewhere. */
    void spend(double more) {
        steps += more;
    }

    /**
     * The tree in which a list is followed from a state to the project's end.
     *
     * @throws WorkGraph.TooLarge if that takes more than so many steps
     */
    StartTree grow(WorkGraph.State state, StartList list, double allowedSteps) {
        if (keptCosts > MOST_KEPT) {
            kept.clear();
            keptCosts = 0;
        }
        mostSteps = steps() + allowedSteps;
        return grow(state, list);
    }

    private StartTree grow(WorkGraph.State state, StartList list) {
        Key key = new Key(state, list);
        StartTree tree = kept.get(key);
        if (tree == null) {
            if (steps() > mostSteps) {
                throw new WorkGraph.TooLarge();
            }
            BitSet starts = list.starts(model, state);
            WorkGraph.Outcomes outcomes = graph.after(state, starts);
            List<StartTree> branches = new ArrayList<>(outcomes.states.length);
            for (int i = 0; i < outcomes.states.length && !state.isOver; i++) {
                branches.add(grow(outcomes.states[i], list.from(outcomes.states[i])));
            }
            tree = join(state, list, outcomes, branches);
            kept.put(key, tree);
        }
        return tree;
    }

    /** A tree with other branches. */
    StartTree with(StartTree tree, List<StartTree> branches) {
        return join(tree.state, tree.list, tree.outcomes, branches);
    }

    private StartTree join(
            WorkGraph.State state, StartList list, WorkGraph.Outcomes outcomes, List<StartTree> branches) {
        StartTree tree = new StartTree(model, axes, state, list, outcomes, branches);
        steps += STEPS_FOR_A_NODE + 100.0 * branches.size();
        keptCosts += 20 + tree.moveCosts.length;
        for (int activity : state.waiting) {
            int width = tree.moveCosts[activity].length;
            steps += (double) width * (width + branches.size() + 10);
            keptCosts += width;
        }
        return tree;
    }
}
