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
    /** The units that its own model gives a pool; none if that shares nothing. */
    Map<String, Integer> capacity();

    /**
     * Looks at all of a pool's orders, by their {@linkplain Claimant#position positions}.
     *
     * @param together whether they all begin a period now
     */
    Appraisal appraise(List<Packed> positions, Supply supply, boolean together);

    /** One order's asks, costed with later capacity at what it is worth to the pool. */
    List<Ask> valued(Packed position, List<Ask> asks, Prices worth);

    /** Simulates the open orders of some pools to their ends. */
    PoolComparison compare(List<Book> pools, int runs, long seed, Progress progress);

    /** A pool's open orders, and the capacity that they share. */
    record Book(List<Observation> orders, Supply supply) {}

    /** What a look at a whole pool has found. Orders go by their place in it. */
    interface Appraisal {
        Competition competitionFor(int order);

        /** That of an order which comes later. */
        Competition competitionForAnother();

        /** As {@link Rationing#valued}. */
        List<Ask> valued(int order, List<Ask> asks);

        /** For a few orders, their least cost together given an ask of each; otherwise null. */
        @Nullable
        ToDoubleFunction<List<Ask>> jointCost();

        /** What the orders would save until they end, with one more unit of a capacity in every period. */
        double worthOfOneMore(int capacity);
    }
}
