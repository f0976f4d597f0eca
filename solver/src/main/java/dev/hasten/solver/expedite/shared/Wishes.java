package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Allocation;
import dev.hasten.solver.capacity.Bid;
import dev.hasten.solver.capacity.Supply;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A simulated order's plans for one period, as bids against the one that takes no capacity. */
final class Wishes {
    final List<Bid> bids = new ArrayList<>();

    private final List<ExpeditePolicy.Choice> plans;

    /**
     * Takes the best plan for each request, the empty one first.
     *
     * @param sticky whether going on with the last period's request has an edge
     */
    Wishes(RunningOrder order, List<ExpeditePolicy.Choice> plans, Supply supply, boolean sticky) {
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

    static List<List<Bid>> bids(List<Wishes> orders) {
        return orders.stream().map(order -> order.bids).toList();
    }

    /** Each order's plan under an allocation of their bids. */
    static List<int[]> granted(List<Wishes> orders, Allocation allocation) {
        return IntStream.range(0, orders.size())
                .mapToObj(order -> orders.get(order).plan(allocation.chosen(order)))
                .toList();
    }
}
