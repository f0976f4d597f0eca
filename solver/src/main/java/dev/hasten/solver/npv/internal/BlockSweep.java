package dev.hasten.solver.npv.internal;

import dev.hasten.solver.npv.NpvModel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Values the states of one block at a time. Each thread has its own.
 *
 * <p>It walks the block's axes in nested loops, backwards from the corner where everything has finished. The loops
 * carry along each activity that may be open, with the index of the state that follows when that activity finishes.
 */
final class BlockSweep {
    private final Chains chains;
    private final int inner;
    private final boolean early;
    private final double payoff;
    private final BestWorkSet workSet;
    private final double[] rates;
    private final double[] flows;
    private final int[] at;

    /**
     * By chain, for its next activity: the least positions at which it is open, and the strides of its target block.
     */
    private final int[][] needs;

    private final int[][] strides;
    private final int[] next;
    private final int[] ownStrides;

    /**
     * By depth of the loops: the range left on each axis, and the chains that may be open with their targets so far.
     */
    private final int[][] lows;

    private final int[][] highs;
    private final int[][] open;
    private final int[][] targets;
    private double[] values = {};
    private double[] later = {};

    /** With {@code early}, everything is started as soon as it can be. */
    BlockSweep(NpvModel model, Chains chains, int inner, boolean early) {
        this.chains = chains;
        this.inner = inner;
        this.early = early;
        int count = chains.count();
        payoff = model.terms().payoff();
        workSet = new BestWorkSet(model, count);
        rates = IntStream.range(0, model.network().size())
                .mapToDouble(model::rate)
                .toArray();
        flows = IntStream.range(0, rates.length)
                .mapToDouble(activity -> model.cashRate(activity) / model.rate(activity))
                .toArray();
        at = new int[count];
        next = new int[count];
        needs = new int[count][];
        strides = new int[count][inner];
        ownStrides = new int[inner];
        Arrays.fill(strides, 0, inner, ownStrides);
        lows = new int[inner + 1][inner];
        highs = new int[inner + 1][inner];
        open = new int[inner + 1][count];
        targets = new int[inner + 1][count];
    }

    /** Fills in a block's values, from those of the layer after. */
    void sweep(Layer layer, int block, double[] layerValues, Layer after, double[] afterValues) {
        values = layerValues;
        later = afterValues;
        layer.positions(block, at);
        int count = 0;
        for (int chain = inner; chain < at.length; chain++) {
            if (at[chain] < chains.members[chain].length && isOuterOpen(chain)) {
                next[chain] = chains.members[chain][at[chain]++];
                needs[chain] = chains.least[chain][at[chain]];
                open[0][count] = chain;
                targets[0][count++] = after.strides(after.find(at), strides[chain]);
                at[chain]--;
            }
        }
        for (int axis = 0; axis < inner; axis++) {
            lows[0][axis] = layer.low(block, axis);
            highs[0][axis] = layer.high(block, axis);
        }
        walk(0, count, layer.strides(block, ownStrides));
    }

    private boolean isOuterOpen(int chain) {
        int[] least = chains.least[chain][at[chain] + 1];
        for (int other = inner; other < at.length; other++) {
            if (other != chain && least[other] > at[other]) {
                return false;
            }
        }
        return true;
    }

    private void walk(int axis, int count, int origin) {
        if (axis == inner - 1) {
            row(axis, count, origin);
            return;
        }
        for (int position = highs[axis][axis]; position >= lows[axis][axis]; position--) {
            int kept = 0;
            for (int i = 0; i < count; i++) {
                int chain = open[axis][i];
                open[axis + 1][kept] = chain;
                targets[axis + 1][kept] = targets[axis][i] + position * strides[chain][axis];
                kept += needs[chain][axis] <= position ? 1 : 0;
            }
            int cell = origin + position * ownStrides[axis];
            if (position < highs[axis][axis]) {
                next[axis] = chains.members[axis][position];
                needs[axis] = chains.least[axis][position + 1];
                open[axis + 1][kept] = axis;
                targets[axis + 1][kept++] = cell + ownStrides[axis];
            }
            for (int other = axis + 1; other < inner; other++) {
                lows[axis + 1][other] = Math.max(lows[axis][other], chains.least[axis][position][other]);
                highs[axis + 1][other] = Math.min(highs[axis][other], chains.most[axis][position][other]);
            }
            walk(axis + 1, kept, cell);
        }
    }

    private void row(int axis, int count, int origin) {
        for (int position = highs[axis][axis]; position >= lows[axis][axis]; position--) {
            int kept = 0;
            for (int i = 0; i < count; i++) {
                int chain = open[axis][i];
                if (needs[chain][axis] <= position) {
                    workSet.rates[kept] = rates[next[chain]];
                    workSet.worths[kept++] =
                            (chain < inner ? values : later)[targets[axis][i] + position] + flows[next[chain]];
                }
            }
            if (position < highs[axis][axis]) {
                int activity = chains.members[axis][position];
                workSet.rates[kept] = rates[activity];
                workSet.worths[kept++] = values[origin + position + 1] + flows[activity];
            }
            values[origin + position] = valueWith(kept);
        }
    }

    /** The value of a state whose open activities are the first so many in the work set. */
    private double valueWith(int openCount) {
        if (openCount == 0) {
            return payoff;
        }
        return early ? workSet.all(openCount) : workSet.best(openCount);
    }
}
