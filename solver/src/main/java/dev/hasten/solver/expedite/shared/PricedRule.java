package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Allocation;
import dev.hasten.solver.capacity.Bid;
import dev.hasten.solver.capacity.Prices;
import dev.hasten.solver.capacity.Supply;
import dev.hasten.solver.expedite.internal.StateGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hasten's policy for a simulated pool, as a live pool has it when all orders are reviewed together: bids are valued at
 * each period's prices, and a few orders are settled by their joint table.
 */
final class PricedRule implements PoolRules.Rule {
    /**
     * Only a pool of at most so many orders gets joint tables. A larger one has too many different sets of orders that
     * could be the last ones open.
     */
    private static final int MOST_FOR_JOINT_TABLES = 7;

    private final Supply supply;
    private final List<OrderPosition> all;
    private final Prices first;
    private final boolean few;
    private final Map<List<Integer>, JointTable> joint = new HashMap<>();
    private Prices prices = Prices.FREE;

    PricedRule(List<BookedOrder> orders, Supply supply) {
        this.supply = supply;
        all = positions(orders);
        first = Relaxation.of(all, supply).prices();
        few = all.size() == orders.size() && all.size() <= MOST_FOR_JOINT_TABLES;
    }

    /** The positions of the orders that are small enough to be valued at prices. */
    static List<OrderPosition> positions(List<BookedOrder> orders) {
        return orders.stream()
                .flatMap(order -> Stream.ofNullable(order.problem())
                        .map(problem -> problem.at(order.state(), order.periodsLeft())))
                .toList();
    }

    @Override
    public List<int[]> plans(List<RunningOrder> open, int period) {
        List<@Nullable OrderPosition> positions = new ArrayList<>();
        open.forEach(order -> positions.add(order.position()));
        List<OrderPosition> priced =
                positions.stream().flatMap(Stream::ofNullable).toList();
        JointTable table = jointTable(open, priced, period);
        prices = period == 0 ? first : prices.after(1);
        if (period > 0 && table == null) {
            prices = Relaxation.from(prices, priced, supply.after(period)).prices();
        }
        List<PricedTable> tables = new ArrayList<>();
        List<OrderBids> orderBids = new ArrayList<>();
        for (int place = 0; place < open.size(); place++) {
            RunningOrder order = open.get(place);
            OrderPosition position = positions.get(place);
            if (position != null) {
                tables.add(position.at(prices));
            }
            orderBids.add(new OrderBids(
                    order,
                    position == null ? order.plansAlone() : order.plans(tables.get(tables.size() - 1)::best),
                    supply,
                    true));
        }
        List<List<Bid>> bids = OrderBids.bids(orderBids);
        if (table == null) {
            return OrderBids.granted(orderBids, new Allocation(bids, supply.at(period)));
        }
        return OrderBids.granted(orderBids, Allocation.jointly(bids, supply.at(period), chosen -> {
            StateGraph.Step[] steps = new StateGraph.Step[chosen.length];
            Arrays.setAll(
                    steps,
                    order -> tables.get(order).stepOf(orderBids.get(order).plan(chosen[order])));
            return table.cost(period, steps);
        }));
    }

    /**
     * The joint table of the open orders, or null if they have none. It starts from the orders' states in period 0, so
     * that every run can use it.
     */
    private @Nullable JointTable jointTable(List<RunningOrder> open, List<OrderPosition> now, int period) {
        List<OrderPosition> starts =
                few ? open.stream().map(order -> all.get(order.number)).toList() : List.of();
        if (!few || !JointTable.isSmall(starts, now)) {
            return null;
        }
        JointTable table = joint.computeIfAbsent(
                open.stream().map(order -> order.number).toList(), same -> new JointTable(starts, supply));
        return period < table.horizon() ? table : null;
    }
}
