package dev.hasten.solver.capacity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Who gets the capacity of one period: at most one bid of each order, with the greatest total gain. Ties go to the
 * order that is listed first.
 *
 * <p>This is a multiple-choice knapsack problem. Capacities that no order ties together are settled apart, each by a
 * {@link Knapsack}.
 */
public final class Allocation {
    /** The choice of an order that gets nothing. */
    public static final int NONE = -1;

    private final List<List<Bid>> bids;
    private final int[] room;
    private final int[] chosen;

    /**
     * Allocates among each order's bids.
     *
     * @param room the free units of each capacity
     */
    public Allocation(List<List<Bid>> bids, int[] room) {
        this.bids = bids;
        this.room = Arrays.stream(room).map(units -> Math.max(0, units)).toArray();
        chosen = new int[bids.size()];
        Arrays.setAll(chosen, this::bestBidAlone);
        int[] left = left();
        int[] groups = Arrays.stream(left).anyMatch(units -> units < 0) ? groups() : new int[0];
        IntStream.range(0, groups.length)
                .filter(capacity -> left[capacity] < 0)
                .map(capacity -> groups[capacity])
                .distinct()
                .forEach(group -> settle(groups, group));
    }

    /** Takes one of each order's bids, or {@link #NONE}, as they were chosen. */
    private Allocation(List<List<Bid>> bids, int[] room, int[] chosen) {
        this.bids = bids;
        this.room = room;
        this.chosen = chosen;
    }

    /**
     * Allocates among a few orders whose gains do not simply add up. It tries every choice that fits.
     *
     * @param cost gives the total cost of a choice, which has each order's bid number or {@link #NONE}
     */
    public static Allocation jointly(List<List<Bid>> bids, int[] room, ToDoubleFunction<int[]> cost) {
        List<int[]> choices = new ArrayList<>();
        addChoices(bids, room, new int[0], choices);
        int[] best = choices.get(0);
        if (choices.size() == 1) {
            return new Allocation(bids, room, best);
        }
        double least = Double.POSITIVE_INFINITY;
        for (int[] choice : choices) {
            double total = cost.applyAsDouble(choice);
            for (int order = 0; order < choice.length; order++) {
                total -= choice[order] == NONE
                        ? 0
                        : bids.get(order).get(choice[order]).edge();
            }
            if (total + 1e-9 * Math.abs(total) < least) {
                best = choice;
                least = total;
            }
        }
        return new Allocation(bids, room, best);
    }

    /**
     * Lists every choice that fits. The first of equal choices wins, so they are listed such that a tie goes to taking
     * nothing, and otherwise to the earlier order.
     */
    private static void addChoices(List<List<Bid>> bids, int[] room, int[] later, List<int[]> choices) {
        if (later.length == bids.size()) {
            choices.add(later);
            return;
        }
        List<Bid> own = bids.get(bids.size() - later.length - 1);
        for (int bid = NONE; bid < own.size(); bid++) {
            int[] left = room.clone();
            if (bid != NONE) {
                own.get(bid).takeFrom(left);
            }
            if (bid == NONE || own.get(bid).fits(room)) {
                addChoices(
                        bids,
                        left,
                        IntStream.concat(IntStream.of(bid), Arrays.stream(later))
                                .toArray(),
                        choices);
            }
        }
    }

    /** An order's best bid, if it were alone. */
    private int bestBidAlone(int order) {
        List<Bid> own = bids.get(order);
        int best = NONE;
        for (int bid = 0; bid < own.size(); bid++) {
            if (own.get(bid).weight() > (best == NONE ? 0 : own.get(best).weight())
                    && own.get(bid).fits(room)) {
                best = bid;
            }
        }
        return best;
    }

    /** By capacity, a number that is equal for those that orders tie together. */
    private int[] groups() {
        int[] groups = IntStream.range(0, room.length).toArray();
        for (int order = 0; order < chosen.length; order++) {
            int own = firstUsed(order);
            for (Bid bid : bids.get(order)) {
                for (int capacity = 0; capacity < room.length; capacity++) {
                    int from = groups[capacity];
                    if (couldWin(bid) && bid.units()[capacity] > 0 && from != groups[own]) {
                        int to = groups[own];
                        Arrays.setAll(groups, other -> groups[other] == from ? to : groups[other]);
                    }
                }
            }
        }
        return groups;
    }

    private boolean couldWin(Bid bid) {
        return bid.gain() > 0 && bid.fits(room);
    }

    /** A capacity that an order may want, or {@link #NONE}. */
    private int firstUsed(int order) {
        for (Bid bid : bids.get(order)) {
            for (int capacity = 0; capacity < room.length; capacity++) {
                if (bid.units()[capacity] > 0 && couldWin(bid)) {
                    return capacity;
                }
            }
        }
        return NONE;
    }

    private void settle(int[] groups, int group) {
        int[] orders = IntStream.range(0, chosen.length)
                .filter(order -> firstUsed(order) != NONE && groups[firstUsed(order)] == group)
                .toArray();
        int[] own = IntStream.range(0, room.length)
                .map(capacity -> groups[capacity] == group ? room[capacity] : 0)
                .toArray();
        int[] best = Knapsack.solve(Arrays.stream(orders).mapToObj(bids::get).toList(), own);
        for (int i = 0; i < orders.length; i++) {
            chosen[orders[i]] = best[i];
        }
    }

    /** The number of the bid that an order gets, or {@link #NONE}. */
    public int chosen(int order) {
        return chosen[order];
    }

    /** The units of a capacity that an order gets. */
    public int units(int order, int capacity) {
        return chosen[order] == NONE ? 0 : bids.get(order).get(chosen[order]).units()[capacity];
    }

    /** What an order gains. */
    public double gain(int order) {
        return chosen[order] == NONE ? 0 : bids.get(order).get(chosen[order]).gain();
    }

    /** The units that nobody gets, by capacity. */
    public int[] left() {
        int[] left = room.clone();
        for (int order = 0; order < chosen.length; order++) {
            if (chosen[order] != NONE) {
                bids.get(order).get(chosen[order]).takeFrom(left);
            }
        }
        return left;
    }

    /** The most that any order would gain for each further unit of a capacity: what those who have it had to beat. */
    public double bestRefused(int capacity) {
        int left = left()[capacity];
        double best = 0;
        for (int order = 0; order < chosen.length; order++) {
            for (Bid bid : bids.get(order)) {
                int more = bid.units()[capacity] - units(order, capacity);
                if (more > left && bid.fits(room)) {
                    best = Math.max(best, (bid.gain() - gain(order)) / more);
                }
            }
        }
        return best;
    }

    /**
     * The least that any order gains from each unit of a capacity, or 0 if some is left: what the others would have to
     * beat.
     */
    public double leastServed(int capacity) {
        double least = left()[capacity] > 0 ? 0 : Prices.UNOBTAINABLE;
        for (int order = 0; order < chosen.length; order++) {
            if (units(order, capacity) > 0) {
                least = Math.min(least, (gain(order) - gainWithout(order, capacity)) / units(order, capacity));
            }
        }
        return Math.max(0, least);
    }

    /** An order's best gain from the other capacities that it gets. */
    private double gainWithout(int order, int capacity) {
        int[] others = bids.get(order).get(chosen[order]).units().clone();
        others[capacity] = 0;
        double best = 0;
        for (Bid bid : bids.get(order)) {
            best = bid.fits(others) ? Math.max(best, bid.gain()) : best;
        }
        return best;
    }
}
