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

    /** By open activity: how much its {@link ChainCosts} count. */
    private final double[] chainParts;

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

    /**
     * Where an order stands.
     *
     * @param open has the open activities in its first {@code count} entries
     * @param workLeft the state's {@link Outlook#work}
     */
    @SuppressWarnings("ArrayRecordComponent") // A bundle of arguments, never compared.
    record Position(int[] state, int[] open, int count, int periodsLeft, double workLeft) {
        Position overdue() {
            return new Position(state, open, count, 0, workLeft);
        }
    }

    Planner(Outlook outlook) {
        this.outlook = outlook;
        int activities = outlook.axes.length;
        int options =
                Arrays.stream(outlook.axes).mapToInt(axis -> axis.costs.length).sum();
        knapsack = new Knapsack(activities, options, outlook.model.costs(), outlook.axes[0].limits);
        net = new double[options];
        weight = new double[options];
        work = new double[options];
        moves = new boolean[options];
        best = new int[activities];
        chainParts = new double[activities];
        previous = new int[activities];
        lumpSums = outlook.model.hasLumpSums();
    }

    /** Goes on with another outlook for the same model. */
    void use(Outlook other) {
        outlook = other;
    }

    /** Writes the best allowed plan into the open activities' entries, and says whether there is one. */
    boolean plan(Position at, ExpeditePolicy.Allowed allowed, int[] plan) {
        open = at.open();
        count = at.count();
        periodsLeft = Math.max(0, at.periodsLeft());
        listOptions(at.state(), at.workLeft(), allowed);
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

    /**
     * How much dearer than expected the order has become, now that the i-th open activity has gone from one position to
     * another under the plan just found. Its mean is zero.
     */
    double luck(int i, int activity, int from, int to) {
        Outlook.Pace pace = outlook.paces[activity];
        Axis.Move[] ways = outlook.axes[activity].moves[from];
        Axis.Move move = ways[best[i] - knapsack.first[i]];
        int at = from * ways.length + best[i] - knapsack.first[i];
        double delayPrice = plainTimePrice * chainShare * weight[best[i]] / weights;
        double plainWorkPrice = outlook.periodsPerWork > 0
                ? plainTimePrice * (1 - chainShare) / outlook.model.costs().budget()
                : 0;
        double[] time = outlook.settingsOnly ? pace.time : pace.meanTime;
        double moreWork = pace.work[to] - pace.nextWork[at];
        double smooth = pace.cost[to]
                - pace.nextCost[at]
                + delayPrice * (time[to] - move.mean(time))
                + plainWorkPrice * moreWork;
        if (outlook.chains == null) {
            return smooth;
        }
        double[] later = outlook.chains.at(activity, periodsLeft - 1);
        return (1 - outlook.chainsShare) * smooth
                + outlook.chainsShare * moreWork
                + chainParts[i] * (later[to] - move.mean(later));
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
                if (knapsack.rationing != null) {
                    knapsack.rationing.uses[option] = axis.uses[effort];
                }
                moves[option] = axis.stay[state[activity]][effort] < 1;
            }
        }
        knapsack.first[count] = option;
        if (outlook.chains != null) {
            addChainCosts(outlook.chains, state);
        }
    }

    /** A margin that is no whole number of periods lies between two layers. A fine that is sure stays so. */
    private void addChainCosts(ChainCosts chains, int[] state) {
        double later = periodsLeft == 0 ? -1 : Math.max(0, periodsLeft - 1 - outlook.chainMargin);
        int below = (int) Math.floor(later);
        for (int i = 0; i < count; i++) {
            int activity = open[i];
            Outlook.Pace pace = outlook.paces[activity];
            Axis.Move[] ways = outlook.axes[activity].moves[state[activity]];
            double shorter = longest - pace.time[state[activity]] - outlook.after[activity];
            chainParts[i] = outlook.chainsShare * Soft.exp(-shorter / outlook.chainReach);
            double[] fewer = chains.at(activity, below);
            double[] more = chains.at(activity, below + 1);
            for (int effort = 0, at = state[activity] * ways.length; effort < ways.length; effort++, at++) {
                double cost =
                        (below + 1 - later) * ways[effort].mean(fewer) + (later - below) * ways[effort].mean(more);
                net[knapsack.first[i] + effort] += outlook.chainsShare * (pace.nextWork[at] - pace.nextCost[at])
                        + chainParts[i] * outlook.chainWeight * cost;
            }
        }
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
