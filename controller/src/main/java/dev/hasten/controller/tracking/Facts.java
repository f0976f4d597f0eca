package dev.hasten.controller.tracking;

import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The events of an order that count, oldest first, and the terms of the order that follow from them. */
public final class Facts {
    private final List<Fact> standing;
    private final List<Dropped> dropped;
    private final Map<String, String> labels = new TreeMap<>();
    private final @Nullable Fact opening;
    private @Nullable Instant due;
    private long cancelled = Fact.NEVER;

    /** Reads accepted events, given in {@link Fact#ORDER}. */
    public Facts(List<Fact> accepted, List<Dropped> dropped) {
        this.dropped = dropped;
        Set<String> retracted = retracted(accepted);
        standing = retracted.isEmpty()
                ? accepted
                : accepted.stream()
                        .filter(fact -> !retracted.contains(fact.event().id()))
                        .toList();
        Fact first = null;
        for (int i = 0; i < standing.size() && first == null; i++) {
            first = standing.get(i).type() == EventType.OPENED ? standing.get(i) : null;
        }
        opening = first;
        if (first != null) {
            amend(first.event());
        }
        for (Fact fact : standing) {
            if (fact.type() == EventType.CHANGED || (fact.type() == EventType.OPENED && !fact.equals(first))) {
                amend(fact.event());
            } else if (fact.type() == EventType.CANCELLED && cancelled == Fact.NEVER) {
                cancelled = fact.time();
            }
        }
    }

    private void amend(Event event) {
        due = event.due() != null ? event.due() : due;
        labels.putAll(event.labels());
    }

    /**
     * The ids that count as never sent. A retraction can itself be retracted, so this starts from those that nothing
     * retracts and works inwards. Retractions that only retract each other have no effect.
     */
    public static Set<String> retracted(List<Fact> accepted) {
        boolean any = false;
        for (int i = 0; i < accepted.size() && !any; i++) {
            any = accepted.get(i).type() == EventType.RETRACTED;
        }
        if (!any) {
            return Set.of();
        }
        Map<String, String> targets = new HashMap<>();
        Map<String, Integer> retractions = new HashMap<>();
        for (Fact fact : accepted) {
            String target = fact.event().retracts();
            if (target != null) {
                targets.put(fact.event().id(), target);
                retractions.merge(target, 1, Integer::sum);
            }
        }
        Set<String> retracted = new HashSet<>();
        Deque<String> standing = targets.keySet().stream()
                .filter(id -> !retractions.containsKey(id))
                .collect(Collectors.toCollection(ArrayDeque::new));
        while (!standing.isEmpty()) {
            String target = targets.get(standing.pop());
            String spared = target != null && retracted.add(target) ? targets.get(target) : null;
            if (spared != null && retractions.merge(spared, -1, Integer::sum) == 0) {
                standing.push(spared);
            }
        }
        return retracted;
    }

    /** The events that were not retracted, oldest first. */
    public List<Fact> standing() {
        return standing;
    }

    public List<Dropped> dropped() {
        return dropped;
    }

    /** The earliest {@code opened}; null while the order waits for it. */
    public @Nullable Fact opening() {
        return opening;
    }

    /** When the order was opened, in epoch milliseconds. */
    public long opened() {
        return requireNonNull(opening).time();
    }

    /** The newest due time that an event gave. */
    public @Nullable Instant due() {
        return due;
    }

    /** For each label, its newest value. */
    public Map<String, String> labels() {
        return Collections.unmodifiableMap(labels);
    }

    /** When the order was withdrawn, or {@link Fact#NEVER}. */
    public long cancelled() {
        return cancelled;
    }
}
