package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Prices;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.internal.StateGraph;
import org.jspecify.annotations.Nullable;

/** An open order in a pool: its problem, the number of its state, and the periods until it is due. */
public final class OrderPosition {
    private static final long MOST_WORK = 1_000_000;

    final OrderProblem problem;
    final int state;
    final int periodsLeft;

    /**
     * The periods for which the order pays the prices of capacity. After that it is valued as if it had all the
     * capacity.
     */
    final int horizon;

    private double @Nullable [] lastValues;

    OrderPosition(OrderProblem problem, int state, int periodsLeft) {
        this.problem = problem;
        this.state = state;
        this.periodsLeft = periodsLeft;
        horizon = problem.graph.horizon[state];
    }

    /** Its values when capacity has some prices. */
    public PricedTable at(Prices prices) {
        return new PricedTable(this, prices);
    }

    /** Whether its tables are small enough to be worked out many times in a review. */
    public boolean isSmall() {
        return work() <= MOST_WORK;
    }

    /** The sums that one table takes. */
    long work() {
        return (long) horizon * problem.graph.outcomes[state];
    }

    /** The periods left so many periods from now. All numbers from zero down mean the same. */
    int leftAfter(int periods) {
        return Math.max(0, periodsLeft) - periods;
    }

    /** What it expects if it is alone from a state and a period on. */
    ExpeditePolicy.Forecast aloneFrom(int later, int period) {
        return problem.alone.forecast(problem.graph.states.positions[later], leftAfter(period));
    }

    /**
     * The cost to come at its horizon, by state. The finished order gets a period's waiting back, as its last period
     * has none.
     */
    synchronized double[] lastValues() {
        if (lastValues == null) {
            double[] values = new double[problem.graph.finished + 1];
            for (int later = state; later < problem.graph.finished; later++) {
                values[later] = aloneFrom(later, horizon).expectedCost();
            }
            values[problem.graph.finished] = endValue(horizon - 1);
            lastValues = values;
        }
        return lastValues;
    }

    /** What a step in some period and state costs beyond the best, if the order were alone from then on. */
    double regret(int period, int from, StateGraph.Step step) {
        return aloneAfter(period, step) - aloneFrom(from, period).expectedCost();
    }

    /** The cost to come of a step in a period, if the order is alone from then on. */
    double aloneAfter(int period, StateGraph.Step step) {
        double cost = periodCost(period) + problem.costs[step.plan];
        for (int i = 0; i < step.next.length; i++) {
            boolean ends = step.next[i] == problem.graph.finished;
            cost += step.chances[i]
                    * (ends
                            ? endValue(period)
                            : aloneFrom(step.next[i], period + 1).expectedCost());
        }
        return cost;
    }

    /** What it adds to the cost that the order ends in a period. */
    double endValue(int period) {
        Costs costs = problem.model.costs();
        return (leftAfter(period) > 0 ? 0 : costs.missed()) - costs.waiting();
    }

    /** What a period costs beside its plan. */
    double periodCost(int period) {
        Costs costs = problem.model.costs();
        return costs.waiting() + (leftAfter(period) > 0 ? 0 : costs.late());
    }
}
