package dev.hasten.solver.internal;

import java.util.Arrays;

/** A growing list of whole numbers. */
public final class Ints {
    private int[] items = new int[16];
    private int size;

    /** Appends a number. */
    public Ints add(int item) {
        items = size < items.length ? items : Arrays.copyOf(items, size + size / 2);
        items[size++] = item;
        return this;
    }

    public int get(int index) {
        return items[index];
    }

    public int size() {
        return size;
    }

    /** A copy of a stretch. */
    public int[] slice(int from, int to) {
        return Arrays.copyOfRange(items, from, to);
    }

    /** The indices of the items, those of the least first. No item is below zero. */
    public int[] order() {
        int[] starts = new int[2 + Arrays.stream(items, 0, size).max().orElse(0)];
        Arrays.stream(items, 0, size).forEach(item -> starts[item + 1]++);
        Arrays.parallelPrefix(starts, Integer::sum);
        int[] order = new int[size];
        for (int index = 0; index < size; index++) {
            order[starts[items[index]]++] = index;
        }
        return order;
    }
}
