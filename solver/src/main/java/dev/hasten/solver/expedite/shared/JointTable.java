package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Supply;
import dev.hasten.solver.expedite.internal.StateGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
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

    /** By order, period and state; null until they are needed. */
    private final List<@Nullable List<Candidate>> candidates;

    private final int mostDigits;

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
        mostDigits = orders.stream().mapToInt(JointTable::digits).max().orElse(0);
        candidates = new ArrayList<>(Collections.nCopies(orders.size() * horizon * mostDigits, null));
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
            layer[joint] = period == horizon ? alone(joint) : new Search(period, joint).least;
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

    /**
     * A step of one order, with its cost to come if the order had all the capacity afterwards. Sharing cannot cost
     * less.
     */
    private record Candidate(StateGraph.Step step, double alone) {}

    /** The steps that an order can take in a period and a state, the best for itself first. */
    private List<Candidate> candidates(int order, int period, int state) {
        OrderPosition position = orders.get(order);
        int place = (order * horizon + period) * mostDigits + state - position.state;
        List<Candidate> known = candidates.get(place);
        if (known == null) {
            known = Arrays.stream(position.problem.graph.states.steps[state])
                    .map(step -> new Candidate(step, position.aloneAfter(period, step)))
                    .filter(candidate -> Double.isFinite(candidate.alone))
                    .sorted(Comparator.comparingDouble(Candidate::alone))
                    .toList();
            candidates.set(place, known);
        }
        return known;
    }

    /**
     * Finds the best steps of one joint state, by branch and bound. It skips the steps that could not win even if each
     * order had all the capacity afterwards.
     */
    private final class Search {
        private final int period;
        private final List<List<Candidate>> choices = new ArrayList<>();
        private final StateGraph.@Nullable Step[] steps = new StateGraph.Step[orders.size()];
        private final int[] room;
        private double least = Double.POSITIVE_INFINITY;

        Search(int period, int joint) {
            this.period = period;
            room = supply.at(period).clone();
            double floor = 0;
            for (int order = 0; order < steps.length; order++) {
                int state = stateOf(order, joint);
                boolean finished = state == orders.get(order).problem.graph.finished;
                choices.add(finished ? List.of() : candidates(order, period, state));
                floor += finished ? 0 : choices.get(order).get(0).alone;
            }
            choose(0, floor);
        }

        /** Tries the steps of the orders from one on. No choice of them can cost less than {@code floor}. */
        private void choose(int order, double floor) {
            if (order == steps.length) {
                least = Math.min(least, cost(period, steps));
                return;
            }
            List<Candidate> own = choices.get(order);
            if (own.isEmpty()) {
                choose(order + 1, floor);
            }
            for (Candidate candidate : own) {
                double raised = floor + candidate.alone - own.get(0).alone;
                int[] taken = units[order][orders.get(order).problem.graph.bundleOf[candidate.step.plan]];
                if (raised >= least) {
                    return;
                }
                if (take(taken, 1)) {
                    steps[order] = candidate.step;
                    choose(order + 1, raised);
                }
                take(taken, -1);
            }
        }

        /** Takes units out of the room so many times, and returns whether they were there. */
        private boolean take(int[] taken, int times) {
            boolean fits = true;
            for (int capacity = 0; capacity < room.length; capacity++) {
                room[capacity] -= times * taken[capacity];
                fits &= room[capacity] >= 0;
            }
            return fits;
        }
    }
}
