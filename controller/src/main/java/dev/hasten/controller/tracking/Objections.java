package dev.hasten.controller.tracking;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Model;
import org.jspecify.annotations.Nullable;

/** Why an event makes no sense under a model, for the causes that kinds have in common. Each gives null if it does. */
public final class Objections {
    private Objections() {}

    /** For a model that follows each order by itself. */
    public static @Nullable String toPool(Model model, Event event) {
        return event.pool() == null
                ? null
                : "The model " + Spelling.quote(model.name()) + " follows each order by itself. Leave `pool` out.";
    }

    /** For a model whose orders go through its network, and whose activities have no efforts to choose from. */
    public static @Nullable String toPlainNetwork(Model model, Event event) {
        return event.effort() == null
                ? toNetwork(model, event)
                : "The model " + Spelling.quote(model.name()) + " has no efforts. Send `started` or `completed`.";
    }

    /** For such a model, whose orders go through its network of activities. */
    public static @Nullable String toNetwork(Model model, Event event) {
        if (event.type() == EventType.OBSERVED) {
            return "The model " + Spelling.quote(model.name())
                    + " has no named states. Send `progress` or `completed` for an activity.";
        }
        String id = event.activity();
        if (id != null && model.network().indexOf(id) < 0) {
            return Spelling.quote(id) + " is not an activity of " + Spelling.quote(model.name()) + "."
                    + Spelling.suggest(id, model.network().ids());
        }
        return toPool(model, event);
    }
}
