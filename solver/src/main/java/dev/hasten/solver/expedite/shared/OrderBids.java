package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Allocation;
import dev.hasten.solver.capacity.Bid;
import dev.hasten.solver.capacity.Supply;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A simulated order's bids for one period. Each bid is a plan, with its gain over the plan that takes no capacity. */
final class OrderBids {
    final List<Bid> bids = new ArrayList<>();

    private final List<ExpeditePolicy.Choice> plans;

    /**
     * Takes the best plan for each request, with the empty request first.
     *
     * @param sticky whether to favour going on with the last period's request
     */
    OrderBids(RunningOrder order, List<ExpeditePolicy.Choice> plans, Supply supply, boolean sticky) {
        this.plans = plans;
        double without = plans.get(0).expectedCost();
        for (ExpeditePolicy.Choice choice : plans.subList(1, plans.size())) {
            Bid bid =
                    new Bid(supply.numbered(order.model.uses(choice.plan())), Bid.gain(without, choice.expectedCost()));
            bids.add(sticky && order.continues(choice.plan()) ? bid.incumbent() : bid);
        }
    }

    /** The plan for a bid, or for {@link Allocation#NONE}. */
    int[] plan(int bid) {
        return plans.get(bid + 1).plan();
    }

    static List<List<Bid>> bids(List<OrderBids> orders) {
        return orders.stream().map(order -> order.bids).toList();
    }

    /** Each order's plan under an allocation of their bids. */
    static List<int[]> granted(List<OrderBids> orders, Allocation allocation) {
        return IntStream.range(0, orders.size())
                .mapToObj(order -> orders.get(order).plan(allocation.chosen(order)))
                .toList();
    }
}
