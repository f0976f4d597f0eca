package dev.hasten.schemas;

import java.util.List;

/**
 * One of the capacities that a pool's orders share.
 *
 * @param units how many there are in this period
 * @param inUse more than that only if people report using more
 * @param waitingOrders how many would use it now, and do not get it
 * @param holders who has it, the greatest saving first; in a large pool only some of them, as for {@code waiting}
 * @param oneMoreSaves what the open orders would save until they end, with one more unit in every period
 */
public record Capacity(
        String name,
        int units,
        int inUse,
        int waitingOrders,
        List<Use> holders,
        List<Use> waiting,
        double oneMoreSaves) {}
