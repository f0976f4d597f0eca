package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The affordable plans for a cell's open activities, built up one axis at a time.
 *
 * <p>Level j lists the partial plans for the first j axes. Those of level j + 1 come in <i>runs</i>: a stretch of
 * level j's list, extended by one effort. Whatever is worked out for each partial plan is therefore a loop over
 * neighbouring array entries.
 */
final class Menu {
    /** A run is four numbers: the effort, its start in level j, its start in level j + 1, and its length. */
    static final int RUN = 4;

    /** By axis. */
    final int[][] runs;

    /** By level. */
    final int[] widths;

    /** What each whole plan costs. */
    final double[] costs;

    /** Each whole plan as a number with one digit for each axis, the first axis lowest. They rise. */
    final int[] codes;

    /**
     * Lists the plans.
     *
     * @param prices for each axis, what each effort costs; infinite for one that is not to be used
     */
    Menu(double[][] prices, Costs limits) {
        runs = new int[prices.length][];
        widths = new int[prices.length + 1];
        widths[0] = 1;
        double[] leastAfter = new double[prices.length];
        for (int axis = prices.length - 2; axis >= 0; axis--) {
            leastAfter[axis] =
                    leastAfter[axis + 1] + Arrays.stream(prices[axis + 1]).min().orElseThrow();
        }
        double[] partCosts = {0};
        int[] partCodes = {0};
        for (int axis = 0, digit = 1; axis < prices.length; digit *= prices[axis++].length) {
            runs[axis] = affordableRuns(partCosts, prices[axis], leastAfter[axis], limits);
            int[] found = runs[axis];
            widths[axis + 1] = found.length == 0 ? 0 : found[found.length - 2] + found[found.length - 1];
            double[] longerCosts = new double[widths[axis + 1]];
            int[] longerCodes = new int[longerCosts.length];
            for (int run = 0; run < found.length; run += RUN) {
                for (int i = 0; i < found[run + 3]; i++) {
                    longerCosts[found[run + 2] + i] = partCosts[found[run + 1] + i] + prices[axis][found[run]];
                    longerCodes[found[run + 2] + i] = partCodes[found[run + 1] + i] + digit * found[run];
                }
            }
            partCosts = longerCosts;
            partCodes = longerCodes;
        }
        costs = partCosts;
        codes = partCodes;
    }

    private static int[] affordableRuns(double[] partCosts, double[] prices, double leastAfter, Costs limits) {
        IntStream.Builder runs = IntStream.builder();
        int width = 0;
        for (int effort = 0; effort < prices.length; effort++) {
            int start = 0;
            for (int i = 0; i <= partCosts.length && Double.isFinite(prices[effort]); i++) {
                if (i == partCosts.length || !limits.affords(partCosts[i] + prices[effort] + leastAfter)) {
                    if (i > start) {
                        runs.add(effort).add(start).add(width).add(i - start);
                        width += i - start;
                    }
                    start = i + 1;
                }
            }
        }
        return runs.build().toArray();
    }

    /** For each open activity, what each effort costs; infinite where it is not allowed. */
    static double[][] prices(int[] open, Axis[] axes, ExpeditePolicy.Allowed allowed) {
        double[][] prices = new double[open.length][];
        for (int axis = 0; axis < open.length; axis++) {
            prices[axis] = axes[open[axis]].costs.clone();
            for (int effort = 0; effort < prices[axis].length; effort++) {
                if (!allowed.test(open[axis], effort)) {
                    prices[axis][effort] = Double.POSITIVE_INFINITY;
                }
            }
        }
        return prices;
    }

    /** The plan that a code stands for. */
    static int[] decode(int code, int[] open, ExpediteModel model) {
        int[] plan = model.emptyPlan();
        int digits = code;
        for (int activity : open) {
            int efforts = model.activity(activity).efforts().size();
            plan[activity] = digits % efforts;
            digits /= efforts;
        }
        return plan;
    }

    /**
     * Takes the expectation over one axis. {@code in} is indexed by that axis' position, then by the {@code rest}
     * positions of the later axes, then by partial plan; {@code out} by the same rest, then by longer partial plan.
     *
     * @param moves by effort, from the position at hand
     */
    void contract(int axis, Axis.Move[] moves, int rest, double[] in, double[] out) {
        int[] found = runs[axis];
        int width = widths[axis];
        int longer = widths[axis + 1];
        for (int run = 0; run < found.length; run += RUN) {
            Axis.Move move = moves[found[run]];
            int count = found[run + 3];
            for (int outcome = 0; outcome < move.to.length; outcome++) {
                double chance = move.chance[outcome];
                for (int place = 0; place < rest; place++) {
                    int from = (move.to[outcome] * rest + place) * width + found[run + 1];
                    int to = place * longer + found[run + 2];
                    for (int i = 0; i < count; i++) {
                        out[to + i] = (outcome == 0 ? 0 : out[to + i]) + chance * in[from + i];
                    }
                }
            }
        }
    }

    /** Extends each partial plan's chance of standing still by one axis, given that chance for each effort. */
    void extendStay(int axis, double[] stay, double[] in, double[] out) {
        int[] found = runs[axis];
        for (int run = 0; run < found.length; run += RUN) {
            for (int i = 0; i < found[run + 3]; i++) {
                out[found[run + 2] + i] = stay[found[run]] * in[found[run + 1] + i];
            }
        }
    }

    /** The cheapest plan among those that tie for the least total, and the first of them if their costs tie too. */
    int choose(double[] totals, double least) {
        double tied = least + 1e-11 * Math.abs(least);
        int best = -1;
        for (int plan = 0; plan < costs.length; plan++) {
            if (totals[plan] <= tied && (best < 0 || costs[plan] < costs[best])) {
                best = plan;
            }
        }
        return best;
    }
}
