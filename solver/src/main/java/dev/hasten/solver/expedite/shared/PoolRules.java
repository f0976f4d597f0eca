package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Allocation;
import dev.hasten.solver.capacity.Supply;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Ways to give each open order of a simulated pool its plan for a period, within the capacity. */
final class PoolRules {
    private PoolRules() {}

    /** One such way. */
    interface Rule {
        /** The plan of each order. A run starts with period 0. */
        List<int[]> plans(List<RunningOrder> open, int period);
    }

    /** The least sum of the values that the orders have if each has all the capacity from the next period on. */
    static Rule greatestGain(Supply supply) {
        return (open, period) -> {
            List<OrderBids> orderBids = open.stream()
                    .map(order -> new OrderBids(order, order.plansAlone(), supply, false))
                    .toList();
            return OrderBids.granted(orderBids, new Allocation(OrderBids.bids(orderBids), supply.at(period)));
        };
    }

    /** The earliest due is served first, with the plan that is best for it among those that still fit. */
    static Rule earliestDue(Supply supply) {
        return (open, period) -> {
            int[] room = supply.at(period).clone();
            int[][] plans = new int[open.size()][];
            List<Integer> byDue = IntStream.range(0, open.size())
                    .boxed()
                    .sorted(Comparator.comparingLong(place ->
                            open.get(place).start.hasDueDate() ? open.get(place).periodsLeft() : Long.MAX_VALUE))
                    .toList();
            for (int place : byDue) {
                OrderBids own = new OrderBids(open.get(place), open.get(place).plansAlone(), supply, false);
                Allocation alone = new Allocation(List.of(own.bids), room);
                plans[place] = own.plan(alone.chosen(0));
                room = alone.left();
            }
            return Arrays.asList(plans);
        };
    }
}
