package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.internal.Axis;
import java.util.Arrays;

/**
 * Finds the plan after which a {@link CostEstimate} is least. Each thread has its own.
 *
 * <p>It prices progress at one plan, picks the best plan at those prices, and repeats. It starts once from the fastest
 * plan and once from the cheapest, because speeding up several chains may pay when speeding up any one does not.
 */
final class Planner {
    private static final int ROUNDS = 2;

    private final OptionPicker picker;

    /**
     * By option: its cost plus that of the activity's later efforts; the weight of its chain in the smooth maximum; and
     * the least cost of the activity's work that it leaves.
     */
    private final double[] net;

    private final double[] weight;
    private final double[] work;
    private final boolean[] moves;
    private final int[] best;
    private final int[] previous;
    private final boolean lumpSums;

    /** By open activity: how much its {@link ChainCosts} count. */
    private final double[] chainParts;

    private CostEstimate costEstimate;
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

    /**
     * At the plan last costed: the price of time before any tuning, the share of that price which is owed to the chains
     * and not to the budget, and the sum of the chains' weights.
     */
    private double plainTimePrice;

    private double chainShare;
    private double weights;

    /**
     * Where an order stands.
     *
     * @param open has the open activities in its first {@code count} entries
     * @param workLeft the state's {@link CostEstimate#work}
     */
    @SuppressWarnings("ArrayRecordComponent") // A bundle of arguments, never compared.
    record Position(int[] state, int[] open, int count, int periodsLeft, double workLeft) {
        Position overdue() {
            return new Position(state, open, count, 0, workLeft);
        }
    }

    Planner(CostEstimate costEstimate) {
        this.costEstimate = costEstimate;
        int activities = costEstimate.axes.length;
        int options = Arrays.stream(costEstimate.axes)
                .mapToInt(axis -> axis.costs.length)
                .sum();
        picker = new OptionPicker(activities, options, costEstimate.model.costs(), costEstimate.axes[0].limits);
        net = new double[options];
        weight = new double[options];
        work = new double[options];
        moves = new boolean[options];
        best = new int[activities];
        chainParts = new double[activities];
        previous = new int[activities];
        lumpSums = costEstimate.model.hasLumpSums();
    }

    /** Switches to another estimate for the same model. */
    void use(CostEstimate other) {
        costEstimate = other;
    }

    /** Writes the best allowed plan into the open activities' entries, and says whether there is one. */
    boolean plan(Position at, ExpeditePolicy.Allowed allowed, int[] plan) {
        open = at.open();
        count = at.count();
        periodsLeft = Math.max(0, at.periodsLeft());
        listOptions(at.state(), at.workLeft(), allowed);
        if (!picker.prepare(count)) {
            return false;
        }
        bestCost = Double.POSITIVE_INFINITY;
        descendFrom(weight);
        descendFrom(net);
        if (lumpSums && Double.isFinite(bestCost)) {
            trySingleChanges();
        }
        if (Double.isInfinite(bestCost)) {
            tryMovingOneActivity();
        }
        if (Double.isInfinite(bestCost)) {
            return false;
        }
        cost(best);
        for (int i = 0; i < count; i++) {
            plan[open[i]] = best[i] - picker.first[i];
        }
        return true;
    }

    /**
     * How much dearer than expected the order has become, now that the i-th open activity has gone from one position to
     * another under the plan just found. Its mean is zero.
     */
    double luck(int i, int activity, int from, int to) {
        CostEstimate.WorkLeft rest = costEstimate.workLeftOf[activity];
        Axis.Move[] ways = costEstimate.axes[activity].moves[from];
        Axis.Move move = ways[best[i] - picker.first[i]];
        int at = from * ways.length + best[i] - picker.first[i];
        double delayPrice = plainTimePrice * chainShare * weight[best[i]] / weights;
        double plainWorkPrice = costEstimate.periodsPerWork > 0
                ? plainTimePrice * (1 - chainShare) / costEstimate.model.costs().budget()
                : 0;
        double[] time = costEstimate.settingsOnly ? rest.time : rest.meanTime;
        double moreWork = rest.work[to] - rest.nextWork[at];
        double smooth = rest.cost[to]
                - rest.nextCost[at]
                + delayPrice * (time[to] - move.mean(time))
                + plainWorkPrice * moreWork;
        if (costEstimate.chains == null) {
            return smooth;
        }
        double[] later = costEstimate.chains.at(activity, periodsLeft - 1);
        return (1 - costEstimate.chainsShare) * smooth
                + costEstimate.chainsShare * moreWork
                + chainParts[i] * (later[to] - move.mean(later));
    }

    /** The estimate's cost of another plan for the state just planned, less that of the plan found. */
    double extraCost(int[] plan) {
        for (int i = 0; i < count; i++) {
            previous[i] = picker.first[i] + plan[open[i]];
        }
        return cost(previous) - bestCost;
    }

    private void listOptions(int[] state, double workLeft, ExpeditePolicy.Allowed allowed) {
        longest = 0;
        laterWork = workLeft;
        for (int i = 0; i < count; i++) {
            CostEstimate.WorkLeft rest = costEstimate.workLeftOf[open[i]];
            longest = Math.max(longest, rest.time[state[open[i]]] + costEstimate.after[open[i]]);
            laterWork -= rest.work[state[open[i]]];
        }
        width = costEstimate.width + costEstimate.widthGrowth * Math.sqrt(longest);
        int option = 0;
        for (int i = 0; i < count; i++) {
            int activity = open[i];
            Axis axis = costEstimate.axes[activity];
            CostEstimate.WorkLeft rest = costEstimate.workLeftOf[activity];
            picker.first[i] = option;
            for (int effort = 0, at = state[activity] * axis.costs.length;
                    effort < axis.costs.length;
                    effort++, at++, option++) {
                boolean available = allowed.test(activity, effort) && !Double.isNaN(axis.stay[state[activity]][effort]);
                picker.price[option] = available ? axis.prices[effort] : Double.POSITIVE_INFINITY;
                // Of two efforts that cost the same in all, the one that gets further is taken.
                net[option] = axis.prices[effort]
                        + costEstimate.feeWeight * (axis.costs[effort] - axis.prices[effort])
                        + rest.nextCost[at]
                        + 1e-9 * (1 + rest.cost[0]) * rest.nextTime[at];
                weight[option] = SmoothMath.exp(Math.max(
                        -600, Math.min(600, (rest.nextTime[at] + costEstimate.after[activity] - longest) / width)));
                work[option] = rest.nextWork[at];
                if (picker.withLimits != null) {
                    picker.withLimits.uses[option] = axis.uses[effort];
                }
                moves[option] = axis.stay[state[activity]][effort] < 1;
            }
        }
        picker.first[count] = option;
        if (costEstimate.chains != null) {
            addChainCosts(costEstimate.chains, state);
        }
    }

    /**
     * Adds each option's chain costs. A margin that is not a whole number of periods is interpolated between two
     * layers. An order that is already overdue stays overdue, whatever the margin.
     */
    private void addChainCosts(ChainCosts chains, int[] state) {
        double later = periodsLeft == 0 ? -1 : Math.max(0, periodsLeft - 1 - costEstimate.chainMargin);
        int below = (int) Math.floor(later);
        for (int i = 0; i < count; i++) {
            int activity = open[i];
            CostEstimate.WorkLeft rest = costEstimate.workLeftOf[activity];
            Axis.Move[] ways = costEstimate.axes[activity].moves[state[activity]];
            double shorter = longest - rest.time[state[activity]] - costEstimate.after[activity];
            chainParts[i] = costEstimate.chainsShare * SmoothMath.exp(-shorter / costEstimate.chainReach);
            double[] fewer = chains.at(activity, below);
            double[] more = chains.at(activity, below + 1);
            for (int effort = 0, at = state[activity] * ways.length; effort < ways.length; effort++, at++) {
                double cost =
                        (below + 1 - later) * ways[effort].mean(fewer) + (later - below) * ways[effort].mean(more);
                net[picker.first[i] + effort] += costEstimate.chainsShare * (rest.nextWork[at] - rest.nextCost[at])
                        + chainParts[i] * costEstimate.chainWeight * cost;
            }
        }
    }

    /** Picks the options with the least scores, and then picks again at the prices of the last pick. */
    private void descendFrom(double[] startScores) {
        int options = picker.first[count];
        System.arraycopy(startScores, 0, picker.score, 0, options);
        picker.solve();
        consider();
        for (int round = 0; round < ROUNDS; round++) {
            System.arraycopy(picker.pick, 0, previous, 0, count);
            for (int option = 0; option < options; option++) {
                picker.score[option] = net[option] + weightPrice * weight[option] + workPrice * work[option];
            }
            picker.solve();
            if (Arrays.equals(picker.pick, 0, count, previous, 0, count)) {
                return;
            }
            consider();
        }
    }

    /**
     * Tries each change of a single activity's option. An upgrade or a fine makes the cost jump, which prices do not
     * foresee.
     */
    private void trySingleChanges() {
        for (int i = 0; i < count; i++) {
            for (int option = picker.first[i]; option < picker.first[i + 1]; option++) {
                if (option != best[i] && picker.pickChanged(best, i, option)) {
                    consider();
                }
            }
        }
    }

    /** The last resort when no plan so far lets anything move: the cheapest options, but for one activity. */
    private void tryMovingOneActivity() {
        for (int i = 0; i < count; i++) {
            for (int option = picker.first[i]; option < picker.first[i + 1]; option++) {
                if (picker.pickOnly(i, option)) {
                    consider();
                }
            }
        }
    }

    /** Keeps the options just picked if they are the best so far, and let something move. */
    private void consider() {
        double cost = cost(picker.pick);
        for (int i = 0; i < count && cost < bestCost; i++) {
            if (moves[picker.pick[i]]) {
                bestCost = cost;
                System.arraycopy(picker.pick, 0, best, 0, count);
            }
        }
    }

    /**
     * The estimated cost of some options, apart from a constant. It also sets the prices to the estimate's slopes at
     * those options.
     */
    private double cost(int[] options) {
        double efforts = 0;
        weights = 0;
        double workLeft = laterWork;
        for (int i = 0; i < count; i++) {
            efforts += net[options[i]];
            weights += weight[options[i]];
            workLeft += work[options[i]];
        }
        double time = longest + width * SmoothMath.log(weights);
        chainShare = 1;
        if (costEstimate.periodsPerWork > 0) {
            double spending = workLeft * costEstimate.periodsPerWork;
            chainShare = SmoothMath.share(time, spending, costEstimate.spendingWidth * width);
            time = SmoothMath.max(time, spending, costEstimate.spendingWidth * width);
        }
        double timeCost = costEstimate.waiting * time;
        double timePrice = costEstimate.waiting;
        plainTimePrice = costEstimate.model.costs().waiting();
        if (costEstimate.late > 0) {
            double overrun = time * costEstimate.lateStretch + costEstimate.lateMargin + 1 - periodsLeft;
            timeCost += costEstimate.late * SmoothMath.max(overrun, 0, costEstimate.lateWidth * width);
            double lateShare = SmoothMath.share(overrun, 0, costEstimate.lateWidth * width);
            timePrice += costEstimate.late * costEstimate.lateStretch * lateShare;
            plainTimePrice += costEstimate.model.costs().late() * lateShare;
        }
        if (costEstimate.missed > 0 && periodsLeft > 0) {
            double spread = costEstimate.missedWidth * width;
            double lateShare = SmoothMath.share(
                    time * costEstimate.lateStretch + costEstimate.missedMargin + 0.5 - periodsLeft, 0, spread);
            timeCost += costEstimate.missed * lateShare;
            timePrice += costEstimate.missed * costEstimate.lateStretch * lateShare * (1 - lateShare) / spread;
            plainTimePrice += costEstimate.model.costs().missed() * lateShare * (1 - lateShare) / spread;
        }
        weightPrice = timePrice * chainShare * width / weights;
        workPrice = timePrice * (1 - chainShare) * costEstimate.periodsPerWork;
        return efforts + timeCost;
    }
}
