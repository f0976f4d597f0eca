package dev.hasten.controller.tracking;

import dev.hasten.solver.Progress;
import dev.hasten.solver.capacity.Competition;
import dev.hasten.solver.capacity.PoolComparison;
import dev.hasten.solver.capacity.Prices;
import dev.hasten.solver.capacity.Supply;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The part of an {@link Observer} that weighs orders which share capacity against each other. They may be of several
 * models.
 */
public interface Rationing {
    /** The units that this model gives a pool. Empty if the model shares nothing. */
    Map<String, Integer> capacity();

    /**
     * Looks at all of a pool's orders, by their {@linkplain Claimant#position positions}.
     *
     * @param together whether they all begin a period now
     */
    Appraisal appraise(List<PackedBytes> positions, Supply supply, boolean together);

    /** One order's choices, costed as if the order had to pay for later capacity what that is worth to the pool. */
    List<CapacityChoice> valued(PackedBytes position, List<CapacityChoice> choices, Prices worth);

    /** Simulates the open orders of some pools to their ends. */
    PoolComparison compare(List<PoolOrders> pools, int runs, long seed, Progress progress);

    /** A pool's open orders, and the capacity that they share. */
    record PoolOrders(List<Observation> orders, Supply supply) {}

    /** The result of {@link #appraise}. Orders are numbered by their place in the list that it was given. */
    interface Appraisal {
        Competition competitionFor(int order);

        /** The competition for an order that was not in the list, such as one that opens later. */
        Competition competitionForAnother();

        /** As {@link Rationing#valued}. */
        List<CapacityChoice> valued(int order, List<CapacityChoice> choices);

        /** The least cost of all orders together, given one choice of each. Null unless the orders are few. */
        @Nullable
        ToDoubleFunction<List<CapacityChoice>> jointCost();

        /** What the orders would save until they end, with one more unit of a capacity in every period. */
        double worthOfOneMore(int capacity);
    }
}
