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
 * What follows from an order's events: what holds for the whole order, and what has been reported of each activity. Its
 * size depends on the model, and not on the number of events.
 *
 * <p>The facts are carried forward while events come in order. Otherwise they are worked out afresh from all events,
 * with the same result.
 */
public final class Facts {
    /**
     * The version of the stored form. Raise it when that form changes, or when the rules for reading events do. Facts
     * of an older version are then rebuilt from their events.
     */
    public static final int VERSION = 3;

    private final @Nullable Fact opening;
    private final WholeOrderFacts wholeOrder;
    private final Map<String, Reports> reports;
    private final List<DroppedReadings> dropped;

    /** The ids that retractions name although no such event has come. */
    private final Set<String> awaited;

    private final Set<String> references;

    private Facts(
            @Nullable Fact opening,
            WholeOrderFacts wholeOrder,
            Map<String, Reports> reports,
            List<DroppedReadings> dropped,
            Set<String> awaited,
            Set<String> references) {
        this.references = references;
        this.opening = opening;
        this.wholeOrder = wholeOrder;
        this.reports = reports;
        this.dropped = dropped;
        this.awaited = awaited;
    }

    /** Reads accepted events, given in {@link Fact#ORDER}. */
    public static Facts of(List<Fact> accepted, List<DroppedReadings> dropped) {
        List<Fact> standing = standing(accepted);
        Fact opening = standing.stream()
                .filter(fact -> fact.type() == EventType.OPENED)
                .findFirst()
                .orElse(null);
        WholeOrderFacts wholeOrder = opening == null ? WholeOrderFacts.NONE : WholeOrderFacts.opening(opening);
        Map<String, Reports> reports = new HashMap<>();
        for (Fact fact : standing) {
            String activity = fact.event().activity();
            if (activity != null) {
                reports.computeIfAbsent(activity, first -> new Reports()).add(fact);
            } else if (fact.type() != EventType.RETRACTED && !fact.equals(opening)) {
                wholeOrder = wholeOrder.with(fact);
            }
        }
        Set<String> references = new TreeSet<>();
        standing.forEach(fact -> references.addAll(fact.event().references()));
        return new Facts(opening, wholeOrder, reports, dropped, awaited(accepted), references);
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

    /** The facts after one more event. Null if they cannot be carried forward, and must be rebuilt with {@link #of}. */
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
            return wholeOrder.equals(WholeOrderFacts.NONE)
                    ? new Facts(fact, WholeOrderFacts.opening(fact), reports, dropped, awaited, references)
                    : null;
        }
        boolean opensEarlier = fact.type() == EventType.OPENED && Fact.ORDER.compare(fact, requireNonNull(opening)) < 0;
        return wholeOrder.newest().precedes(fact) && !opensEarlier
                ? new Facts(opening, wholeOrder.with(fact), reports, dropped, awaited, references)
                : null;
    }

    private Facts withReport(String activity, Fact fact) {
        Reports own = reports(activity).copy();
        own.add(fact);
        Map<String, Reports> all = new HashMap<>(reports);
        all.put(activity, own);
        return new Facts(opening, wholeOrder, all, dropped, awaited, references);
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

    /** How many efforts and upgrades were declined. */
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
        return activity == null ? wholeOrder.estimate() : reports(activity).estimate();
    }

    /** A number that changes whenever an estimate, a skip or a decline does. It is 0 if there are none. */
    public long departuresHash() {
        long hash = Objects.hashCode(wholeOrder.estimate());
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
        return wholeOrder.estimate() != null;
    }

    public List<DroppedReadings> dropped() {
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
        return wholeOrder.due();
    }

    /** For each label, its newest value. */
    public Map<String, String> labels() {
        return wholeOrder.labels();
    }

    /** For each activity that has one, its newest planned duration. */
    public Map<String, Duration> planned() {
        return wholeOrder.planned();
    }

    /** The newest type that an event gave the order. */
    public @Nullable String orderType() {
        return wholeOrder.orderType();
    }

    /** Whether a {@code changed} event gave it a type. */
    public boolean isRetyped() {
        return wholeOrder.retyped();
    }

    /** When the order was withdrawn, or {@link Fact#NEVER}. */
    public long cancelled() {
        return wholeOrder.cancelled();
    }

    /** The other names by which the order is known, such as its containers. */
    public Set<String> references() {
        return references;
    }

    /** The order's owner and its snooze. */
    public CaseNotes notes() {
        return wholeOrder.notes();
    }

    /** For {@code ssp}, the state that the order was last observed in. */
    public @Nullable String state() {
        return wholeOrder.state();
    }

    /** For {@code ssp}, the states that the order was observed in, each with when the order last entered it. */
    public Map<String, Long> states() {
        return wholeOrder.states();
    }

    /**
     * Writes the facts without the summary of dropped readings. That cannot be rebuilt, so it is stored with the
     * events.
     */
    public void write(Encoder out) throws IOException {
        out.writeBoolean(opening != null);
        if (opening != null) {
            Stored.writeFact(opening, out);
        }
        boolean amended = !wholeOrder.newest().equals(FactSortKey.START);
        out.writeBoolean(amended);
        if (amended) {
            wholeOrder.write(out);
        }
        Stored.writeAll(new TreeMap<>(reports).entrySet(), out, own -> {
            out.writeString(own.getKey());
            own.getValue().write(out);
        });
        Stored.writeAll(awaited, out, out::writeString);
        Stored.writeAll(references, out, out::writeString);
    }

    /** Reads what {@link #write} wrote. */
    public static Facts read(Decoder in, List<DroppedReadings> dropped) throws IOException {
        Fact opening = in.readBoolean() ? Stored.readFact(in) : null;
        WholeOrderFacts first = opening == null ? WholeOrderFacts.NONE : WholeOrderFacts.opening(opening);
        WholeOrderFacts wholeOrder = in.readBoolean() ? WholeOrderFacts.read(in) : first;
        Map<String, Reports> reports = new HashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            reports.put(in.readString(), Reports.read(in));
        }
        return new Facts(opening, wholeOrder, reports, dropped, readNames(in), readNames(in));
    }

    private static Set<String> readNames(Decoder in) throws IOException {
        List<String> names = Stored.readAll(in, in::readString);
        return names.isEmpty() ? Set.of() : new TreeSet<>(names);
    }
}
