package dev.hasten.solver.expedite.internal;

import java.util.Arrays;

/** The states that an order may be in after some number of periods, each with its cell and its chance. */
final class Frontier {
    int size;
    int[] states = new int[16];
    int[] cells = new int[16];
    double[] chances = new double[16];

    /** An open hash table of places in those arrays, plus one. */
    private int[] slots = new int[64];

    void add(int state, int cell, double chance) {
        int slot = slotOf(state);
        if (slots[slot] > 0) {
            chances[slots[slot] - 1] += chance;
            return;
        }
        states[size] = state;
        cells[size] = cell;
        chances[size] = chance;
        slots[slot] = ++size;
        if (size == states.length) {
            grow();
        }
    }

    private int slotOf(int state) {
        int slot = ((state * 0x9E3779B1) >>> 8) & (slots.length - 1);
        while (slots[slot] > 0 && states[slots[slot] - 1] != state) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private void grow() {
        states = Arrays.copyOf(states, 2 * size);
        cells = Arrays.copyOf(cells, 2 * size);
        chances = Arrays.copyOf(chances, 2 * size);
        slots = new int[8 * size];
        for (int place = 0; place < size; place++) {
            slots[slotOf(states[place])] = place + 1;
        }
    }

    void clear() {
        size = 0;
        Arrays.fill(slots, 0);
    }
}
