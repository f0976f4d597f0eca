package dev.hasten.controller.tracking;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Model;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The reasons, shared by several kinds, why an event does not fit a model. Each method returns null if the event fits.
 */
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

    /** For a model that follows each order by itself through a network of activities. */
    public static @Nullable String toNetwork(Model model, Event event) {
        if (event.type() == EventType.OBSERVED) {
            return "The model " + Spelling.quote(model.name())
                    + " has no named states. Send `progress` or `completed` for an activity.";
        }
        String unknown = toActivity(
                event,
                model.name(),
                model.network().ids(),
                model.network().indexOf(requireNonNullElse(event.activity(), "")) >= 0);
        return unknown != null ? unknown : toPool(model, event);
    }

    /** Objects if the event names an activity that a model or an order type does not have. */
    public static @Nullable String toActivity(Event event, String owner, Collection<String> ids) {
        return toActivity(event, owner, ids, event.activity() != null && ids.contains(event.activity()));
    }

    private static @Nullable String toActivity(Event event, String owner, Collection<String> ids, boolean known) {
        String id = event.activity();
        return id == null || known
                ? null
                : Spelling.quote(id) + " is not an activity of " + Spelling.quote(owner) + "."
                        + Spelling.suggest(id, ids);
    }

    /** For a model whose orders compete, and are of these types. */
    public static @Nullable String inPool(Model model, Event event, Collection<String> types) {
        String name = Spelling.quote(model.name());
        String type = event.orderType();
        if (event.pool() == null) {
            return "The orders of " + name
                    + " compete with each other. Give every event a `pool`, such as the shop's name.";
        }
        if (event.type() == EventType.ESTIMATED) {
            return "The model " + name + " takes no estimates. Send `started` or `completed`.";
        }
        if (event.effort() != null || event.state() != null) {
            return "The model " + name + " has no efforts and no named states. Send `started` or `completed`.";
        }
        if (type == null && event.type() == EventType.OPENED) {
            return "`orderType` is missing." + Spelling.suggest("", types);
        }
        if (type != null && !types.contains(type)) {
            return Spelling.quote(type) + " is not an `orderType` of " + name + "." + Spelling.suggest(type, types);
        }
        return null;
    }
}
