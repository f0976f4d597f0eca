package dev.hasten.solver.capacity;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses at most one bid of each order for the greatest gain, within the free units of each capacity.
 *
 * <p>If every bid is for one unit of the same capacity, sorting gives the exact answer. So does a table over the free
 * units and the bids, if that is small. Otherwise the bids that gain most for their size are taken first, until the
 * table for the remaining units is small.
 */
final class Knapsack {
    private static final double MOST_ENTRIES = 2e6;

    private final List<List<Bid>> bids;
    private final int[] room;
    private final int[] chosen;

    private record Ranked(int order, int bid, double gainForSize) {}

    private Knapsack(List<List<Bid>> bids, int[] room) {
        this.bids = bids;
        this.room = room.clone();
        chosen = new int[bids.size()];
        Arrays.fill(chosen, Allocation.NONE);
    }

    /** The number of each order's bid, or {@link Allocation#NONE}. */
    static int[] solve(List<List<Bid>> bids, int[] room) {
        Knapsack knapsack = new Knapsack(bids, room);
        List<Ranked> ranked = knapsack.ranked();
        boolean alike = Arrays.stream(room).filter(units -> units > 0).count() == 1
                && ranked.stream()
                        .allMatch(
                                one -> Arrays.stream(knapsack.bid(one).units()).sum() == 1);
        for (Ranked one : ranked) {
            if (!alike && knapsack.cells() * ranked.size() <= MOST_ENTRIES) {
                knapsack.fillByTable();
                break;
            }
            knapsack.takeIfBetter(one);
        }
        return knapsack.chosen;
    }

    private Bid bid(Ranked one) {
        return bids.get(one.order).get(one.bid);
    }

    /** A bid's size is the sum of its shares of each capacity. */
    private List<Ranked> ranked() {
        List<Ranked> ranked = new ArrayList<>();
        for (int order = 0; order < chosen.length; order++) {
            for (int number = 0; number < bids.get(order).size(); number++) {
                Bid bid = bids.get(order).get(number);
                double size = 0;
                for (int capacity = 0; capacity < room.length; capacity++) {
                    size += (double) bid.units()[capacity] / Math.max(1, room[capacity]);
                }
                if (bid.weight() > 0 && bid.fits(room)) {
                    ranked.add(new Ranked(order, number, bid.weight() / size));
                }
            }
        }
        ranked.sort(Comparator.comparingDouble(one -> -one.gainForSize));
        return ranked;
    }

    private void takeIfBetter(Ranked one) {
        Bid step = beyondChosen(one.order, one.bid);
        if (step != null) {
            step.takeFrom(room);
            chosen[one.order] = one.bid;
        }
    }

    /**
     * What a bid takes and gains beyond what its order has so far; null unless that gains, gives nothing back, and
     * fits.
     */
    private @Nullable Bid beyondChosen(int order, int number) {
        Bid step = bids.get(order).get(number);
        if (chosen[order] != Allocation.NONE) {
            Bid held = bids.get(order).get(chosen[order]);
            int[] units = step.units().clone();
            held.takeFrom(units);
            if (Arrays.stream(units).anyMatch(more -> more < 0)) {
                return null;
            }
            step = new Bid(units, step.weight() - held.weight());
        }
        return step.weight() > 0 && step.fits(room) ? step : null;
    }

    private double cells() {
        double cells = 1;
        for (int units : room) {
            cells *= units + 1.0;
        }
        return cells;
    }

    /**
     * Chooses by dynamic programming. A cell's number has a digit for the free units of each capacity. The cell holds
     * the best gain of the orders so far within those units.
     */
    private void fillByTable() {
        int cells = (int) cells();
        double[] best = new double[cells];
        short[][] taken = new short[chosen.length][cells];
        for (int order = 0; order < chosen.length; order++) {
            double[] before = best.clone();
            Arrays.fill(taken[order], (short) Allocation.NONE);
            for (int number = 0; number < bids.get(order).size(); number++) {
                Bid step = beyondChosen(order, number);
                if (step == null) {
                    continue;
                }
                int shift = cellOf(step.units());
                for (int cell = shift; cell < cells; cell++) {
                    if (before[cell - shift] + step.weight() > best[cell] * (1 + 1e-12) && holds(cell, step.units())) {
                        best[cell] = before[cell - shift] + step.weight();
                        taken[order][cell] = (short) number;
                    }
                }
            }
        }
        for (int order = chosen.length - 1, cell = cells - 1; order >= 0; order--) {
            int number = taken[order][cell];
            if (number != Allocation.NONE) {
                cell -= cellOf(requireNonNull(beyondChosen(order, number)).units());
                chosen[order] = number;
            }
        }
    }

    private int cellOf(int[] units) {
        int cell = 0;
        for (int capacity = room.length - 1; capacity >= 0; capacity--) {
            cell = cell * (room[capacity] + 1) + units[capacity];
        }
        return cell;
    }

    private boolean holds(int cell, int[] units) {
        for (int capacity = 0, digits = cell; capacity < room.length; digits /= room[capacity++] + 1) {
            if (digits % (room[capacity] + 1) < units[capacity]) {
                return false;
            }
        }
        return true;
    }
}
