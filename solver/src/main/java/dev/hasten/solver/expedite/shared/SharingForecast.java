package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.EndRange;
import dev.hasten.solver.Ending;
import dev.hasten.solver.capacity.Prices;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * What lies ahead of an order that takes a plan now, and afterwards gets capacity only where it beats the others'
 * prices.
 */
final class SharingForecast {
    private final OrderPosition order;

    /**
     * Means over all cases of the prices: the chance of ending in each period, the chance of being in each state at the
     * horizon, and the cost until the horizon.
     */
    private final double[] ends;

    private final double[] chances;
    private double spent;

    SharingForecast(OrderPosition order) {
        this.order = order;
        ends = new double[order.horizon];
        chances = new double[order.problem.graph.finished];
    }

    /**
     * Adds the case that the order takes a plan now and then follows a table. The chances of all cases must add up to
     * 1.
     */
    void add(PricedTable table, int[] plan, Prices toBeat, double chance) {
        double weight = chance / toBeat.cases();
        for (int each = 0; each < toBeat.cases() && chance > 0; each++) {
            PricedForecast forecast = new PricedForecast(table, table.stepOf(plan), toBeat, each);
            Arrays.setAll(ends, period -> ends[period] + weight * forecast.ends[period]);
            Arrays.setAll(chances, state -> chances[state] + weight * forecast.chances[state]);
            spent += weight * forecast.cost;
        }
    }

    /** The cost still to come. The prices are no part of it. */
    double cost() {
        return Math.max(
                0,
                spent
                        + stragglers(
                                state -> order.aloneFrom(state, order.horizon).expectedCost()));
    }

    /** The mean of a figure over the states of an order that is still open at its horizon, times the chance of that. */
    private double stragglers(IntToDoubleFunction figure) {
        double sum = 0;
        for (int state = order.state; state < order.problem.graph.finished; state++) {
            sum += chances[state] > 0 ? chances[state] * figure.applyAsDouble(state) : 0;
        }
        return sum;
    }

    /** The chance that it takes more than so many periods. */
    double lateChance(int periodsLeft) {
        if (periodsLeft > order.horizon) {
            return stragglers(state -> endingFrom(state, periodsLeft).lateChance());
        }
        return Math.min(
                1, Arrays.stream(ends, Math.max(0, periodsLeft), order.horizon).sum() + stragglers(state -> 1));
    }

    private Ending endingFrom(int state, int periodsLeft) {
        return order.problem.alone.ending(order.problem.graph.states.positions[state], periodsLeft - order.horizon);
    }

    /** When it ends. */
    EndRange range() {
        return new EndRange(periodsFor(0.1), periodsFor(0.5), periodsFor(0.9));
    }

    private double periodsFor(double chance) {
        double ended = 0;
        for (int period = 0; period < order.horizon; period++) {
            ended += ends[period];
            if (ended >= chance - EndRange.ROUNDING) {
                return period + 1;
            }
        }
        return order.horizon
                + Math.ceil(stragglers(state ->
                                endingFrom(state, order.periodsLeft).advised().p50())
                        / (1 - ended));
    }
}
