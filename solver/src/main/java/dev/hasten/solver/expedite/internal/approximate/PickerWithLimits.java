package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.Costs;
import java.util.Arrays;

/**
 * Picks the options of an {@link OptionPicker} in a model that has limits as well as a budget.
 *
 * <p>It makes changes in order of their gain, relative to the share of the budget and the limits that they need. It
 * then moves units of a limit to activities that gain more from them.
 */
final class PickerWithLimits {
    private static final int HANDOVERS = 8;

    /** By option: the units that it takes of each limit. */
    final int[][] uses;

    private final OptionPicker picker;
    private final Costs costs;
    private final int[] limits;
    private final long[] taken;
    private double spent;

    PickerWithLimits(OptionPicker picker, Costs costs, int[] limits) {
        this.picker = picker;
        this.costs = costs;
        this.limits = limits;
        uses = new int[picker.price.length][limits.length];
        taken = new long[limits.length];
    }

    /** An activity's allowed option that takes the least of the limits, and then of the budget. */
    int mostModest(int activity) {
        int best = picker.first[activity];
        double least = Double.POSITIVE_INFINITY;
        for (int option = best; option < picker.first[activity + 1]; option++) {
            double units = 0;
            for (int used : uses[option]) {
                units += used;
            }
            boolean better = units < least || (units == least && picker.price[option] < picker.price[best]);
            if (better && Double.isFinite(picker.price[option])) {
                best = option;
                least = units;
            }
        }
        return best;
    }

    /** Adds up what the picks of the open activities take, and says whether they fit. */
    boolean fits(int[] picks, int count) {
        Arrays.fill(taken, 0);
        spent = 0;
        for (int i = 0; i < count; i++) {
            add(picks[i], 1);
        }
        return Double.isFinite(spent) && fitsAfter(picks[0], picks[0]);
    }

    /** Improves the picks of the open activities, which must fit to begin with. */
    void improve(int[] picks, int count) {
        fits(picks, count);
        fill(picks, count);
        for (int round = 0; round < HANDOVERS && handOver(picks, count); round++) {
            fill(picks, count);
        }
    }

    private void fill(int[] picks, int count) {
        while (true) {
            int gainer = -1;
            int best = -1;
            double most = 0;
            for (int i = 0; i < count; i++) {
                for (int option = picker.first[i]; option < picker.first[i + 1]; option++) {
                    double gain = gain(picks[i], option);
                    if (gain > 0 && fitsAfter(picks[i], option)) {
                        double need = need(picks[i], option);
                        if (need == 0) {
                            change(picks, i, option);
                        } else if (gain / need > most) {
                            most = gain / need;
                            gainer = i;
                            best = option;
                        }
                    }
                }
            }
            if (gainer < 0) {
                return;
            }
            if (gain(picks[gainer], best) > 0 && fitsAfter(picks[gainer], best)) {
                change(picks, gainer, best);
            }
        }
    }

    /**
     * Makes one activity give up units of a limit, if another then gains more than the first loses. Says whether it
     * did.
     */
    private boolean handOver(int[] picks, int count) {
        for (int holder = 0; holder < count; holder++) {
            int held = picks[holder];
            for (int option = picker.first[holder]; option < picker.first[holder + 1]; option++) {
                if (Double.isFinite(picker.price[option]) && freesUnits(held, option)) {
                    change(picks, holder, option);
                    if (takeBest(picks, count, holder, gain(option, held))) {
                        return true;
                    }
                    change(picks, holder, held);
                }
            }
        }
        return false;
    }

    private boolean takeBest(int[] picks, int count, int except, double toBeat) {
        int gainer = -1;
        int best = -1;
        double most = Math.max(0, toBeat);
        for (int i = 0; i < count; i++) {
            for (int option = picker.first[i]; i != except && option < picker.first[i + 1]; option++) {
                if (gain(picks[i], option) > most && fitsAfter(picks[i], option)) {
                    most = gain(picks[i], option);
                    gainer = i;
                    best = option;
                }
            }
        }
        if (gainer >= 0) {
            change(picks, gainer, best);
        }
        return gainer >= 0;
    }

    private double gain(int from, int to) {
        return Double.isFinite(picker.price[to]) ? picker.score[from] - picker.score[to] : 0;
    }

    private double need(int from, int to) {
        double dearer = picker.price[to] - picker.price[from];
        double need = dearer > 0 ? dearer / costs.budget() : 0;
        for (int limit = 0; limit < limits.length; limit++) {
            need += Math.max(0, uses[to][limit] - uses[from][limit]) / Math.max(1.0, limits[limit]);
        }
        return need;
    }

    private boolean freesUnits(int from, int to) {
        for (int limit = 0; limit < limits.length; limit++) {
            if (uses[to][limit] < uses[from][limit]) {
                return true;
            }
        }
        return false;
    }

    private boolean fitsAfter(int from, int to) {
        for (int limit = 0; limit < limits.length; limit++) {
            if (taken[limit] - uses[from][limit] + uses[to][limit] > limits[limit]) {
                return false;
            }
        }
        return costs.affords(spent - picker.price[from] + picker.price[to]);
    }

    private void change(int[] picks, int activity, int option) {
        add(picks[activity], -1);
        add(option, 1);
        picks[activity] = option;
    }

    private void add(int option, int sign) {
        spent += sign * picker.price[option];
        for (int limit = 0; limit < limits.length; limit++) {
            taken[limit] += (long) sign * uses[option][limit];
        }
    }
}
