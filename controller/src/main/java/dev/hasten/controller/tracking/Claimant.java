package dev.hasten.controller.tracking;

import dev.hasten.schemas.Use;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What an order that shares capacity must be able to tell its pool. An {@link Observation} supplies this. */
public interface Claimant {
    /** Whether any of the order's remaining work could take shared capacity. */
    boolean mayNeed();

    /** The open activities that could take shared capacity now. */
    Set<String> contested();

    /** The shared units that an action takes. */
    Map<String, Integer> unitsOf(String activity, String action);

    /**
     * The capacity that the order has whatever the pool says: for upgrades that were just bought, and for efforts that
     * were reported although they are not in the plan.
     */
    List<Use> taken(Map<String, String> plan, boolean shadow);

    /** When the next bought upgrade gives its units back, or {@link Fact#FOREVER}. */
    long nextRelease();

    /** Whether an activity's upgrade counts as bought. */
    boolean isBought(String activity);

    /**
     * The ways in which the order could use shared capacity in this period, while it keeps some actions. Each is costed
     * as if the order had all the capacity from the next period on.
     */
    List<CapacityChoice> choices(Map<String, String> kept);

    /** The order's remaining work, for {@link Rationing}. Empty if the order is too large to be valued at prices. */
    PackedBytes position();
}
