package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.Mean;
import dev.hasten.solver.capacity.Prices;
import dev.hasten.solver.capacity.Supply;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Prices at which the orders, each on its own, want about the capacity that there is.
 *
 * <p>This is the Lagrangian relaxation of a weakly coupled decision process, as in Adelman and Mersereau, "Relaxations
 * of Weakly Coupled Stochastic Dynamic Programs". For any prices from zero up, the sum of the orders' priced values,
 * less the worth of all capacity at those prices, is a lower bound on the cost of any policy. The prices climb that
 * bound by its subgradient, which is the expected demand less the supply. In a large pool each round asks a different
 * share of the orders.
 */
final class Relaxation {
    /**
     * The share of its last move that a price keeps. Demand shifts back and forth between neighbouring periods, and
     * this damps that.
     */
    private static final double MOMENTUM = 0.75;

    /** A step is a share of the price plus this much of a typical gain, so that a price can leave zero. */
    private static final double FOOTHOLD = 0.3;

    private static final long WORK_PER_ROUND = 400_000;
    private static final int LEAST_SHARE = 8;

    private final List<OrderPosition> orders;
    private final Supply supply;
    private final int capacities;

    /** Whether a single order could ask for more than there is. */
    private final boolean tooSmall;

    /** By period and capacity. */
    private final double[][] prices;

    private final double[][] speeds;

    private final double[] scales;

    /** The number of equal shares in which the orders are asked. */
    private final int shares;

    /** Prices found from nothing, as closely as a review needs them. */
    static Relaxation of(List<OrderPosition> orders, Supply supply) {
        return new Relaxation(orders, supply, Prices.FREE, WORK_PER_ROUND).climb(50, 1, 0.04);
    }

    /** Prices found from those that were right a little while ago, which is quicker than from nothing. */
    static Relaxation from(Prices start, List<OrderPosition> orders, Supply supply) {
        return new Relaxation(orders, supply, start, WORK_PER_ROUND).climb(12, 0.5, 0.08);
    }

    /** Prices found with far more care, for a tight bound. */
    static Relaxation closely(List<OrderPosition> orders, Supply supply) {
        return new Relaxation(orders, supply, Prices.FREE, 10 * WORK_PER_ROUND).climb(200, 1, 0.01);
    }

    private Relaxation(List<OrderPosition> orders, Supply supply, Prices start, long workPerRound) {
        this.orders = orders;
        this.supply = supply;
        capacities = supply.names().size();
        tooSmall = !orders.stream()
                .map(order -> order.problem.graph)
                .distinct()
                .flatMap(graph -> Arrays.stream(graph.units(supply)))
                .allMatch(supply::alwaysHas);
        prices = new double
                [orders.stream().mapToInt(order -> order.horizon).max().orElse(0)][capacities];
        for (int period = 0; period < Math.min(prices.length, start.periods()); period++) {
            for (int capacity = 0; capacity < capacities; capacity++) {
                prices[period][capacity] = start.of(supply.names().get(capacity), period, 0);
            }
        }
        long work = orders.stream().mapToLong(OrderPosition::work).sum();
        shares = (int) Math.max(1, Math.min(orders.size() / LEAST_SHARE, 1 + work / workPerRound));
        scales = scales();
        speeds = new double[prices.length][capacities];
    }

    /** By capacity: about what a unit gains, in the states where it gains anything. */
    private double[] scales() {
        Mean[] gains = Stream.generate(Mean::new).limit(capacities).toArray(Mean[]::new);
        for (int number = 0; number < orders.size(); number += Math.max(shares, orders.size() / 30)) {
            OrderPosition order = orders.get(number);
            PricedTable table = order.at(Prices.FREE);
            PricedTable.BestSteps byBundle = table.new BestSteps();
            int[][] units = order.problem.graph.units(supply);
            for (int period = 0; period < order.horizon; period++) {
                for (int state = order.state; state <= table.highest(period); state++) {
                    addGains(byBundle.of(period, state), units, gains);
                }
            }
        }
        return Arrays.stream(gains).mapToDouble(Mean::value).toArray();
    }

    /** Counts what each bundle gains for each of its units, under every capacity that the bundle takes. */
    private void addGains(PricedTable.BestSteps byBundle, int[][] units, Mean[] gains) {
        for (int bundle = 1; bundle < units.length; bundle++) {
            double gain = byBundle.costs[0] - byBundle.costs[bundle];
            if (gain > 0 && Double.isFinite(gain)) {
                for (int capacity = 0; capacity < capacities; capacity++) {
                    if (units[bundle][capacity] > 0) {
                        gains[capacity].add(gain / Arrays.stream(units[bundle]).sum());
                    }
                }
            }
        }
    }

    /** Moves the prices for so many rounds, by steps that shrink from a share of the price to a small one. */
    private Relaxation climb(int rounds, double firstStep, double lastStep) {
        for (int round = 0; round < rounds; round++) {
            double step = firstStep * StrictMath.pow(lastStep / firstStep, round / Math.max(1.0, rounds - 1));
            if (!move(demand(round % shares), step) && shares == 1) {
                break;
            }
        }
        return this;
    }

    /** By period and capacity: the expected units that all orders want, judged by one share of them. */
    private double[][] demand(int share) {
        Prices now = prices();
        double[][] demand = new double[prices.length][capacities];
        int asked = (orders.size() - share + shares - 1) / shares;
        double weight = (double) orders.size() / asked;
        for (int number = share; number < orders.size(); number += shares) {
            OrderPosition order = orders.get(number);
            double[][] taken = new PricedForecast(order.at(now), null, now, 0).taken;
            int[][] units = order.problem.graph.units(supply);
            for (int period = 0; period < taken.length; period++) {
                for (int bundle = 1; bundle < units.length; bundle++) {
                    for (int capacity = 0; capacity < capacities; capacity++) {
                        demand[period][capacity] += weight * taken[period][bundle] * units[bundle][capacity];
                    }
                }
            }
        }
        return demand;
    }

    /** Moves each price by its excess demand, and returns whether any price has changed. */
    private boolean move(double[][] demand, double step) {
        boolean moved = false;
        for (int period = 0; period < prices.length; period++) {
            for (int capacity = 0; capacity < capacities; capacity++) {
                double before = prices[period][capacity];
                int units = supply.at(period)[capacity];
                double excess = Math.min(1, (demand[period][capacity] - units) / Math.max(1, units));
                double kept = before == 0 ? 0 : MOMENTUM * speeds[period][capacity];
                double speed = kept + (1 - MOMENTUM) * excess;
                speeds[period][capacity] = speed;
                double after = Math.max(0, before + step * speed * (before + FOOTHOLD * scales[capacity]));
                prices[period][capacity] = after;
                moved |= prices[period][capacity] != before;
            }
        }
        return moved;
    }

    Prices prices() {
        return Prices.certain(supply.names(), prices, tooSmall ? supply : null);
    }

    /** The lower bound at the present prices. */
    double bound() {
        Prices now = prices();
        double bound =
                orders.stream().mapToDouble(order -> order.at(now).value()).sum();
        for (int period = 0; period < now.periods(); period++) {
            for (int capacity = 0; capacity < capacities; capacity++) {
                bound -= now.of(supply.names().get(capacity), period, 0) * supply.at(period)[capacity];
            }
        }
        return bound;
    }
}
