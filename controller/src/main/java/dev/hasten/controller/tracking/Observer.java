package dev.hasten.controller.tracking;

import dev.hasten.schemas.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a kind of model that the engine uses: it maps facts to a state, and a state to a plan. */
public interface Observer {
    /** Why an event makes no sense under this policy's model, with the remedy; null if it does. */
    @Nullable
    String objection(Event event);

    /** Like {@link #objection(Event)}, with what is already known of the order, such as its type. */
    default @Nullable String objection(Event event, Facts order) {
        return objection(event);
    }

    /**
     * The state of an opened order.
     *
     * @param commands those taken to have been obeyed, oldest first
     * @param now in epoch milliseconds, no earlier than any fact
     */
    Observation observe(Facts facts, List<SentCommand> commands, long now);

    /** The state of an opened order that may use only part of a shared capacity. */
    default Observation observe(Facts facts, List<SentCommand> commands, long now, Allowance allowance) {
        return observe(facts, commands, now);
    }

    /** How this kind's orders are weighed against each other. Null if they cannot share capacity. */
    default @Nullable Rationing rationing() {
        return null;
    }
}
