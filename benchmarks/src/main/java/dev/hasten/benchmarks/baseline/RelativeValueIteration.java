package dev.hasten.benchmarks.baseline;

import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Plain relative value iteration for a portfolio without interruptions: the uniformised decision process is stored as a
 * sparse matrix with a row for each state and action, and every pass goes over all of it. It shares no code with the
 * solver.
 */
public final class RelativeValueIteration {
    private final PortfolioModel model;
    private final double uniformRate;
    private final int[] firstRows;
    private final int[] firstEntries;
    private final int[] columns;
    private final double[] chances;
    private final double[] costs;

    private final Map<List<Order>, Integer> numbers = new HashMap<>();
    private final List<List<Order>> states = new ArrayList<>();
    private final Map<Order, Order> shared = new HashMap<>();

    private record Order(int type, long finished, long running) {}

    /** Builds the matrix. */
    public RelativeValueIteration(PortfolioModel model) {
        this.model = model;
        uniformRate = model.types().stream()
                        .mapToDouble(type -> type.terms().arrivalRate())
                        .sum()
                + IntStream.range(0, model.resources().size())
                        .mapToDouble(resource -> model.units(resource)
                                * model.types().stream()
                                        .flatMap(type -> type.activities().stream())
                                        .filter(operation -> operation.resource() == resource)
                                        .mapToDouble(operation -> 1 / operation.mean())
                                        .max()
                                        .orElse(0))
                        .sum();
        IntStream.Builder rows = IntStream.builder().add(0);
        IntStream.Builder entries = IntStream.builder().add(0);
        IntStream.Builder targets = IntStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        DoubleStream.Builder rowCosts = DoubleStream.builder();
        for (int state = number(List.of()), rowCount = 0, entryCount = 0; state < states.size(); state++) {
            for (List<Order> decided : decisions(states.get(state))) {
                Map<Integer, Double> row = new TreeMap<>();
                rowCosts.add(fill(decided, row) / uniformRate);
                row.merge(
                        state,
                        uniformRate
                                - row.values().stream()
                                        .mapToDouble(rate -> rate)
                                        .sum(),
                        Double::sum);
                row.values().removeIf(rate -> rate < 1e-12);
                row.keySet().forEach(targets::add);
                row.values().forEach(rate -> weights.add(rate / uniformRate));
                entryCount += row.size();
                entries.add(entryCount);
                rowCount++;
            }
            rows.add(rowCount);
        }
        firstRows = rows.build().toArray();
        firstEntries = entries.build().toArray();
        columns = targets.build().toArray();
        chances = weights.build().toArray();
        costs = rowCosts.build().toArray();
        numbers.clear();
        states.clear();
    }

    private int number(List<Order> orders) {
        return numbers.computeIfAbsent(orders, added -> {
            states.add(orders);
            return states.size() - 1;
        });
    }

    /** The orders with one taken out, unless its place is -1, and one put in, unless it is done. */
    private List<Order> replaced(List<Order> orders, int place, Order order) {
        List<Order> changed = new ArrayList<>(orders);
        if (place >= 0) {
            changed.remove(place);
        }
        if (model.types().get(order.type()).unfinished(order.finished()) != 0) {
            changed.add(shared.computeIfAbsent(order, same -> order));
        }
        changed.sort(Comparator.comparingInt(Order::type)
                .thenComparingLong(Order::finished)
                .thenComparingLong(Order::running));
        return List.copyOf(changed);
    }

    /** Every way of starting work until no unit is idle while work waits for it. */
    private Set<List<Order>> decisions(List<Order> orders) {
        int[] busy = new int[model.resources().size()];
        orders.forEach(order -> bits(order.running())
                .forEach(activity -> busy[model.types().get(order.type()).resource(activity)]++));
        Set<List<Order>> decided = new LinkedHashSet<>();
        for (Order order : new LinkedHashSet<>(orders)) {
            OrderType type = model.types().get(order.type());
            bits(type.open(order.finished()) & ~order.running())
                    .filter(activity -> busy[type.resource(activity)] < model.units(type.resource(activity)))
                    .forEach(activity -> decided.addAll(decisions(replaced(
                            orders,
                            orders.indexOf(order),
                            new Order(order.type(), order.finished(), order.running() | (1L << activity))))));
        }
        return decided.isEmpty() ? Set.of(orders) : decided;
    }

    /** Adds the rates of what can happen next, and returns the cost a period. */
    private double fill(List<Order> orders, Map<Integer, Double> row) {
        double cost = 0;
        boolean full = orders.size() == model.regime().maxOrders();
        for (int type = 0; type < model.types().size(); type++) {
            OrderType.Terms terms = model.types().get(type).terms();
            cost += full ? terms.arrivalRate() * terms.payoff() : 0;
            if (!full) {
                row.merge(number(replaced(orders, -1, new Order(type, 0, 0))), terms.arrivalRate(), Double::sum);
            }
        }
        for (Order order : orders) {
            OrderType type = model.types().get(order.type());
            cost += type.terms().holding();
            bits(order.running())
                    .forEach(activity -> row.merge(
                            number(replaced(
                                    orders,
                                    orders.indexOf(order),
                                    new Order(
                                            order.type(),
                                            order.finished() | (1L << activity),
                                            order.running() & ~(1L << activity)))),
                            1 / type.mean(activity),
                            Double::sum));
        }
        return cost;
    }

    private static IntStream bits(long mask) {
        return BitSet.valueOf(new long[] {mask}).stream();
    }

    /** Iterates until the bounds on the cost a period are a relative 1e-7 apart, and returns their middle. */
    public double solve() {
        double[] values = new double[firstRows.length - 1];
        double[] next = new double[values.length];
        while (true) {
            double least = Double.POSITIVE_INFINITY;
            double most = Double.NEGATIVE_INFINITY;
            for (int state = 0; state < values.length; state++) {
                double best = Double.POSITIVE_INFINITY;
                for (int row = firstRows[state]; row < firstRows[state + 1]; row++) {
                    double sum = costs[row];
                    for (int entry = firstEntries[row]; entry < firstEntries[row + 1]; entry++) {
                        sum += chances[entry] * values[columns[entry]];
                    }
                    best = sum < best ? sum : best;
                }
                next[state] = best;
                least = best - values[state] < least ? best - values[state] : least;
                most = best - values[state] > most ? best - values[state] : most;
            }
            if (most - least <= 1e-7 * least) {
                return uniformRate * (least + most) / 2;
            }
            for (int state = 0; state < values.length; state++) {
                values[state] = next[state] - next[0];
            }
        }
    }
}
