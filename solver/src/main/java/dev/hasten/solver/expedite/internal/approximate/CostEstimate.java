package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.internal.Axis;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A smooth estimate of the cost to come, from which the price of each activity's progress follows.
 *
 * <p>The cost is that of each activity's remaining efforts, plus that of the time until the order ends. That time is a
 * smooth maximum over all chains, and over the periods needed to pay for the remaining work within the budget. So a
 * chain's progress is priced by how nearly critical it is, and the budget by how nearly it binds. That estimate is
 * blended with the {@link ChainCosts} of the chains that are nearly the longest.
 */
final class CostEstimate {
    /** Avoiding a fine is taken to be worth paying for as if it were spread over so many late periods. */
    private static final double FINE_PERIODS = 3;

    final ExpediteModel model;
    final Axis[] axes;

    /** By activity. */
    final WorkLeft[] workLeftOf;

    /** By activity: the periods of the chains that follow it. */
    final double[] after;

    final double width;
    final double widthGrowth;
    final double waiting;
    final double periodsPerWork;
    final double spendingWidth;
    final double late;
    final double lateStretch;
    final double lateMargin;
    final double lateWidth;
    final double missed;
    final double missedWidth;
    final double missedMargin;
    final double feeWeight;

    /**
     * The chain costs; null if they have no share in the estimate. The costs of time above have the remaining share.
     */
    final @Nullable ChainCosts chains;

    /**
     * Whether the settings are from a policy file of format 1, which lacks the last parameters. Such a policy must keep
     * its figures. So its simulated orders all weigh the same, all their luck is subtracted, and luck is measured on
     * times that include the allowance for variance.
     */
    final boolean settingsOnly;

    final double chainsShare;
    final double chainWeight;
    final double chainReach;
    final double chainMargin;

    /** An activity done as cheaply as can be, and as fast as could ever pay. */
    record Extremes(ActivityOptimum cheap, ActivityOptimum fast) {
        static Extremes[] of(ExpediteModel model, Axis[] axes) {
            double dearest = model.costs().waiting()
                    + model.costs().late()
                    + model.costs().missed() / FINE_PERIODS;
            Map<Axis, Extremes> known = new HashMap<>();
            return Arrays.stream(axes)
                    .map(axis -> known.computeIfAbsent(
                            axis,
                            same -> new Extremes(
                                    new ActivityOptimum(axis, model.costs(), 1e-6 * dearest),
                                    new ActivityOptimum(axis, model.costs(), dearest))))
                    .toArray(Extremes[]::new);
        }
    }

    /** What is left of an activity: by position, and as expected a period later by position × efforts + effort. */
    static final class WorkLeft {
        final double[] cost;
        final double[] time;

        /** That time without what is added for its variance. */
        final double[] meanTime;

        /** The least that its efforts can cost. */
        final double[] work;

        final double[] nextCost;
        final double[] nextTime;
        final double[] nextWork;

        WorkLeft(Axis axis, Extremes extremes, double haste, double risk) {
            ActivityOptimum cheap = extremes.cheap();
            ActivityOptimum fast = extremes.fast();
            work = cheap.cost;
            cost = new double[work.length];
            time = new double[work.length];
            meanTime = new double[work.length];
            for (int at = 0; at < axis.length; at++) {
                cost[at] = cheap.cost[at] + haste * (fast.cost[at] - cheap.cost[at]);
                meanTime[at] = (1 - haste) * cheap.time[at] + haste * fast.time[at];
                time[at] = (1 - haste) * (cheap.time[at] + risk * cheap.variance[at])
                        + haste * (fast.time[at] + risk * fast.variance[at]);
            }
            int efforts = axis.costs.length;
            nextCost = new double[axis.length * efforts];
            nextTime = new double[nextCost.length];
            nextWork = new double[nextCost.length];
            for (int i = 0; i < nextCost.length; i++) {
                Axis.Move move = axis.moves[i / efforts][i % efforts];
                nextCost[i] = move.mean(cost);
                nextTime[i] = move.mean(time) + risk * move.variance(time);
                nextWork[i] = move.mean(work);
            }
        }
    }

    CostEstimate(PreparedModel prepared, double[] settings) {
        model = prepared.model;
        axes = prepared.axes;
        chains = TunedParameter.CHAINS.share(settings) > 0 ? prepared.chains() : null;
        chainsShare = chains == null ? 0 : TunedParameter.CHAINS.share(settings);
        settingsOnly = settings.length < TunedParameter.values().length;
        chainWeight = TunedParameter.CHAIN_WEIGHT.at(settings);
        chainReach = TunedParameter.CHAIN_REACH.at(settings);
        chainMargin = TunedParameter.CHAIN_MARGIN.at(settings) - 2;
        double haste = 1 - 1 / (1 + TunedParameter.HASTE.at(settings));
        Map<Axis, WorkLeft> known = new HashMap<>();
        workLeftOf = new WorkLeft[axes.length];
        for (int activity = 0; activity < axes.length; activity++) {
            Extremes own = prepared.extremes[activity];
            workLeftOf[activity] = known.computeIfAbsent(
                    axes[activity], axis -> new WorkLeft(axis, own, haste, TunedParameter.RISK.at(settings)));
        }
        after = after(model.network(), workLeftOf, TunedParameter.BRANCH_WIDTH.at(settings));
        width = TunedParameter.WIDTH.at(settings);
        widthGrowth = TunedParameter.WIDTH_GROWTH.at(settings);
        waiting = model.costs().waiting() * TunedParameter.WAITING.at(settings) * (1 - chainsShare);
        periodsPerWork = model.costs().budget() > 0
                ? TunedParameter.SPENDING.at(settings) / model.costs().budget()
                : 0;
        spendingWidth = TunedParameter.SPENDING_WIDTH.at(settings);
        late = model.costs().late() * TunedParameter.LATE.at(settings) * (1 - chainsShare);
        lateStretch = TunedParameter.LATE_STRETCH.at(settings);
        lateMargin = TunedParameter.LATE_MARGIN.at(settings) - 2;
        lateWidth = TunedParameter.LATE_WIDTH.at(settings);
        missed = model.costs().missed() * TunedParameter.MISSED.at(settings) * (1 - chainsShare);
        missedWidth = TunedParameter.MISSED_WIDTH.at(settings);
        missedMargin = TunedParameter.MISSED_MARGIN.at(settings) - 2;
        feeWeight = TunedParameter.FEE.at(settings);
    }

    private static double[] after(Network network, WorkLeft[] workLeftOf, double width) {
        double[] after = new double[workLeftOf.length];
        for (int i = workLeftOf.length - 1; i >= 0; i--) {
            int activity = network.order()[i];
            double longest = Double.NEGATIVE_INFINITY;
            for (int next : network.successors(activity)) {
                longest = SmoothMath.max(longest, workLeftOf[next].time[0] + after[next], width);
            }
            after[activity] = Math.max(0, longest);
        }
        return after;
    }

    /** The least that a state's remaining efforts can cost. */
    double work(int[] state) {
        double work = 0;
        for (int activity = 0; activity < state.length; activity++) {
            work += workLeftOf[activity].work[state[activity]];
        }
        return work;
    }
}
