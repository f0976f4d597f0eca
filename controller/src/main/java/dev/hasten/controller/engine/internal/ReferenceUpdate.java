package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Event;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The part of one call of the engine that is about references: the name's own links, and those of an order to its
 * references.
 */
final class ReferenceUpdate {
    private final String key;
    private final List<Event> passedOn = new ArrayList<>();
    private Links links;
    private Set<String> told;

    /** Takes up a name; {@code told} are the references that know of it. */
    ReferenceUpdate(String key, Links links, Set<String> told) {
        this.key = key;
        this.links = links;
        this.told = told;
    }

    Links links() {
        return links;
    }

    List<Event> passedOn() {
        return passedOn;
    }

    /** Passes a new fact on to the orders that the name stands for. */
    void passOn(Fact fact) {
        passedOn.addAll(links.passOn(fact));
    }

    /** Sees to it that just these references are linked to the order, from a time on. */
    void linkTo(Set<String> references, long time) {
        passedOn.addAll(Links.changes(key, told, references, time));
        told = references;
    }

    /**
     * Takes an order's word, and passes on what that order has missed. Returns the name's events from then on.
     *
     * @param forgetBy journeys that had ended by then are forgotten
     * @return null if the name would stand for too many orders
     */
    @Nullable
    Ledger take(Event word, Ledger ledger, long forgetBy) {
        Links next = links.since(forgetBy).with(word);
        if (next.all().size() > Links.MOST) {
            return null;
        }
        Links before = links.from(word);
        Links after = next.from(word);
        links = next;
        Set<String> reaching = new HashSet<>();
        Set<String> spent = new HashSet<>();
        long closed = next.closed(forgetBy);
        for (Fact fact : ledger.facts()) {
            if (after.reaches(fact) && !before.reaches(fact)) {
                passedOn.addAll(after.passOn(fact));
                reaching.add(fact.event().id());
            }
            if (fact.time() <= closed && ledger.read().opening() == null) {
                spent.add(fact.event().id());
            }
        }
        Ledger settled = ledger.waitingOnly(wait -> !reaching.contains(wait.id()));
        settled.waiting().forEach(wait -> spent.remove(wait.id()));
        return spent.isEmpty() ? settled : settled.without(spent);
    }

    /** The name has expired. */
    void forget() {
        links = Links.NONE;
    }
}
