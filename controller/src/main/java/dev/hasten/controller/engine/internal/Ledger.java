package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Dropped;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An order's accepted events.
 *
 * @param facts in {@link Fact#ORDER}
 * @param waiting those that came before the opening, and so could not be checked against a model
 */
public record Ledger(List<Fact> facts, List<Dropped> dropped, List<Waiting> waiting) {
    public static final Ledger EMPTY = new Ledger(List.of(), List.of(), List.of());

    /** An event that waits for its order's opening, with where it came from and when. */
    public record Waiting(String id, Origin origin, long since) {}

    Facts read() {
        return new Facts(facts, dropped);
    }

    /** The accepted event with this id, or null. */
    @Nullable
    Event find(String id) {
        for (Fact fact : facts) {
            if (fact.event().id().equals(id)) {
                return fact.event();
            }
        }
        return null;
    }

    /** With one more fact, and perhaps fewer readings. */
    Ledger with(Fact fact, @Nullable Waiting wait) {
        List<Fact> more = new ArrayList<>(facts.size() + 1);
        more.addAll(facts);
        int found = Collections.binarySearch(more, fact, Fact.ORDER);
        more.add(-found - 1, fact);
        List<Waiting> waits = wait == null
                ? waiting
                : Stream.concat(waiting.stream(), Stream.of(wait)).toList();
        Ledger grown = new Ledger(more, dropped, waits);
        return fact.isReading()
                ? Readings.trim(grown, requireNonNull(fact.event().activity()))
                : grown;
    }

    /** Without the events of these ids. */
    Ledger without(Set<String> ids) {
        return new Ledger(
                facts.stream().filter(fact -> !ids.contains(fact.event().id())).toList(),
                dropped,
                waiting.stream().filter(wait -> !ids.contains(wait.id())).toList());
    }

    /** Rejections for waiting events. An event and its retraction have cancelled out, and get none. */
    public List<Rejection> neverOpened(List<Waiting> given) {
        Map<String, Event> events = new HashMap<>();
        facts.forEach(fact -> events.put(fact.event().id(), fact.event()));
        Set<String> retracted = Facts.retracted(facts);
        return given.stream()
                .filter(wait -> !retracted.contains(wait.id())
                        && !events.containsKey(
                                requireNonNull(events.get(wait.id())).retracts()))
                .map(wait -> {
                    Event event = requireNonNull(events.get(wait.id()));
                    String reason = "The order " + Spelling.quote(event.order())
                            + " was never opened, or has expired. Check its name,"
                            + " or send its `opened` event and then this one again.";
                    return Rejection.of(Rejection.Code.NEVER_OPENED, reason, wait.origin(), event);
                })
                .toList();
    }
}
