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
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An order's accepted events. What follows from them is worked out when first needed, and handed on to the next ledger
 * when an event is only appended, as most are.
 */
public final class Ledger {
    public static final Ledger EMPTY = new Ledger(List.of(), List.of(), List.of());

    private final List<Fact> facts;
    private final List<Dropped> dropped;
    private final List<Waiting> waiting;
    private @Nullable Digest digest;

    /** An event that waits for its order's opening, with where it came from and when. */
    public record Waiting(String id, Origin origin, long since) {}

    /**
     * @param ids a filter with one bit for each event's id, which spares most searches
     * @param mostBytes no less than the events take when stored
     */
    private record Digest(Facts facts, BitSet ids, long mostBytes) {}

    Ledger(List<Fact> facts, List<Dropped> dropped, List<Waiting> waiting) {
        this.facts = facts;
        this.dropped = dropped;
        this.waiting = waiting;
    }

    /** In {@link Fact#ORDER}. */
    public List<Fact> facts() {
        return facts;
    }

    List<Dropped> dropped() {
        return dropped;
    }

    /** The events that came before the opening, and so could not be checked against a model. */
    public List<Waiting> waiting() {
        return waiting;
    }

    Facts read() {
        return digest().facts();
    }

    long mostBytes() {
        return digest().mostBytes();
    }

    private Digest digest() {
        if (digest == null) {
            BitSet ids = new BitSet();
            long bytes = 0;
            for (Fact fact : facts) {
                ids.set(bit(fact.event().id()));
                bytes += SavedOrderFormat.mostBytes(fact.event());
            }
            digest = new Digest(new Facts(facts, dropped), ids, bytes);
        }
        return digest;
    }

    private static int bit(String id) {
        return (id.hashCode() * 0x9E3779B1) >>> 23;
    }

    /** The accepted event with this id, or null. */
    @Nullable
    Event find(String id) {
        if (!digest().ids().get(bit(id))) {
            return null;
        }
        for (Fact fact : facts) {
            if (fact.event().id().equals(id)) {
                return fact.event();
            }
        }
        return null;
    }

    /** Whether a broker's stored copy of a message says nothing that the order has not heard, or has had retracted. */
    boolean hasHeard(Event copy) {
        return facts.stream().anyMatch(fact -> copy.saysTheSameAs(fact.event()));
    }

    /** With one more fact, and perhaps fewer readings. */
    Ledger with(Fact fact, @Nullable Waiting wait) {
        List<Fact> more = new ArrayList<>(facts.size() + 1);
        more.addAll(facts);
        boolean newest = facts.isEmpty() || Fact.ORDER.compare(facts.get(facts.size() - 1), fact) < 0;
        more.add(newest ? facts.size() : -Collections.binarySearch(more, fact, Fact.ORDER) - 1, fact);
        List<Waiting> waits = wait == null
                ? waiting
                : Stream.concat(waiting.stream(), Stream.of(wait)).toList();
        Ledger grown = new Ledger(more, dropped, waits);
        BitSet ids = (BitSet) digest().ids().clone();
        ids.set(bit(fact.event().id()));
        grown.digest = new Digest(read().with(fact, more), ids, mostBytes() + SavedOrderFormat.mostBytes(fact.event()));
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

    /** With no event waiting. */
    Ledger settled() {
        return waiting.isEmpty() ? this : new Ledger(facts, dropped, List.of());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ledger that
                && facts.equals(that.facts)
                && dropped.equals(that.dropped)
                && waiting.equals(that.waiting);
    }

    @Override
    public int hashCode() {
        return facts.hashCode();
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
                            + " was never opened"
                            + (event.pool() == null ? "" : " in the pool " + Spelling.quote(event.pool()))
                            + ", or has expired. Check that `order` and any `pool` are as in its `opened` event,"
                            + " or send that and then this one again.";
                    return Rejection.of(Rejection.Code.NEVER_OPENED, reason, wait.origin(), event);
                })
                .toList();
    }
}
