package dev.hasten.solver.expedite.shared;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.capacity.Competition;
import dev.hasten.solver.capacity.Prices;
import dev.hasten.solver.capacity.Supply;
import dev.hasten.solver.expedite.internal.StateGraph;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reviews all of a pool's orders together. It finds the prices at which their bids are valued, and the competition that
 * each order can expect.
 */
public final class PoolReview {
    /** The orders that are sampled, over all futures of a pool; and the most futures. */
    private static final int SAMPLED_ORDERS = 1500;

    private static final int MOST_RUNS = 120;

    /** With more orders than this, luck evens out and the relaxation's prices will hold. */
    private static final int MOST_TO_SAMPLE = 500;

    /**
     * In a pool that is too large to sample, the prices are multiplied by each of these in turn. An order at the margin
     * then has an even chance of being served.
     */
    private static final double[] STRAY = {0.91, 0.97, 1.03, 1.09};

    /** With this many units, one more is a small change, and is worth the sum of its prices. */
    private static final int MANY_UNITS = 10;

    private final List<OrderPosition> orders;
    private final Supply supply;
    private final Prices prices;
    private final List<PricedTable> tables;
    private final @Nullable SampledPool futures;
    private final @Nullable JointTable joint;
    private final Competition forAnother;

    /** Whether an order was refused in any of the futures. */
    private final boolean crowded;

    /**
     * Reviews some orders.
     *
     * @param together whether these are all of the pool's orders, and all begin a period now. A {@link JointTable}
     *     needs that.
     */
    public PoolReview(List<OrderPosition> orders, Supply supply, boolean together) {
        this.orders = orders;
        this.supply = supply;
        prices = Relaxation.of(orders, supply).prices();
        tables = orders.stream().map(order -> order.at(prices)).toList();
        futures = orders.size() <= MOST_TO_SAMPLE && mayRunShort() ? new SampledPool(tables, supply, runs()) : null;
        crowded = futures != null && futures.isCrowded();
        joint = together && crowded && orders.size() > 1 && JointTable.isSmall(orders, orders)
                ? new JointTable(orders, supply)
                : null;
        Prices toBeat = crowded ? requireNonNull(futures).pricesForAnother() : prices.strayed(STRAY);
        forAnother = new Competition(prices, toBeat);
    }

    /** Whether there is ever less than all orders could take at once. */
    private boolean mayRunShort() {
        int[] most = new int[supply.names().size()];
        for (OrderPosition order : orders) {
            int[][] bundles = order.problem.graph.units(supply);
            Arrays.setAll(
                    most,
                    capacity -> most[capacity]
                            + Arrays.stream(bundles)
                                    .mapToInt(units -> units[capacity])
                                    .max()
                                    .orElse(0));
        }
        return !supply.alwaysHas(most);
    }

    private int runs() {
        return Math.min(MOST_RUNS, SAMPLED_ORDERS / Math.max(1, orders.size()));
    }

    /** An order's values at what the capacity is worth to the pool. */
    public PricedTable table(int order) {
        return tables.get(order);
    }

    /** What one of the orders is up against. */
    public Competition competitionFor(int order) {
        return crowded ? new Competition(prices, requireNonNull(futures).pricesFor(order)) : forAnother;
    }

    /** What an order that comes after this review is up against. */
    public Competition competitionForAnother() {
        return forAnother;
    }

    /** Whether the orders are so few that {@link #jointCost} is known. */
    public boolean isExact() {
        return joint != null;
    }

    /** The least cost of all orders if each takes a plan in the present period. */
    public double jointCost(List<int[]> plans) {
        StateGraph.Step[] steps = new StateGraph.Step[plans.size()];
        Arrays.setAll(steps, order -> tables.get(order).stepOf(plans.get(order)));
        return requireNonNull(joint).cost(0, steps);
    }

    /** What the orders would save, until they end, if there were one more unit of a capacity in every period. */
    public double worthOfOneMore(int capacity) {
        Supply more = supply.withOneMore(capacity);
        if (joint != null) {
            return Math.max(0, joint.value() - new JointTable(orders, more).value());
        }
        if (!crowded && prices.isFree()) {
            return 0;
        }
        if (prices.most() == null && supply.at(0)[capacity] >= MANY_UNITS) {
            return IntStream.range(0, prices.periods())
                    .mapToDouble(period -> prices.of(supply.names().get(capacity), period, 0))
                    .sum();
        }
        Relaxation eased = Relaxation.of(orders, more);
        if (futures == null) {
            return Math.max(0, Relaxation.of(orders, supply).bound() - eased.bound());
        }
        Prices lower = eased.prices();
        SampledPool others =
                new SampledPool(orders.stream().map(order -> order.at(lower)).toList(), more, runs());
        return Math.max(0, futures.costOfSharing() - others.costOfSharing());
    }
}
