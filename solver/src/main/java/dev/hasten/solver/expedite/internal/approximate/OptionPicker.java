package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.Costs;
import org.jspecify.annotations.Nullable;

/**
 * Picks one option for each open activity, so that their scores add up to as little as possible within the budget and
 * the limits. This is a multiple-choice knapsack problem, which it solves greedily.
 */
final class OptionPicker {
    /** Activity i's options run from {@code first[i]} up to {@code first[i + 1]}. */
    final int[] first;

    /** By option. A price is infinite if the option is not allowed. */
    final double[] price;

    final double[] score;

    /** By activity, the option picked. */
    int[] pick;

    /** Null if the model has no limits. */
    final @Nullable PickerWithLimits withLimits;

    private final Costs costs;
    private final int[] cheapest;
    private final int[] nextOption;
    private final double[] gain;
    private int[] other;
    private int count;
    private double leastSpend;

    /** The activity and option that were worth most when the budget had no more room for them. */
    private int missedBy;

    private int missed;

    OptionPicker(int activities, int options, Costs costs, int[] units) {
        this.costs = costs;
        first = new int[activities + 1];
        price = new double[options];
        score = new double[options];
        pick = new int[activities];
        other = new int[activities];
        cheapest = new int[activities];
        nextOption = new int[activities];
        gain = new double[activities];
        withLimits = units.length == 0 ? null : new PickerWithLimits(this, costs, units);
    }

    /** Starts on a state whose open activities have their prices filled in. Says whether any pick is affordable. */
    boolean prepare(int activities) {
        count = activities;
        leastSpend = 0;
        for (int i = 0; i < count; i++) {
            cheapest[i] = withLimits == null ? least(price, i, Double.POSITIVE_INFINITY) : withLimits.mostModest(i);
            leastSpend += price[cheapest[i]];
        }
        return Double.isFinite(leastSpend) && costs.affords(leastSpend) && isWithinLimits(cheapest);
    }

    /** Picks for the current scores. */
    void solve() {
        double spend = 0;
        for (int i = 0; i < count; i++) {
            pick[i] = least(score, i, Double.MAX_VALUE);
            spend += price[pick[i]];
        }
        if (costs.affords(spend) && isWithinLimits(pick)) {
            return;
        }
        if (withLimits != null) {
            System.arraycopy(cheapest, 0, pick, 0, count);
            withLimits.improve(pick, count);
            return;
        }
        double total = fill(pick, -1, -1);
        // Small steps may have crowded out a large one that is better than the last few of them together.
        if (missed >= 0 && fits(leastSpend, cheapest[missedBy], missed) && fill(other, missedBy, missed) < total) {
            int[] better = other;
            other = pick;
            pick = better;
        }
    }

    /** Picks an option for one activity, and the cheapest for all others. Says whether that is affordable. */
    boolean pickOnly(int activity, int option) {
        System.arraycopy(cheapest, 0, pick, 0, count);
        pick[activity] = option;
        return Double.isFinite(price[option]) && fits(leastSpend, cheapest[activity], option) && isWithinLimits(pick);
    }

    /** Copies another pick, and changes one activity's option. Says whether that is affordable. */
    boolean pickChanged(int[] others, int activity, int option) {
        System.arraycopy(others, 0, pick, 0, count);
        pick[activity] = option;
        double spend = 0;
        for (int i = 0; i < count; i++) {
            spend += price[pick[i]];
        }
        return Double.isFinite(spend) && costs.affords(spend) && isWithinLimits(pick);
    }

    private boolean isWithinLimits(int[] picks) {
        return withLimits == null || count == 0 || withLimits.fits(picks, count);
    }

    /**
     * Starts from the cheapest options, and moves to more expensive ones in order of their gain for each unit of
     * budget. Returns the total score.
     *
     * @param forcedOn an activity that starts from the option {@code forced} instead, or -1
     */
    private double fill(int[] picked, int forcedOn, int forced) {
        double spend = leastSpend + (forced < 0 ? 0 : price[forced] - price[cheapest[forcedOn]]);
        for (int i = 0; i < count; i++) {
            picked[i] = i == forcedOn ? forced : least(score, i, price[cheapest[i]]);
            findNextOption(i, picked[i], Double.NEGATIVE_INFINITY);
        }
        missed = -1;
        for (int best = greatestGain(); best >= 0; best = greatestGain()) {
            if (fits(spend, picked[best], nextOption[best])) {
                spend += price[nextOption[best]] - price[picked[best]];
                picked[best] = nextOption[best];
                findNextOption(best, picked[best], Double.NEGATIVE_INFINITY);
            } else {
                missedBy = missed < 0 ? best : missedBy;
                missed = missed < 0 ? nextOption[best] : missed;
                for (int i = 0; i < count; i++) {
                    findNextOption(i, picked[i], spend);
                }
            }
        }
        double total = 0;
        for (int i = 0; i < count; i++) {
            total += score[picked[i]];
        }
        return total;
    }

    private void findNextOption(int activity, int from, double spend) {
        gain[activity] = 0;
        for (int option = first[activity]; option < first[activity + 1]; option++) {
            if (price[option] > price[from] && score[option] < score[from] && fits(spend, from, option)) {
                double perUnit = (score[from] - score[option]) / (price[option] - price[from]);
                if (perUnit > gain[activity]) {
                    gain[activity] = perUnit;
                    nextOption[activity] = option;
                }
            }
        }
    }

    private int greatestGain() {
        int best = -1;
        double most = 0;
        for (int i = 0; i < count; i++) {
            if (gain[i] > most) {
                most = gain[i];
                best = i;
            }
        }
        return best;
    }

    private boolean fits(double spend, int from, int to) {
        return costs.affords(spend - price[from] + price[to]);
    }

    /** An activity's option with the least value, among those up to a price. */
    private int least(double[] values, int activity, double dearest) {
        int best = -1;
        for (int option = first[activity]; option < first[activity + 1]; option++) {
            if (price[option] <= dearest && (best < 0 || values[option] < values[best])) {
                best = option;
            }
        }
        return best;
    }
}
