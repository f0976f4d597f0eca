package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.Situation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Improves a {@link StartTree} by local search. It tries other lists at the root, and again in each branch in which
 * something has been learnt, the likeliest branches for the longest.
 *
 * <p>A change in one branch is judged by the cost of the whole tree, with all earlier bookings chosen anew. So a later
 * start in one branch can win although it needs another baseline.
 */
final class BranchSearch {
    /** The share of its steps that a node may spend on its own list. The rest go to its branches. */
    private static final double OWN_SHARE = 0.3;

    /** A branch with fewer steps than these is left as it is. */
    private static final double LEAST_STEPS = 1e4;

    /** The steps, for each waiting activity, that it takes to work out what a node's branches see. */
    private static final double STEPS_FOR_A_VISIT = 500;

    private final BookingAxes axes;
    private final TreeGrower grower;
    private final ListSearch lists;

    /**
     * The rest of the tree, as one of its nodes sees it.
     *
     * @param chance of reaching the node
     * @param costs for each activity, the least cost of its moves outside the node, by the booking that it arrives with
     */
    private record Outside(double chance, List<double[]> costs) {}

    BranchSearch(BookingAxes axes, TreeGrower grower, ListSearch lists) {
        this.axes = axes;
        this.grower = grower;
        this.lists = lists;
    }

    /** The expected cost of a tree that begins in a situation. */
    double cost(StartTree tree, Situation from) {
        return cost(tree, opening(tree, from));
    }

    /** A tree that costs no more, found in about so many steps. */
    StartTree improve(StartTree tree, Situation from, double steps) {
        return improve(tree, opening(tree, from), steps, true);
    }

    /** The same, but the list stays as it is until something has been learnt. */
    StartTree improveBranches(StartTree tree, Situation from, double steps) {
        return improve(tree, opening(tree, from), steps, false);
    }

    /** The first baseline is free. Later, each activity arrives with the booking in force and no other. */
    private Outside opening(StartTree tree, Situation from) {
        double[][] costs = new double[tree.moveCosts.length][];
        for (int activity : axes.priced(tree.state)) {
            BookingAxis axis = axes.of(activity);
            costs[activity] = new double[axis.width(0)];
            if (from.isBooked()) {
                Arrays.fill(costs[activity], Double.POSITIVE_INFINITY);
                costs[activity][from.booked(activity) - axis.earliest(0)] = 0;
            }
        }
        return new Outside(1, Arrays.asList(costs));
    }

    private StartTree improve(StartTree tree, Outside outside, double steps, boolean hasNews) {
        double limit = grower.steps() + steps;
        if (tree.state.waiting.length == 0 || steps < LEAST_STEPS) {
            return tree;
        }
        StartTree best = hasNews ? lists.improve(tree, other -> cost(other, outside), OWN_SHARE * steps) : tree;
        return improveBranches(best, outside, limit);
    }

    private StartTree improveBranches(StartTree tree, Outside outside, double limit) {
        List<StartTree> branches = new ArrayList<>(tree.branches);
        grower.spend(STEPS_FOR_A_VISIT * tree.state.waiting.length);
        double[][] arriving = new double[tree.moveCosts.length][];
        for (int activity : axes.priced(tree.state)) {
            if (!tree.starts(activity)) {
                arriving[activity] = axes.of(activity)
                        .forward(tree.state.period, outside.costs().get(activity), outside.chance());
            }
        }
        // The unlikely branches come first, so that the steps that they leave go to the likely ones.
        double chanceLeft = 1;
        for (int i = branches.size() - 1; i >= 0; i--) {
            double chance = tree.outcomes.chances[i];
            double steps = (limit - grower.steps()) * Math.min(1, chance / chanceLeft);
            chanceLeft -= chance;
            Outside own = outside(tree, branches, i, arriving, outside.chance());
            branches.set(i, improve(branches.get(i), own, steps, branches.size() > 1));
        }
        return branches.equals(tree.branches) ? tree : grower.with(tree, branches);
    }

    /** What one branch sees: the cost of arriving with each booking, and what that booking costs in the others. */
    private Outside outside(StartTree tree, List<StartTree> branches, int own, double[][] arriving, double chance) {
        double[][] costs = new double[arriving.length][];
        for (int activity : axes.priced(branches.get(own).state)) {
            costs[activity] = arriving[activity].clone();
            for (int other = 0; other < branches.size(); other++) {
                double weight = other == own ? 0 : chance * tree.outcomes.chances[other];
                double[] theirs = branches.get(other).moveCosts[activity];
                for (int index = 0; index < theirs.length; index++) {
                    costs[activity][index] += weight * theirs[index];
                }
            }
        }
        return new Outside(chance * tree.outcomes.chances[own], Arrays.asList(costs));
    }

    /** The cost of the whole tree with this node in it, less what the node has no bearing on. */
    private double cost(StartTree tree, Outside outside) {
        double cost = outside.chance() * tree.lateCost;
        for (int activity : tree.state.waiting) {
            double[] own = tree.moveCosts[activity];
            double least = own.length == 0 ? 0 : Double.POSITIVE_INFINITY;
            for (int index = 0; index < own.length; index++) {
                least = Math.min(least, outside.costs().get(activity)[index] + outside.chance() * own[index]);
            }
            cost += least;
        }
        return cost;
    }
}
