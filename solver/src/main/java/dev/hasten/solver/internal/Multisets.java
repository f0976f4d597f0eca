package dev.hasten.solver.internal;

import java.util.Arrays;

/**
 * Numbers multisets in the order that they are first seen. A multiset is a sorted array of entries, each an element
 * with its count.
 */
public final class Multisets {
    private static final int COUNT_BITS = 12;

    /** The most of one element, and the most elements. */
    public static final int MOST_COUNT = (1 << COUNT_BITS) - 1;

    public static final int MOST_ELEMENTS = 1 << (31 - COUNT_BITS);

    private final Ints entries = new Ints();
    private final Ints starts = new Ints().add(0);
    private long[] slots = new long[16];

    /** An entry with the same layout as those of a multiset. */
    public static int entry(int element, int count) {
        return (element << COUNT_BITS) | count;
    }

    public static int element(int entry) {
        return entry >> COUNT_BITS;
    }

    public static int count(int entry) {
        return entry & MOST_COUNT;
    }

    /** A multiset with one element taken out and one put in; -1 stands for none. */
    public static int[] move(int[] set, int out, int in) {
        int[] moved = new int[set.length + 1];
        int size = 0;
        boolean placed = in < 0;
        for (int entry : set) {
            if (!placed && element(entry) > in) {
                moved[size++] = entry(in, 1);
            }
            placed |= element(entry) >= in;
            moved[size] = entry + (element(entry) == in ? 1 : 0) - (element(entry) == out ? 1 : 0);
            size += count(moved[size]) > 0 ? 1 : 0;
        }
        if (!placed) {
            moved[size++] = entry(in, 1);
        }
        return Arrays.copyOf(moved, size);
    }

    /** How many multisets of at most so many members there are. */
    public static double countAll(double elements, int members) {
        double count = 1;
        for (int i = 1; i <= members && count < 1e200; i++) {
            count = count * (elements + i) / i;
        }
        return Math.rint(Math.min(1e200, count));
    }

    /** A multiset's number, which it gets now if it is new. */
    public int add(int[] set) {
        int slot = slot(set);
        if (slots[slot] != 0) {
            return (int) slots[slot] - 1;
        }
        for (int entry : set) {
            entries.add(entry);
        }
        starts.add(entries.size());
        slots[slot] = ((long) hash(set) << 32) | size();
        if (2 * size() > slots.length) {
            long[] old = slots;
            slots = new long[2 * old.length];
            for (long taken : old) {
                int free = (int) (taken >> 32) & (slots.length - 1);
                while (taken != 0 && slots[free] != 0) {
                    free = (free + 1) & (slots.length - 1);
                }
                slots[free] |= taken;
            }
        }
        return size() - 1;
    }

    /** A multiset's number, or -1. */
    public int find(int[] set) {
        return (int) slots[slot(set)] - 1;
    }

    public int[] get(int number) {
        return entries.slice(starts.get(number), starts.get(number + 1));
    }

    public int size() {
        return starts.size() - 1;
    }

    private static int hash(int[] set) {
        long hash = 0;
        for (int entry : set) {
            hash = Long.rotateLeft((hash + entry) * 0x9E3779B97F4A7C15L, 31);
        }
        return (int) ((hash * 0x9E3779B97F4A7C15L) >>> 32);
    }

    /**
     * Finds the slot of a multiset, or the free slot where it belongs. A slot's upper half is the hash, and its lower
     * half is the multiset's number plus one.
     */
    private int slot(int[] set) {
        int hash = hash(set);
        int slot = hash & (slots.length - 1);
        while (slots[slot] != 0
                && !((int) (slots[slot] >> 32) == hash && Arrays.equals(get((int) slots[slot] - 1), set))) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}
