package dev.hasten.controller.tracking;

import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import java.time.Duration;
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
    private final Map<String, Reports> reports;
    private final boolean whole;
    private Map<String, String> labels = Map.of();
    private Map<String, Duration> planned = Map.of();
    private @Nullable String orderType;
    private final @Nullable Fact opening;
    private @Nullable Instant due;
    private long cancelled = Fact.NEVER;
    private boolean declined;

    /** Reads accepted events, given in {@link Fact#ORDER}. */
    public Facts(List<Fact> accepted, List<Dropped> dropped) {
        this.dropped = dropped;
        Set<String> retracted = retracted(accepted);
        whole = retracted.isEmpty();
        reports = new HashMap<>();
        standing = whole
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
            } else if (fact.event().activity() != null) {
                declined |= fact.type() == EventType.DECLINED;
                reports.computeIfAbsent(fact.event().activity(), activity -> new Reports())
                        .add(fact);
            }
        }
    }

    private Facts(Facts before, List<Fact> standing, String activity, Reports own) {
        this.standing = standing;
        dropped = before.dropped;
        whole = true;
        opening = before.opening;
        labels = before.labels;
        planned = before.planned;
        orderType = before.orderType;
        due = before.due;
        cancelled = before.cancelled;
        declined = before.declined;
        reports = new HashMap<>(before.reports);
        reports.put(activity, own);
    }

    /**
     * The facts after one more was accepted. An activity's newest report changes only what is known of that activity.
     */
    public Facts with(Fact fact, List<Fact> accepted) {
        String activity = fact.event().activity();
        if (!whole
                || activity == null
                || fact.type() == EventType.DECLINED
                || !reports(activity).precede(fact)) {
            return new Facts(accepted, dropped);
        }
        return new Facts(this, accepted, activity, reports(activity).with(fact));
    }

    /** What has been reported of an activity. */
    public Reports reports(String activity) {
        return reports.getOrDefault(activity, Reports.NONE);
    }

    private void amend(Event event) {
        due = event.due() != null ? event.due() : due;
        orderType = event.orderType() != null ? event.orderType() : orderType;
        labels = merged(labels, event.labels());
        planned = merged(planned, event.planned());
    }

    private static <T> Map<String, T> merged(Map<String, T> older, Map<String, T> newer) {
        if (newer.isEmpty()) {
            return older;
        }
        Map<String, T> merged = new TreeMap<>(older);
        merged.putAll(newer);
        return Collections.unmodifiableMap(merged);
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

    /** Whether any effort was declined. */
    public boolean hasDeclined() {
        return declined;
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
        return labels;
    }

    /** For each activity that has one, its newest planned duration. */
    public Map<String, Duration> planned() {
        return planned;
    }

    /** The newest type that an event gave the order. */
    public @Nullable String orderType() {
        return orderType;
    }

    /** When the order was withdrawn, or {@link Fact#NEVER}. */
    public long cancelled() {
        return cancelled;
    }
}
