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
final class Outlook {
    /** Avoiding a fine is taken to be worth paying for as if it were spread over so many late periods. */
    private static final double FINE_PERIODS = 3;

    final ExpediteModel model;
    final Axis[] axes;

    /** By activity. */
    final Pace[] paces;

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

    /** Null unless they have a share in the estimate. The costs of time above have the rest. */
    final @Nullable ChainCosts chains;

    /**
     * Whether its settings are from a file that holds nothing else, and so lack the last dials. Such a policy keeps its
     * figures: its runs all weigh the same, and all their luck is taken off, with the variance in a pace's time.
     */
    final boolean settingsOnly;

    final double chainsShare;
    final double chainWeight;
    final double chainReach;
    final double chainMargin;

    /** An activity done as cheaply as can be, and as fast as could ever pay. */
    record Extremes(Solo cheap, Solo fast) {
        static Extremes[] of(ExpediteModel model, Axis[] axes) {
            double dearest = model.costs().waiting()
                    + model.costs().late()
                    + model.costs().missed() / FINE_PERIODS;
            Map<Axis, Extremes> known = new HashMap<>();
            return Arrays.stream(axes)
                    .map(axis -> known.computeIfAbsent(
                            axis,
                            same -> new Extremes(
                                    new Solo(axis, model.costs(), 1e-6 * dearest),
                                    new Solo(axis, model.costs(), dearest))))
                    .toArray(Extremes[]::new);
        }
    }

    /** What is left of an activity: by position, and as expected a period later by position × efforts + effort. */
    static final class Pace {
        final double[] cost;
        final double[] time;

        /** That time without what is added for its variance. */
        final double[] meanTime;

        /** The least that its efforts can cost. */
        final double[] work;

        final double[] nextCost;
        final double[] nextTime;
        final double[] nextWork;

        Pace(Axis axis, Extremes extremes, double haste, double risk) {
            Solo cheap = extremes.cheap();
            Solo fast = extremes.fast();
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

    Outlook(Groundwork groundwork, double[] settings) {
        model = groundwork.model;
        axes = groundwork.axes;
        chains = Dial.CHAINS.share(settings) > 0 ? groundwork.chains() : null;
        chainsShare = chains == null ? 0 : Dial.CHAINS.share(settings);
        settingsOnly = settings.length < Dial.values().length;
        chainWeight = Dial.CHAIN_WEIGHT.at(settings);
        chainReach = Dial.CHAIN_REACH.at(settings);
        chainMargin = Dial.CHAIN_MARGIN.at(settings) - 2;
        double haste = 1 - 1 / (1 + Dial.HASTE.at(settings));
        Map<Axis, Pace> known = new HashMap<>();
        paces = new Pace[axes.length];
        for (int activity = 0; activity < axes.length; activity++) {
            Extremes own = groundwork.extremes[activity];
            paces[activity] =
                    known.computeIfAbsent(axes[activity], axis -> new Pace(axis, own, haste, Dial.RISK.at(settings)));
        }
        after = after(model.network(), paces, Dial.BRANCH_WIDTH.at(settings));
        width = Dial.WIDTH.at(settings);
        widthGrowth = Dial.WIDTH_GROWTH.at(settings);
        waiting = model.costs().waiting() * Dial.WAITING.at(settings) * (1 - chainsShare);
        periodsPerWork = model.costs().budget() > 0
                ? Dial.SPENDING.at(settings) / model.costs().budget()
                : 0;
        spendingWidth = Dial.SPENDING_WIDTH.at(settings);
        late = model.costs().late() * Dial.LATE.at(settings) * (1 - chainsShare);
        lateStretch = Dial.LATE_STRETCH.at(settings);
        lateMargin = Dial.LATE_MARGIN.at(settings) - 2;
        lateWidth = Dial.LATE_WIDTH.at(settings);
        missed = model.costs().missed() * Dial.MISSED.at(settings) * (1 - chainsShare);
        missedWidth = Dial.MISSED_WIDTH.at(settings);
        missedMargin = Dial.MISSED_MARGIN.at(settings) - 2;
        feeWeight = Dial.FEE.at(settings);
    }

    private static double[] after(Network network, Pace[] paces, double width) {
        double[] after = new double[paces.length];
        for (int i = paces.length - 1; i >= 0; i--) {
            int activity = network.order()[i];
            double longest = Double.NEGATIVE_INFINITY;
            for (int next : network.successors(activity)) {
                longest = Soft.max(longest, paces[next].time[0] + after[next], width);
            }
            after[activity] = Math.max(0, longest);
        }
        return after;
    }

    /** The least that a state's remaining efforts can cost. */
    double work(int[] state) {
        double work = 0;
        for (int activity = 0; activity < state.length; activity++) {
            work += paces[activity].work[state[activity]];
        }
        return work;
    }
}
