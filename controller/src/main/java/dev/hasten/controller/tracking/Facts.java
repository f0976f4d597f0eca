package dev.hasten.controller.tracking;

import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * What follows from an order's events: its terms, and what has been reported of each activity. Its size depends on the
 * model, and not on the number of events. It is carried forward while events come in order, and is otherwise worked out
 * afresh from all of them, with the same result.
 */
public final class Facts {
    /**
     * Of its stored form. Raise it when that changes, or what follows from events does: older ones are then rebuilt.
     */
    public static final int VERSION = 3;

    private final @Nullable Fact opening;
    private final Terms terms;
    private final Map<String, Reports> reports;
    private final List<Dropped> dropped;

    /** The ids that retractions name although no such event has come. */
    private final Set<String> awaited;

    private final Set<String> references;

    private Facts(
            @Nullable Fact opening,
            Terms terms,
            Map<String, Reports> reports,
            List<Dropped> dropped,
            Set<String> awaited,
            Set<String> references) {
        this.references = references;
        this.opening = opening;
        this.terms = terms;
        this.reports = reports;
        this.dropped = dropped;
        this.awaited = awaited;
    }

    /** Reads accepted events, given in {@link Fact#ORDER}. */
    public static Facts of(List<Fact> accepted, List<Dropped> dropped) {
        List<Fact> standing = standing(accepted);
        Fact opening = standing.stream()
                .filter(fact -> fact.type() == EventType.OPENED)
                .findFirst()
                .orElse(null);
        Terms terms = opening == null ? Terms.NONE : Terms.opening(opening);
        Map<String, Reports> reports = new HashMap<>();
        for (Fact fact : standing) {
            String activity = fact.event().activity();
            if (activity != null) {
                reports.computeIfAbsent(activity, first -> new Reports()).add(fact);
            } else if (fact.type() != EventType.RETRACTED && !fact.equals(opening)) {
                terms = terms.with(fact);
            }
        }
        Set<String> references = new TreeSet<>();
        standing.forEach(fact -> references.addAll(fact.event().references()));
        return new Facts(opening, terms, reports, dropped, awaited(accepted), references);
    }

    private static Set<String> awaited(List<Fact> accepted) {
        Set<String> ids = new TreeSet<>();
        accepted.stream()
                .map(fact -> fact.event().retracts())
                .filter(Objects::nonNull)
                .forEach(ids::add);
        if (!ids.isEmpty()) {
            accepted.forEach(fact -> ids.remove(fact.event().id()));
        }
        return ids;
    }

    /** The facts after one more was accepted; null if that takes a look at the earlier events. */
    public @Nullable Facts with(Fact fact) {
        if (fact.type() == EventType.RETRACTED
                || awaited.contains(fact.event().id())
                || !references.containsAll(fact.event().references())) {
            return null;
        }
        String activity = fact.event().activity();
        if (activity != null) {
            return reports(activity).precede(fact) ? withReport(activity, fact) : null;
        }
        if (fact.type() == EventType.OPENED && opening == null) {
            return terms.equals(Terms.NONE)
                    ? new Facts(fact, Terms.opening(fact), reports, dropped, awaited, references)
                    : null;
        }
        boolean opensEarlier = fact.type() == EventType.OPENED && Fact.ORDER.compare(fact, requireNonNull(opening)) < 0;
        return terms.newest().precedes(fact) && !opensEarlier
                ? new Facts(opening, terms.with(fact), reports, dropped, awaited, references)
                : null;
    }

    private Facts withReport(String activity, Fact fact) {
        Reports own = reports(activity).copy();
        own.add(fact);
        Map<String, Reports> all = new HashMap<>(reports);
        all.put(activity, own);
        return new Facts(opening, terms, all, dropped, awaited, references);
    }

    /** Those of the accepted events that were not retracted. */
    public static List<Fact> standing(List<Fact> accepted) {
        Set<String> retracted = retracted(accepted);
        return retracted.isEmpty()
                ? accepted
                : accepted.stream()
                        .filter(fact -> !retracted.contains(fact.event().id()))
                        .toList();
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

    /** What has been reported of an activity. */
    public Reports reports(String activity) {
        return reports.getOrDefault(activity, Reports.NONE);
    }

    /** The reports of every activity that has any, in no order. */
    public Collection<Reports> allReports() {
        return reports.values();
    }

    /** Whether any effort was declined. */
    public boolean hasDeclined() {
        return declines() > 0;
    }

    /** How many were. */
    public int declines() {
        int declines = 0;
        for (Reports own : reports.values()) {
            for (Reports.Choice choice : own.choices()) {
                declines += choice.declined() ? 1 : 0;
            }
        }
        return declines;
    }

    /** The newest estimate for an activity, or with null for the whole order. */
    public @Nullable OutsideEstimate estimate(@Nullable String activity) {
        return activity == null ? terms.estimate() : reports(activity).estimate();
    }

    /** A number that changes whenever an estimate, a skip or a decline does. It is 0 if there are none. */
    public long caveats() {
        long hash = Objects.hashCode(terms.estimate());
        for (Reports own : reports.values()) {
            hash += Objects.hashCode(own.estimate()) + (own.skipped() == Fact.NEVER ? 0 : own.skipped() | 1);
            for (Reports.Choice choice : own.choices()) {
                hash += choice.declined() ? choice.time() | 1 : 0;
            }
        }
        return hash;
    }

    /** Whether any activity, or the whole order, has an estimate. */
    public boolean hasEstimate() {
        for (Reports own : reports.values()) {
            if (own.estimate() != null) {
                return true;
            }
        }
        return terms.estimate() != null;
    }

    public List<Dropped> dropped() {
        return dropped;
    }

    /** The earliest {@code opened}; null while the order waits for it. */
    public @Nullable Fact opening() {
        return opening;
    }

    /** The pool whose capacity the order shares. Without one named, a model's orders are one pool. */
    public String pool() {
        Event event = requireNonNull(opening).event();
        return requireNonNull(event.sharesIn() != null ? event.sharesIn() : event.model());
    }

    /** When the order was opened, in epoch milliseconds. */
    public long opened() {
        return requireNonNull(opening).time();
    }

    /** The newest due time that an event gave. */
    public @Nullable Instant due() {
        return terms.due();
    }

    /** For each label, its newest value. */
    public Map<String, String> labels() {
        return terms.labels();
    }

    /** For each activity that has one, its newest planned duration. */
    public Map<String, Duration> planned() {
        return terms.planned();
    }

    /** The newest type that an event gave the order. */
    public @Nullable String orderType() {
        return terms.orderType();
    }

    /** Whether a {@code changed} event gave it a type. */
    public boolean isRetyped() {
        return terms.retyped();
    }

    /** When the order was withdrawn, or {@link Fact#NEVER}. */
    public long cancelled() {
        return terms.cancelled();
    }

    /** The other names by which it is known. */
    public Set<String> references() {
        return references;
    }

    /** Who looks after it, and until when it may rest. */
    public Care care() {
        return terms.care();
    }

    /** The state that it was last observed in. */
    public @Nullable String state() {
        return terms.state();
    }

    /** The states that it was observed in, each with when it last entered that. */
    public Map<String, Long> states() {
        return terms.states();
    }

    /** Writes all but what was dropped, which is no consequence of the events and is stored with them. */
    public void write(Encoder out) throws IOException {
        out.writeBoolean(opening != null);
        if (opening != null) {
            Stored.writeFact(opening, out);
        }
        boolean amended = !terms.newest().equals(Place.START);
        out.writeBoolean(amended);
        if (amended) {
            terms.write(out);
        }
        Stored.writeAll(new TreeMap<>(reports).entrySet(), out, own -> {
            out.writeString(own.getKey());
            own.getValue().write(out);
        });
        Stored.writeAll(awaited, out, out::writeString);
        Stored.writeAll(references, out, out::writeString);
    }

    /** Reads what {@link #write} wrote. */
    public static Facts read(Decoder in, List<Dropped> dropped) throws IOException {
        Fact opening = in.readBoolean() ? Stored.readFact(in) : null;
        Terms first = opening == null ? Terms.NONE : Terms.opening(opening);
        Terms terms = in.readBoolean() ? Terms.read(in) : first;
        Map<String, Reports> reports = new HashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            reports.put(in.readString(), Reports.read(in));
        }
        return new Facts(opening, terms, reports, dropped, readNames(in), readNames(in));
    }

    private static Set<String> readNames(Decoder in) throws IOException {
        List<String> names = Stored.readAll(in, in::readString);
        return names.isEmpty() ? Set.of() : new TreeSet<>(names);
    }
}
