package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.Arrays;

/**
 * The plans for a cell's open activities, built up one axis at a time.
 *
 * <p>The partial plans for one more axis come in <i>runs</i>: a stretch of the shorter plans, extended by one effort.
 * Whatever is worked out for each partial plan is therefore a loop over neighbouring array entries. Plans over the
 * budget or a limit are left out, except for a few where that saves breaking a run; those cost infinitely much.
 */
final class Menu {
    /** A run is four numbers: the effort, its start among the shorter plans and among the longer, and its length. */
    static final int RUN = 4;

    private static final int BRIDGED = 12;

    /** By axis. */
    final Level[] levels;

    /** What each whole plan costs. */
    final double[] costs;

    /** Each whole plan as a number with one digit for each axis, the first axis lowest. They rise. */
    final int[] codes;

    /** How one axis extends the partial plans: from {@code shorter} of them to {@code longer}. */
    static final class Level {
        final int[] runs;
        final int shorter;
        final int longer;

        Level(int[] runs, int shorter) {
            this.runs = runs;
            this.shorter = shorter;
            longer = runs.length == 0 ? 0 : runs[runs.length - 2] + runs[runs.length - 1];
        }

        /** Extends each partial plan's chance of standing still, given that chance for each of this axis' efforts. */
        void extendStay(double[] stay, double[] in, double[] out) {
            for (int run = 0; run < runs.length; run += RUN) {
                for (int i = 0; i < runs[run + 3]; i++) {
                    out[runs[run + 2] + i] = stay[runs[run]] * in[runs[run + 1] + i];
                }
            }
        }
    }

    /**
     * Lists the plans.
     *
     * @param prices for each axis, what each effort costs; infinite for one that is not to be used
     * @param fees what each costs beside the budget
     */
    private Menu(double[][] prices, double[][] fees, Axis[] axes, Costs limits) {
        levels = new Level[prices.length];
        double[] leastAfter = new double[prices.length];
        for (int axis = prices.length - 2; axis >= 0; axis--) {
            double least = Double.POSITIVE_INFINITY;
            for (double price : prices[axis + 1]) {
                least = Math.min(least, price);
            }
            leastAfter[axis] = leastAfter[axis + 1] + least;
        }
        double[] partCosts = {0};
        int[] partCodes = {0};
        double[] partFees = {0};
        UnitsTaken taken = new UnitsTaken(axes);
        for (int axis = 0, digit = 1; axis < prices.length; digit *= prices[axis++].length) {
            int[] runs = affordableRuns(partCosts, prices[axis], leastAfter[axis], limits, taken);
            levels[axis] = new Level(runs, partCosts.length);
            double[] longerCosts = new double[levels[axis].longer];
            int[] longerCodes = new int[longerCosts.length];
            double[] longerFees = new double[longerCosts.length];
            for (int run = 0; run < runs.length; run += RUN) {
                for (int i = 0; i < runs[run + 3]; i++) {
                    double cost = partCosts[runs[run + 1] + i] + prices[axis][runs[run]];
                    boolean fits = limits.affords(cost) && taken.fits(runs[run + 1] + i, runs[run]);
                    longerCosts[runs[run + 2] + i] = fits ? cost : Double.POSITIVE_INFINITY;
                    longerCodes[runs[run + 2] + i] = partCodes[runs[run + 1] + i] + digit * runs[run];
                    longerFees[runs[run + 2] + i] = partFees[runs[run + 1] + i] + fees[axis][runs[run]];
                }
            }
            taken.extend(levels[axis]);
            partCosts = longerCosts;
            partCodes = longerCodes;
            partFees = longerFees;
        }
        costs = partCosts;
        for (int plan = 0; plan < costs.length; plan++) {
            costs[plan] += partFees[plan];
        }
        codes = partCodes;
    }

    private static int[] affordableRuns(
            double[] partCosts, double[] prices, double leastAfter, Costs limits, UnitsTaken taken) {
        int[] runs = new int[RUN * prices.length * (1 + partCosts.length / BRIDGED)];
        int end = 0;
        for (int effort = 0; effort < prices.length; effort++) {
            for (int i = 0, last = -BRIDGED - 1; i < partCosts.length && Double.isFinite(prices[effort]); i++) {
                if (limits.affords(partCosts[i] + prices[effort] + leastAfter) && taken.fits(i, effort)) {
                    if (i - last > BRIDGED) {
                        runs[end] = effort;
                        runs[end + 1] = i;
                        runs[end + 2] = end == 0 ? 0 : runs[end - 2] + runs[end - 1];
                        end += RUN;
                    }
                    runs[end - 1] = i + 1 - runs[end - 3];
                    last = i;
                }
            }
        }
        return Arrays.copyOf(runs, end);
    }

    /** The plans of allowed options for some open activities. */
    static Menu of(int[] open, Axis[] axes, ExpeditePolicy.Allowed allowed, Costs limits) {
        double[][] prices = new double[open.length][];
        double[][] fees = new double[open.length][];
        for (int axis = 0; axis < open.length; axis++) {
            Axis own = axes[open[axis]];
            prices[axis] = new double[own.costs.length];
            fees[axis] = new double[own.costs.length];
            for (int option = 0; option < own.costs.length; option++) {
                prices[axis][option] = allowed.test(open[axis], option) ? own.prices[option] : Double.POSITIVE_INFINITY;
                fees[axis][option] = own.costs[option] - own.prices[option];
            }
        }
        return new Menu(
                prices,
                fees,
                Arrays.stream(open).mapToObj(activity -> axes[activity]).toArray(Axis[]::new),
                limits);
    }

    /** The plan that a code stands for. */
    static int[] decode(int code, int[] open, ExpediteModel model) {
        int[] plan = model.emptyPlan();
        int digits = code;
        for (int activity : open) {
            int efforts = model.activity(activity).options().count();
            plan[activity] = digits % efforts;
            digits /= efforts;
        }
        return plan;
    }
}
