package dev.hasten.solver.npv.internal;

import java.util.Arrays;

/**
 * The states with one number of finished activities on the <i>outer</i> chains: all but the few longest. States that
 * agree on those form a <i>block</i>, a dense box with an axis for each inner chain. So a hash look-up finds a block,
 * and arithmetic finds a state within it.
 */
final class Layer {
    final Chains chains;
    final int inner;
    private final int width;

    /** For each block: the low corner on the inner chains, the positions on the outer ones, and the high corner. */
    private char[] rows;

    private int[] starts = new int[1];
    private int[] slots = new int[4];
    private int blocks;

    private Layer(Chains chains, int inner) {
        this.chains = chains;
        this.inner = inner;
        width = chains.count() + inner;
        rows = new char[width];
    }

    /** The layer in which the outer chains have finished. */
    static Layer last(Chains chains, int inner) {
        Layer layer = new Layer(chains, inner);
        layer.add(Arrays.stream(chains.members).mapToInt(chain -> chain.length).toArray());
        return layer;
    }

    /** The layer with one finished activity less; it has no blocks if this is the first. */
    Layer earlier() {
        Layer layer = new Layer(chains, inner);
        int[] at = new int[chains.count()];
        int[] needed = new int[at.length];
        for (int block = 0; block < blocks; block++) {
            positions(block, at);
            Arrays.fill(needed, 0);
            for (int chain = inner; chain < at.length; chain++) {
                int[] least = chains.least[chain][at[chain]];
                for (int other = inner; other < at.length; other++) {
                    needed[other] = Math.max(needed[other], other == chain ? 0 : least[other]);
                }
            }
            for (int chain = inner; chain < at.length; chain++) {
                if (needed[chain] < at[chain]) {
                    at[chain]--;
                    layer.add(at);
                    at[chain]++;
                }
            }
        }
        return layer;
    }

    private void add(int[] at) {
        int slot = slot(at);
        if (slots[slot] > 0) {
            return;
        }
        if (blocks + 1 == starts.length) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
            rows = Arrays.copyOf(rows, Math.multiplyExact(starts.length, width));
        }
        int cells = 1;
        for (int axis = 0; axis < inner; axis++) {
            int low = 0;
            int high = chains.members[axis].length;
            for (int chain = inner; chain < at.length; chain++) {
                low = Math.max(low, chains.least[chain][at[chain]][axis]);
                high = Math.min(high, chains.most[chain][at[chain]][axis]);
            }
            rows[blocks * width + axis] = (char) low;
            rows[blocks * width + at.length + axis] = (char) high;
            cells *= high - low + 1;
        }
        for (int chain = inner; chain < at.length; chain++) {
            rows[blocks * width + chain] = (char) at[chain];
        }
        starts[blocks + 1] = Math.addExact(starts[blocks], cells);
        slots[slot] = ++blocks;
        if (2 * blocks > slots.length) {
            slots = new int[2 * slots.length];
            int[] other = new int[at.length];
            for (int block = 0; block < blocks; block++) {
                positions(block, other);
                slots[slot(other)] = block + 1;
            }
        }
    }

    private int slot(int[] at) {
        int hash = 0;
        for (int chain = inner; chain < at.length; chain++) {
            hash = (hash + at[chain]) * 0x9E3779B1;
        }
        int slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
        while (slots[slot] > 0 && !isAt(slots[slot] - 1, at)) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private boolean isAt(int block, int[] at) {
        int chain = inner;
        while (chain < at.length && rows[block * width + chain] == at[chain]) {
            chain++;
        }
        return chain == at.length;
    }

    /** The block with these outer positions, or -1. */
    int find(int[] at) {
        return slots[slot(at)] - 1;
    }

    /** Writes a block's low corner and outer positions. */
    void positions(int block, int[] at) {
        for (int chain = 0; chain < at.length; chain++) {
            at[chain] = rows[block * width + chain];
        }
    }

    int low(int block, int axis) {
        return rows[block * width + axis];
    }

    int high(int block, int axis) {
        return rows[block * width + chains.count() + axis];
    }

    /** Writes how far apart a block's cells are on each axis, and returns where the cell of all zeros would be. */
    int strides(int block, int[] strides) {
        int origin = starts[block];
        for (int axis = inner - 1, stride = 1; axis >= 0; axis--) {
            strides[axis] = stride;
            origin -= stride * low(block, axis);
            stride *= high(block, axis) - low(block, axis) + 1;
        }
        return origin;
    }

    /** The cell of a state of this layer. */
    int cell(int[] at) {
        int block = find(at);
        int cell = 0;
        for (int axis = 0; axis < inner; axis++) {
            cell = cell * (high(block, axis) - low(block, axis) + 1) + at[axis] - low(block, axis);
        }
        return starts[block] + cell;
    }

    int blocks() {
        return blocks;
    }

    /** The cells of all blocks. Where inner chains are linked to each other, some stand for no state. */
    int cells() {
        return starts[blocks];
    }
}
