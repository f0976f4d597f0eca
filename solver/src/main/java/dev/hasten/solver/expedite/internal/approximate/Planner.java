package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.internal.Axis;
import java.util.Arrays;

/**
 * Finds the plan that an {@link Outlook} costs least a period later; one thread's workspace. It prices progress at one
 * plan, picks the best plan at those prices, and repeats. It starts once from the fastest plan and once from the
 * cheapest, since speeding up several chains may pay when speeding up any one does not.
 */
final class Planner {
    private static final int ROUNDS = 2;

    private final Knapsack knapsack;

    /** By option: its cost with that of the activity's later efforts; its chain's weight; the work that it leaves. */
    private final double[] net;

    private final double[] weight;
    private final double[] work;
    private final boolean[] moves;
    private final int[] best;
    private final int[] previous;
    private final boolean lumpSums;

    private Outlook outlook;
    private int[] open = {};
    private int count;
    private int periodsLeft;
    private double longest;
    private double width;
    private double laterWork;
    private double bestCost;

    /** At the plan last costed: the price of a unit of weight, and of work. */
    private double weightPrice;

    private double workPrice;

    /** At that plan too: the price of time with no dial in it, the chains' share of that, and their weight together. */
    private double plainTimePrice;

    private double chainShare;
    private double weights;

    Planner(Outlook outlook) {
        this.outlook = outlook;
        int activities = outlook.axes.length;
        int options =
                Arrays.stream(outlook.axes).mapToInt(axis -> axis.costs.length).sum();
        knapsack = new Knapsack(activities, options, outlook.model.costs());
        net = new double[options];
        weight = new double[options];
        work = new double[options];
        moves = new boolean[options];
        best = new int[activities];
        previous = new int[activities];
        lumpSums = outlook.model.hasLumpSums();
    }

    /** Goes on with another outlook for the same model. */
    void use(Outlook other) {
        outlook = other;
    }

    /**
     * Writes the best allowed plan into the open activities' entries, and says whether there is one.
     *
     * @param workLeft the state's {@link Outlook#work}
     */
    boolean plan(
            int[] state,
            int[] opened,
            int openCount,
            int left,
            double workLeft,
            ExpeditePolicy.Allowed allowed,
            int[] plan) {
        open = opened;
        count = openCount;
        periodsLeft = Math.max(0, left);
        listOptions(state, workLeft, allowed);
        if (!knapsack.prepare(count)) {
            return false;
        }
        bestCost = Double.POSITIVE_INFINITY;
        descendFrom(weight);
        descendFrom(net);
        if (lumpSums && Double.isFinite(bestCost)) {
            trySingleChanges();
        }
        boolean stuck = Double.isInfinite(bestCost);
        for (int i = 0; stuck && i < count; i++) {
            for (int option = knapsack.first[i]; option < knapsack.first[i + 1]; option++) {
                if (knapsack.pickOnly(i, option)) {
                    consider();
                }
            }
        }
        if (Double.isInfinite(bestCost)) {
            return false;
        }
        cost(best);
        for (int i = 0; i < count; i++) {
            plan[open[i]] = best[i] - knapsack.first[i];
        }
        return true;
    }

    /** What a period's delay of the i-th open activity costs under the plan just found, at the model's own costs. */
    double delayPrice(int i) {
        return plainTimePrice * chainShare * weight[best[i]] / weights;
    }

    /** The same for a unit of remaining work, which takes time to pay for. */
    double workPrice() {
        return outlook.periodsPerWork > 0
                ? plainTimePrice * (1 - chainShare) / outlook.model.costs().budget()
                : 0;
    }

    /** The outlook's cost of another plan for the state just planned, less that of the plan found. */
    double extraCost(int[] plan) {
        for (int i = 0; i < count; i++) {
            previous[i] = knapsack.first[i] + plan[open[i]];
        }
        return cost(previous) - bestCost;
    }

    private void listOptions(int[] state, double workLeft, ExpeditePolicy.Allowed allowed) {
        longest = 0;
        laterWork = workLeft;
        for (int i = 0; i < count; i++) {
            Outlook.Pace pace = outlook.paces[open[i]];
            longest = Math.max(longest, pace.time[state[open[i]]] + outlook.after[open[i]]);
            laterWork -= pace.work[state[open[i]]];
        }
        width = outlook.width + outlook.widthGrowth * Math.sqrt(longest);
        int option = 0;
        for (int i = 0; i < count; i++) {
            int activity = open[i];
            Axis axis = outlook.axes[activity];
            Outlook.Pace pace = outlook.paces[activity];
            knapsack.first[i] = option;
            for (int effort = 0, at = state[activity] * axis.costs.length;
                    effort < axis.costs.length;
                    effort++, at++, option++) {
                knapsack.price[option] = allowed.test(activity, effort)
                                && !Double.isNaN(axis.stay[state[activity]][effort])
                        ? axis.prices[effort]
                        : Double.POSITIVE_INFINITY;
                // Of two efforts that cost the same in all, the one that gets further is taken.
                net[option] = axis.prices[effort]
                        + outlook.feeWeight * (axis.costs[effort] - axis.prices[effort])
                        + pace.nextCost[at]
                        + 1e-9 * (1 + pace.cost[0]) * pace.nextTime[at];
                weight[option] = Soft.exp(
                        Math.max(-600, Math.min(600, (pace.nextTime[at] + outlook.after[activity] - longest) / width)));
                work[option] = pace.nextWork[at];
                moves[option] = axis.stay[state[activity]][effort] < 1;
            }
        }
        knapsack.first[count] = option;
    }

    private void descendFrom(double[] startScores) {
        int options = knapsack.first[count];
        System.arraycopy(startScores, 0, knapsack.score, 0, options);
        knapsack.solve();
        consider();
        for (int round = 0; round < ROUNDS; round++) {
            System.arraycopy(knapsack.pick, 0, previous, 0, count);
            for (int option = 0; option < options; option++) {
                knapsack.score[option] = net[option] + weightPrice * weight[option] + workPrice * work[option];
            }
            knapsack.solve();
            if (Arrays.equals(knapsack.pick, 0, count, previous, 0, count)) {
                return;
            }
            consider();
        }
    }

    /** An upgrade or a fine changes the cost by a leap, which prices do not foresee. */
    private void trySingleChanges() {
        for (int i = 0; i < count; i++) {
            for (int option = knapsack.first[i]; option < knapsack.first[i + 1]; option++) {
                if (option != best[i] && knapsack.pickChanged(best, i, option)) {
                    consider();
                }
            }
        }
    }

    private void consider() {
        double cost = cost(knapsack.pick);
        for (int i = 0; i < count && cost < bestCost; i++) {
            if (moves[knapsack.pick[i]]) {
                bestCost = cost;
                System.arraycopy(knapsack.pick, 0, best, 0, count);
            }
        }
    }

    /** The outlook's cost of some options, up to a constant. Sets the prices to its slopes there. */
    private double cost(int[] options) {
        double efforts = 0;
        weights = 0;
        double workLeft = laterWork;
        for (int i = 0; i < count; i++) {
            efforts += net[options[i]];
            weights += weight[options[i]];
            workLeft += work[options[i]];
        }
        double time = longest + width * Soft.log(weights);
        chainShare = 1;
        if (outlook.periodsPerWork > 0) {
            double spending = workLeft * outlook.periodsPerWork;
            chainShare = Soft.share(time, spending, outlook.spendingWidth * width);
            time = Soft.max(time, spending, outlook.spendingWidth * width);
        }
        double timeCost = outlook.waiting * time;
        double timePrice = outlook.waiting;
        plainTimePrice = outlook.model.costs().waiting();
        if (outlook.late > 0) {
            double overrun = time * outlook.lateStretch + outlook.lateMargin + 1 - periodsLeft;
            timeCost += outlook.late * Soft.max(overrun, 0, outlook.lateWidth * width);
            double lateShare = Soft.share(overrun, 0, outlook.lateWidth * width);
            timePrice += outlook.late * outlook.lateStretch * lateShare;
            plainTimePrice += outlook.model.costs().late() * lateShare;
        }
        if (outlook.missed > 0 && periodsLeft > 0) {
            double spread = outlook.missedWidth * width;
            double lateShare =
                    Soft.share(time * outlook.lateStretch + outlook.missedMargin + 0.5 - periodsLeft, 0, spread);
            timeCost += outlook.missed * lateShare;
            timePrice += outlook.missed * outlook.lateStretch * lateShare * (1 - lateShare) / spread;
            plainTimePrice += outlook.model.costs().missed() * lateShare * (1 - lateShare) / spread;
        }
        weightPrice = timePrice * chainShare * width / weights;
        workPrice = timePrice * (1 - chainShare) * outlook.periodsPerWork;
        return efforts + timeCost;
    }
}
