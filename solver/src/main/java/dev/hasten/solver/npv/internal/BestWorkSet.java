package dev.hasten.solver.npv.internal;

import dev.hasten.solver.npv.NpvModel;

/**
 * The best activities to work on in one state. Activity i is worth ψ = V(state with i finished) + its cash rate over
 * its rate λ, and working on a set is worth Σλψ / (r + Σλ). The best set has the activities whose ψ is no less than
 * that (Hermans and Leus, proposition 1). Newton's method on this threshold takes about two passes, which beats
 * sorting.
 */
final class BestWorkSet {
    final double[] rates;
    final double[] worths;
    private final double discount;
    private final boolean abandon;
    private double last;

    BestWorkSet(NpvModel model, int most) {
        rates = new double[most];
        worths = new double[most];
        discount = model.terms().discount();
        abandon = model.terms().abandon();
    }

    /** The value of working on all open activities, which are the first {@code count} entries of the arrays. */
    double all(int count) {
        return above(count, Double.NEGATIVE_INFINITY);
    }

    /** The value of working on the best set of those open activities. */
    double best(int count) {
        double value = above(count, last);
        // From any guess, one step lands at or below the best value, and further steps climb to it.
        for (double better = above(count, value); better > value; better = above(count, value)) {
            value = better;
        }
        last = value;
        if (value > 0 || abandon) {
            return Math.max(0, value);
        }
        return alone(bestAlone(count));
    }

    /** The value of working on the activities that are worth at least a threshold; zero if there are none. */
    private double above(int count, double threshold) {
        double sum = 0;
        double rate = discount;
        for (int i = 0; i < count; i++) {
            double taken = worths[i] >= threshold ? rates[i] : 0;
            sum += taken * worths[i];
            rate += taken;
        }
        return rate == 0 ? 0 : sum / rate;
    }

    /** While a project that must be finished is worth less than nothing, one activity at a time is best. */
    int bestAlone(int count) {
        int best = 0;
        for (int i = 1; i < count; i++) {
            best = alone(i) > alone(best) ? i : best;
        }
        return best;
    }

    private double alone(int i) {
        return rates[i] * worths[i] / (discount + rates[i]);
    }
}
