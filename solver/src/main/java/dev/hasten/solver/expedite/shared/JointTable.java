package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Supply;
import dev.hasten.solver.expedite.internal.StateGraph;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The least cost of a few orders together, over their joint states. A value is worked out when it is first needed.
 * After the longest of the orders' horizons each is valued as if it were alone.
 */
final class JointTable {
    private static final double MOST_STATES = 300_000;
    private static final double MOST_WORK = 1.5e8;

    private final List<OrderPosition> orders;
    private final Supply supply;
    private final int horizon;

    /** By order and bundle. */
    private final int[][][] units;

    /** A joint state is a number with a digit for each order: its state, counted from its first. */
    private final int[] strides;

    /** By period and joint state; NaN until it is known. */
    private final double[] @Nullable [] values;

    /** Starts from the orders as they stand in period 0. */
    JointTable(List<OrderPosition> orders, Supply supply) {
        this.orders = orders;
        this.supply = supply;
        horizon = orders.stream().mapToInt(order -> order.horizon).max().orElse(0);
        units = orders.stream().map(order -> order.problem.graph.units(supply)).toArray(int[][][]::new);
        strides = new int[orders.size() + 1];
        strides[0] = 1;
        for (int order = 0; order < orders.size(); order++) {
            strides[order + 1] = strides[order] * digits(orders.get(order));
        }
        values = new double[horizon + 1][];
    }

    private static int digits(OrderPosition order) {
        return order.problem.graph.finished + 1 - order.state;
    }

    /** Whether the table of some orders is small, and quick to fill from where they are {@code now}. */
    static boolean isSmall(List<OrderPosition> orders, List<OrderPosition> now) {
        double states = 1;
        double work = now.stream().mapToInt(order -> order.horizon).max().orElse(0);
        for (int order = 0; order < orders.size() && states <= MOST_STATES; order++) {
            states *= digits(orders.get(order));
            work *= 1 + now.get(order).problem.graph.outcomes[now.get(order).state];
        }
        return states <= MOST_STATES && work <= MOST_WORK;
    }

    /** The periods that it looks ahead. */
    int horizon() {
        return horizon;
    }

    /** The least cost from the start. */
    double value() {
        return value(0, 0);
    }

    /** The cost to come if each order takes a step in a period before the horizon. A finished order has none. */
    double cost(int period, StateGraph.@Nullable Step[] steps) {
        double cost = 0;
        for (int number = 0; number < steps.length; number++) {
            StateGraph.Step step = steps[number];
            if (step != null) {
                OrderPosition order = orders.get(number);
                cost += order.periodCost(period) + order.problem.costs[step.plan];
                for (int i = 0; i < step.next.length; i++) {
                    cost += step.next[i] == order.problem.graph.finished ? step.chances[i] * order.endValue(period) : 0;
                }
            }
        }
        return cost + expected(period + 1, steps, steps.length - 1, 0);
    }

    private double expected(int period, StateGraph.@Nullable Step[] steps, int order, int joint) {
        if (order < 0) {
            double[] layer = values[period];
            return layer != null && !Double.isNaN(layer[joint]) ? layer[joint] : value(period, joint);
        }
        StateGraph.Step step = steps[order];
        if (step == null) {
            return expected(period, steps, order - 1, joint + strides[order + 1] - strides[order]);
        }
        int first = orders.get(order).state;
        double sum = 0;
        for (int i = 0; i < step.next.length; i++) {
            sum += step.chances[i]
                    * expected(period, steps, order - 1, joint + (step.next[i] - first) * strides[order]);
        }
        return sum;
    }

    private double value(int period, int joint) {
        double[] layer = values[period];
        if (layer == null) {
            layer = new double[strides[orders.size()]];
            Arrays.fill(layer, 0, layer.length - 1, Double.NaN);
            values[period] = layer;
        }
        if (Double.isNaN(layer[joint])) {
            layer[joint] = period == horizon
                    ? alone(joint)
                    : least(
                            period,
                            joint,
                            new StateGraph.Step[orders.size()],
                            0,
                            supply.at(period).clone());
        }
        return layer[joint];
    }

    private int stateOf(int order, int joint) {
        return orders.get(order).state + joint % strides[order + 1] / strides[order];
    }

    private double alone(int joint) {
        double sum = 0;
        for (int order = 0; order < orders.size(); order++) {
            int state = stateOf(order, joint);
            sum += state == orders.get(order).problem.graph.finished
                    ? 0
                    : orders.get(order).aloneFrom(state, horizon).expectedCost();
        }
        return sum;
    }

    /** The least cost over the steps of the orders from one on, given those before it and the room that they leave. */
    private double least(int period, int joint, StateGraph.@Nullable Step[] steps, int order, int[] room) {
        if (order == steps.length) {
            return cost(period, steps);
        }
        OrderProblem problem = orders.get(order).problem;
        int state = stateOf(order, joint);
        if (state == problem.graph.finished) {
            return least(period, joint, steps, order + 1, room);
        }
        double least = Double.POSITIVE_INFINITY;
        for (StateGraph.Step step : problem.graph.states.steps[state]) {
            int[] taken = units[order][problem.graph.bundleOf[step.plan]];
            boolean fits = Double.isFinite(problem.costs[step.plan]);
            for (int capacity = 0; capacity < room.length; capacity++) {
                room[capacity] -= taken[capacity];
                fits &= room[capacity] >= 0;
            }
            steps[order] = step;
            least = fits ? Math.min(least, least(period, joint, steps, order + 1, room)) : least;
            for (int capacity = 0; capacity < room.length; capacity++) {
                room[capacity] += taken[capacity];
            }
        }
        return least;
    }
}
