package dev.hasten.benchmarks.baseline;

import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The Bellman equation of one state: for every affordable control, a sum over every joint outcome. The next states are
 * looked up once for the state, not once for each control, so that the time goes into the sums.
 */
final class Backup {
    private final StateSpace space;
    private final ExpediteModel model;
    private final int[] done;
    private final int[] open;
    private final int[] reach;
    private final int[] stride;
    private final int[][] targets;
    private final double[][] chances;
    private final boolean[] finished;
    private double[] next = new double[1];
    private int count;
    private double least;

    /** The best control of the last backup, counting in the order that they are tried. */
    int best;

    private int control;
    private int only;

    Backup(StateSpace space) {
        this.space = space;
        model = space.model;
        int size = model.activities().size();
        done = new int[size];
        open = new int[size];
        reach = new int[size];
        stride = new int[size];
        targets = new int[size][];
        chances = new double[size][];
        finished = new boolean[size];
    }

    /** The least cost of a state, given the values of the others; or its cost under one control, unless that is -1. */
    double of(int state, double[] values, int onlyControl) {
        long key = space.key(state);
        decode(key);
        int box = 1;
        for (int axis = count - 1; axis >= 0; axis--) {
            reach[axis] = 1;
            for (int[] to : space.targets[open[axis]][done[axis]]) {
                reach[axis] = Math.max(reach[axis], to[to.length - 1] - done[axis] + 1);
            }
            stride[axis] = box;
            box *= reach[axis];
        }
        next = next.length >= box ? next : new double[box];
        if (values.length > 0) {
            gather(0, 0, key, values);
        }
        next[0] = 0;
        least = Double.POSITIVE_INFINITY;
        control = 0;
        only = onlyControl;
        tryControls(0, 0, 1);
        return least;
    }

    /** The number of a state's controls. {@code known} remembers it for each set of open activities. */
    long controls(int state, Map<List<Integer>, Long> known) {
        decode(space.key(state));
        return known.computeIfAbsent(Arrays.stream(open, 0, count).boxed().toList(), same -> {
            of(state, new double[0], Integer.MAX_VALUE);
            return (long) control;
        });
    }

    private void decode(long key) {
        count = 0;
        long rest = key;
        for (int activity : model.network().order()) {
            int units = (int) (rest / space.digit[activity]);
            rest -= units * space.digit[activity];
            boolean ready = true;
            for (int before : model.network().predecessors(activity)) {
                ready &= finished[before];
            }
            finished[activity] = ready && units == model.activity(activity).length();
            if (ready && !finished[activity]) {
                done[count] = units;
                open[count++] = activity;
            }
        }
    }

    private void gather(int axis, int at, long key, double[] values) {
        if (axis == count) {
            int state = space.stateOf(key);
            next[at] = state == 0 ? 0 : model.costs().waiting() + values[state];
            return;
        }
        for (int gain = 0; gain < reach[axis]; gain++) {
            gather(axis + 1, at + gain * stride[axis], key + gain * space.digit[open[axis]], values);
        }
    }

    private void tryControls(int axis, double cost, double stay) {
        if (axis == count) {
            if (stay < 1 && (control++ == only || only < 0)) {

                double total = (cost + stay * model.costs().waiting() + expectation(0, 0)) / (1 - stay);
                best = total < least ? control - 1 : best;
                least = Math.min(least, total);
            }
            return;
        }
        Activity activity = model.activity(open[axis]);
        int[][] byEffort = space.targets[open[axis]][done[axis]];
        for (int effort = 0; effort < byEffort.length; effort++) {
            if (model.costs().affords(cost + activity.cost(effort))) {
                targets[axis] = byEffort[effort];
                chances[axis] = space.chances[open[axis]][done[axis]][effort];
                tryControls(
                        axis + 1,
                        cost + activity.cost(effort),
                        targets[axis][0] == done[axis] ? stay * chances[axis][0] : 0);
            }
        }
    }

    private double expectation(int axis, int at) {
        int[] to = targets[axis];
        double[] chance = chances[axis];
        double sum = 0;
        for (int i = 0; i < to.length; i++) {
            int place = at + (to[i] - done[axis]) * stride[axis];
            sum += chance[i] * (axis == count - 1 ? next[place] : expectation(axis + 1, place));
        }
        return sum;
    }
}
