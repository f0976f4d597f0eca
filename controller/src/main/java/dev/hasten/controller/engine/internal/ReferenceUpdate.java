package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Event;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Handles references during one call of the engine. If the entry is a reference, this passes its events on to the
 * linked orders. If the entry is an order, this keeps it linked to its references.
 */
final class ReferenceUpdate {
    private final String key;
    private final List<Event> passedOn = new ArrayList<>();
    private Links links;
    private Set<String> linked;

    /**
     * Starts from an entry's saved links. {@code linked} are the references to which the entry, as an order, is linked.
     */
    ReferenceUpdate(String key, Links links, Set<String> linked) {
        this.key = key;
        this.links = links;
        this.linked = linked;
    }

    Links links() {
        return links;
    }

    List<Event> passedOn() {
        return passedOn;
    }

    /** Passes a new fact on to the orders that this reference stands for. */
    void passOn(Fact fact) {
        passedOn.addAll(links.passOn(fact));
    }

    /** Links the order to exactly these references from a time on, and ends its other links. */
    void linkTo(Set<String> references, long time) {
        passedOn.addAll(Links.changes(key, linked, references, time));
        linked = references;
    }

    /**
     * Starts or ends an order's link, and passes on the events that the order has missed.
     *
     * @param forgetBy journeys that had ended by then are forgotten
     * @return the reference's ledger from now on, or null if the reference would stand for too many orders
     */
    @Nullable
    Ledger take(Event linkEvent, Ledger ledger, long forgetBy) {
        Links next = links.since(forgetBy).with(linkEvent);
        if (next.all().size() > Links.MOST) {
            return null;
        }
        Links before = links.from(linkEvent);
        Links after = next.from(linkEvent);
        links = next;
        Set<String> reaching = new HashSet<>();
        Set<String> ofOldJourneys = new HashSet<>();
        long closed = next.closed(forgetBy);
        for (Fact fact : ledger.facts()) {
            if (after.reaches(fact) && !before.reaches(fact)) {
                passedOn.addAll(after.passOn(fact));
                reaching.add(fact.event().id());
            }
            if (fact.time() <= closed && ledger.read().opening() == null) {
                ofOldJourneys.add(fact.event().id());
            }
        }
        Ledger settled = ledger.waitingOnly(wait -> !reaching.contains(wait.id()));
        settled.waiting().forEach(wait -> ofOldJourneys.remove(wait.id()));
        return ofOldJourneys.isEmpty() ? settled : settled.without(ofOldJourneys);
    }

    /** Drops all links when the entry has expired. */
    void forget() {
        links = Links.NONE;
    }
}
