package dev.hasten.controller.tracking;

import dev.hasten.schemas.Use;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The part of an {@link Observation} by which an order deals with the pool whose capacity it shares. */
public interface Claimant {
    /** Whether anything that it has left to do could take shared capacity. */
    boolean mayNeed();

    /** The open activities that could take some now. */
    Set<String> contested();

    /** The shared units that an action takes. */
    Map<String, Integer> unitsOf(String activity, String action);

    /**
     * What it has whatever the pool says: upgrades that were just bought, and efforts that were reported against a
     * plan.
     */
    List<Use> taken(Map<String, String> plan, boolean shadow);

    /** When the next of those upgrades gives its units back; or {@link Fact#FOREVER}. */
    long nextRelease();

    /** Whether an activity's upgrade counts as bought. */
    boolean isBought(String activity);

    /** What it could do in this period while it keeps some actions, each costed as if it were alone afterwards. */
    List<Ask> asks(Map<String, String> kept);

    /** What is left of it, for {@link Rationing}; empty if that is too large to be valued at prices. */
    Packed position();
}
