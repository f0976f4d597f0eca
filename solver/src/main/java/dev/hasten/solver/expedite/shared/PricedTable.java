package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Prices;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.internal.StateGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * One order's least cost to come if it had to pay for shared capacity, for each period ahead and each state that it can
 * be in by then. The present period has no price: it is allocated.
 */
public final class PricedTable {
    final OrderPosition order;
    private final OrderGraph graph;
    final Prices prices;

    /** By period from 1 on, and by state. */
    private final double[][] values;

    /** By period: the highest state that is possible then. */
    private final int[] highest;

    PricedTable(OrderPosition order, Prices prices) {
        this.order = order;
        this.prices = prices;
        graph = order.problem.graph;
        values = new double[order.horizon + 1][];
        highest = new int[order.horizon + 1];
        highest[0] = order.state;
        for (int period = 1; period <= order.horizon; period++) {
            highest[period] = Math.min(graph.finished - 1, graph.reach[highest[period - 1]]);
        }
        values[order.horizon] = order.lastValues();
        BestSteps byBundle = new BestSteps();
        for (int period = order.horizon - 1; period > 0; period--) {
            double[] charges = graph.charges(prices, period, 0);
            values[period] = new double[graph.finished + 1];
            values[period][graph.finished] = order.endValue(period - 1);
            for (int state = order.state; state <= highest[period]; state++) {
                values[period][state] = byBundle.of(period, state).least(charges);
            }
        }
    }

    /** For one state and period: the best step that takes each bundle of capacity, and its cost before any charge. */
    final class BestSteps {
        final double[] costs = new double[graph.bundles.size()];
        final StateGraph.Step[] steps = new StateGraph.Step[costs.length];

        /** Fills it for a period and a state. */
        BestSteps of(int period, int state) {
            Arrays.fill(costs, Double.POSITIVE_INFINITY);
            for (StateGraph.Step step : graph.states.steps[state]) {
                double cost = cost(period, step);
                int bundle = graph.bundleOf[step.plan];
                if (cost < costs[bundle]) {
                    costs[bundle] = cost;
                    steps[bundle] = step;
                }
            }
            return this;
        }

        /** The best bundle, given a charge for each. */
        int best(double[] charges) {
            int best = 0;
            for (int bundle = 1; bundle < costs.length; bundle++) {
                best = costs[bundle] + charges[bundle] < (costs[best] + charges[best]) * (1 - 1e-11) ? bundle : best;
            }
            return best;
        }

        double least(double[] charges) {
            int best = best(charges);
            return costs[best] + charges[best];
        }
    }

    /** The cost to come of a step in a period before the horizon, without any charge for that period. */
    double cost(int period, StateGraph.Step step) {
        return order.periodCost(period) + order.problem.costs[step.plan] + step.expected(values[period + 1]);
    }

    /** The highest state that is possible in a period. */
    int highest(int period) {
        return highest[period];
    }

    /** The least cost to come if the present period is charged for too. */
    double value() {
        return new BestSteps().of(0, order.state).least(graph.charges(prices, 0, 0));
    }

    public ExpediteModel model() {
        return order.problem.model;
    }

    /** The present period's step for a plan that the order can take. */
    StateGraph.Step stepOf(int[] plan) {
        return Arrays.stream(graph.states.steps[order.state])
                .filter(step -> Arrays.equals(graph.states.plans.get(step.plan), plan))
                .findFirst()
                .orElseThrow();
    }

    /** The best of those plans that are made of allowed options. */
    public Optional<ExpeditePolicy.Choice> best(ExpeditePolicy.Allowed allowed) {
        return choices(allowed).stream().findFirst();
    }

    /** The present period's plans that are made of allowed options, best first. */
    public List<ExpeditePolicy.Choice> choices(ExpeditePolicy.Allowed allowed) {
        List<ExpeditePolicy.Choice> choices = new ArrayList<>();
        for (StateGraph.Step step : graph.states.steps[order.state]) {
            int[] plan = graph.states.plans.get(step.plan);
            if (Double.isFinite(order.problem.costs[step.plan]) && allowed.allOf(plan)) {
                choices.add(new ExpeditePolicy.Choice(plan.clone(), cost(0, step)));
            }
        }
        choices.sort(Comparator.comparingDouble(choice -> (float) choice.expectedCost()));
        return choices;
    }
}
