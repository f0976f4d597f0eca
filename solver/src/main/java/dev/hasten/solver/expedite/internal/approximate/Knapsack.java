package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.Costs;
import org.jspecify.annotations.Nullable;

/** Picks one option for each open activity so that their scores add up to little, within the budget and the limits. */
final class Knapsack {
    /** Activity i's options run from {@code first[i]} up to {@code first[i + 1]}. */
    final int[] first;

    /** By option. A price is infinite if the option is not allowed. */
    final double[] price;

    final double[] score;

    /** By activity, the option picked. */
    int[] pick;

    /** Null if the model has no limits. */
    final @Nullable Rationing rationing;

    private final Costs limits;
    private final int[] cheapest;
    private final int[] upgrade;
    private final double[] gain;
    private int[] other;
    private int count;
    private double leastSpend;

    /** The activity and option that were worth most when the budget had no more room for them. */
    private int missedBy;

    private int missed;

    Knapsack(int activities, int options, Costs limits, int[] units) {
        this.limits = limits;
        first = new int[activities + 1];
        price = new double[options];
        score = new double[options];
        pick = new int[activities];
        other = new int[activities];
        cheapest = new int[activities];
        upgrade = new int[activities];
        gain = new double[activities];
        rationing = units.length == 0 ? null : new Rationing(this, limits, units);
    }

    /** Takes the prices of so many activities, and says whether any pick is affordable. */
    boolean prepare(int activities) {
        count = activities;
        leastSpend = 0;
        for (int i = 0; i < count; i++) {
            cheapest[i] = rationing == null ? least(price, i, Double.POSITIVE_INFINITY) : rationing.mostModest(i);
            leastSpend += price[cheapest[i]];
        }
        return Double.isFinite(leastSpend) && limits.affords(leastSpend) && isWithinLimits(cheapest);
    }

    /** Picks for the current scores. */
    void solve() {
        double spend = 0;
        for (int i = 0; i < count; i++) {
            pick[i] = least(score, i, Double.MAX_VALUE);
            spend += price[pick[i]];
        }
        if (limits.affords(spend) && isWithinLimits(pick)) {
            return;
        }
        if (rationing != null) {
            System.arraycopy(cheapest, 0, pick, 0, count);
            rationing.improve(pick, count);
            return;
        }
        double total = fill(pick, -1, -1);
        // Small upgrades may have crowded out a large one that is better than the last few of them together.
        if (missed >= 0 && fits(leastSpend, cheapest[missedBy], missed) && fill(other, missedBy, missed) < total) {
            int[] better = other;
            other = pick;
            pick = better;
        }
    }

    /** Gives every activity its cheapest option, but one this option. Says whether that is affordable. */
    boolean pickOnly(int activity, int option) {
        System.arraycopy(cheapest, 0, pick, 0, count);
        pick[activity] = option;
        return Double.isFinite(price[option]) && fits(leastSpend, cheapest[activity], option) && isWithinLimits(pick);
    }

    /** Picks the same as others, but this option for one activity. Says whether that is affordable. */
    boolean pickChanged(int[] others, int activity, int option) {
        System.arraycopy(others, 0, pick, 0, count);
        pick[activity] = option;
        double spend = 0;
        for (int i = 0; i < count; i++) {
            spend += price[pick[i]];
        }
        return Double.isFinite(spend) && limits.affords(spend) && isWithinLimits(pick);
    }

    private boolean isWithinLimits(int[] picks) {
        return rationing == null || count == 0 || rationing.fits(picks, count);
    }

    /** From the cheapest options, takes upgrades in order of their gain for each unit of budget. */
    private double fill(int[] picked, int forcedOn, int forced) {
        double spend = leastSpend + (forced < 0 ? 0 : price[forced] - price[cheapest[forcedOn]]);
        for (int i = 0; i < count; i++) {
            picked[i] = i == forcedOn ? forced : least(score, i, price[cheapest[i]]);
            findUpgrade(i, picked[i], Double.NEGATIVE_INFINITY);
        }
        missed = -1;
        for (int best = greatestGain(); best >= 0; best = greatestGain()) {
            if (fits(spend, picked[best], upgrade[best])) {
                spend += price[upgrade[best]] - price[picked[best]];
                picked[best] = upgrade[best];
                findUpgrade(best, picked[best], Double.NEGATIVE_INFINITY);
            } else {
                missedBy = missed < 0 ? best : missedBy;
                missed = missed < 0 ? upgrade[best] : missed;
                for (int i = 0; i < count; i++) {
                    findUpgrade(i, picked[i], spend);
                }
            }
        }
        double total = 0;
        for (int i = 0; i < count; i++) {
            total += score[picked[i]];
        }
        return total;
    }

    private void findUpgrade(int activity, int from, double spend) {
        gain[activity] = 0;
        for (int option = first[activity]; option < first[activity + 1]; option++) {
            if (price[option] > price[from] && score[option] < score[from] && fits(spend, from, option)) {
                double perUnit = (score[from] - score[option]) / (price[option] - price[from]);
                if (perUnit > gain[activity]) {
                    gain[activity] = perUnit;
                    upgrade[activity] = option;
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
        return limits.affords(spend - price[from] + price[to]);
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
