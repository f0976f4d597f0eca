package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Prices;
import dev.hasten.solver.expedite.internal.StateGraph;
import org.jspecify.annotations.Nullable;

/**
 * How an order goes if it follows a {@link PricedTable}: the capacity that it takes, what it really pays, and when it
 * ends.
 */
final class PricedForecast {
    /** By period and bundle: the chance that it takes that. */
    final double[][] taken;

    /** By period: the chance that it ends in that. */
    final double[] ends;

    /** By state, at the horizon. */
    double[] chances;

    /** Up to the horizon, without charges. */
    double cost;

    /** Follows a table, taking capacity where its gain beats one case of some prices. The first step may be given. */
    PricedForecast(PricedTable table, StateGraph.@Nullable Step first, Prices toBeat, int each) {
        OrderPosition order = table.order;
        OrderGraph graph = order.problem.graph;
        taken = new double[order.horizon][graph.bundles.size()];
        ends = new double[order.horizon];
        chances = new double[graph.finished + 1];
        chances[order.state] = 1;
        PricedTable.BestSteps byBundle = table.new BestSteps();
        for (int period = 0; period < order.horizon; period++) {
            double[] next = new double[chances.length];
            double[] charges = graph.charges(toBeat, period, each);
            for (int state = order.state; state <= table.highest(period); state++) {
                if (chances[state] > 0) {
                    StateGraph.Step best =
                            byBundle.steps[byBundle.of(period, state).best(charges)];
                    take(order, period, period == 0 && first != null ? first : best, chances[state], next);
                }
            }
            ends[period] = next[graph.finished];
            cost += ends[period] * order.endValue(period);
            chances = next;
        }
    }

    private void take(OrderPosition order, int period, StateGraph.Step step, double chance, double[] next) {
        taken[period][order.problem.graph.bundleOf[step.plan]] += chance;
        cost += chance * (order.periodCost(period) + order.problem.costs[step.plan]);
        for (int i = 0; i < step.next.length; i++) {
            next[step.next[i]] += chance * step.chances[i];
        }
    }
}
