package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.DroppedReadings;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An order's accepted events, and the {@link Facts} that follow from them. An event that comes in order needs only the
 * facts. Anything else, such as a late event, a retraction or a repeat, reads all the events.
 */
public final class Ledger {
    public static final Ledger EMPTY = of(List.of(), List.of(), List.of());

    private final ArchivedEvents archive;
    private final FactPage recent;
    private final Facts facts;
    private final List<Waiting> waiting;

    /** An upper bound on the bytes that the events take when they are stored. */
    private final long mostBytes;

    /** An event that waits for its order's opening, with where it came from and when. */
    public record Waiting(String id, Origin origin, long since) {}

    Ledger(ArchivedEvents archive, FactPage recent, Facts facts, List<Waiting> waiting, long mostBytes) {
        this.archive = archive;
        this.recent = recent;
        this.facts = facts;
        this.waiting = waiting;
        this.mostBytes = mostBytes;
    }

    /** Works everything out from events in {@link Fact#ORDER}. */
    static Ledger of(List<Fact> events, List<DroppedReadings> dropped, List<Waiting> waiting) {
        long bytes =
                events.stream().mapToLong(fact -> LedgerSize.most(fact.event())).sum();
        return new Ledger(ArchivedEvents.NONE, FactPage.of(events), Facts.of(events, dropped), waiting, bytes);
    }

    /** All its events, in {@link Fact#ORDER}. This reads and sorts them. */
    public List<Fact> facts() {
        List<Fact> all = archive.facts();
        all.addAll(recent.facts());
        all.sort(Fact.ORDER);
        return all;
    }

    /** What follows from its events. */
    public Facts read() {
        return facts;
    }

    /** The events that came before the opening, and so could not be checked against a model. */
    public List<Waiting> waiting() {
        return waiting;
    }

    int size() {
        return archive.size() + recent.size();
    }

    ArchivedEvents archive() {
        return archive;
    }

    FactPage recent() {
        return recent;
    }

    long mostBytes() {
        return mostBytes;
    }

    /** The same events, divided in another way between the archive and the order's entry. */
    Ledger laidOut(ArchivedEvents older, FactPage newer) {
        return new Ledger(older, newer, facts, waiting, mostBytes);
    }

    /** The same ledger with all its events in memory, so that it no longer needs the store. */
    Ledger whole() {
        return archive.pages() == 0 ? this : laidOut(ArchivedEvents.NONE, FactPage.of(facts()));
    }

    /** The same ledger, with the measured size of its events in place of the upper bound. */
    Ledger measured(long bytes) {
        return new Ledger(archive, recent, facts, waiting, bytes);
    }

    /** The accepted event with this id, or null. */
    @Nullable
    Event find(String id) {
        if (!recent.mayHold(id) && !archive.mayHold(id)) {
            return null;
        }
        return facts().stream()
                .map(Fact::event)
                .filter(event -> event.id().equals(id))
                .findFirst()
                .orElse(null);
    }

    /** Whether a retained MQTT message repeats an event that the order already has, even a retracted one. */
    boolean hasHeard(Event copy) {
        return facts().stream().anyMatch(fact -> copy.saysTheSameAs(fact.event()));
    }

    /**
     * The ledger with one more fact. Old readings or estimates may be dropped to make room.
     *
     * @param wait marks the event as waiting for its order's opening, unless it is null
     */
    Ledger with(Fact fact, @Nullable Waiting wait) {
        FactPage more = recent.with(fact);
        Facts next = facts.with(fact);
        if (next == null) {
            next = Facts.of(laidOut(archive, more).facts(), facts.dropped());
        }
        List<Waiting> waits = wait == null
                ? waiting
                : Stream.concat(waiting.stream(), Stream.of(wait)).toList();
        Ledger grown = new Ledger(archive, more, next, waits, mostBytes + LedgerSize.most(fact.event()));
        if (fact.type() == EventType.ESTIMATED) {
            return Readings.trimEstimates(grown, fact.event().activity());
        }
        return fact.isReading()
                ? Readings.trim(grown, requireNonNull(fact.event().activity()))
                : grown;
    }

    /** Without the events of these ids. */
    Ledger without(Set<String> ids) {
        return without(ids, facts(), facts.dropped());
    }

    /** The ledger without some ids, given all its events and the new summary of dropped readings. */
    Ledger without(Set<String> ids, List<Fact> events, List<DroppedReadings> dropped) {
        return of(
                events.stream().filter(fact -> !ids.contains(fact.event().id())).toList(),
                dropped,
                waiting.stream().filter(wait -> !ids.contains(wait.id())).toList());
    }

    /** The same ledger, in which only the waiting events that pass a test go on waiting. */
    Ledger waitingOnly(Predicate<Waiting> test) {
        return new Ledger(archive, recent, facts, waiting.stream().filter(test).toList(), mostBytes);
    }

    /** The same ledger, with no event marked as waiting. */
    Ledger settled() {
        return waiting.isEmpty() ? this : new Ledger(archive, recent, facts, List.of(), mostBytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Ledger that
                        && size() == that.size()
                        && facts.dropped().equals(that.facts.dropped())
                        && waiting.equals(that.waiting)
                        && facts().equals(that.facts()));
    }

    @Override
    public int hashCode() {
        return size();
    }

    /** Rejections for waiting events. An event and its retraction have cancelled out, and get none. */
    public List<Rejection> neverOpened(List<Waiting> given) {
        Map<String, Event> events = new HashMap<>();
        List<Fact> all = facts();
        all.forEach(fact -> events.put(fact.event().id(), fact.event()));
        Set<String> retracted = Facts.retracted(all);
        return given.stream()
                .filter(wait -> !retracted.contains(wait.id()))
                .filter(wait -> !events.containsKey(
                        requireNonNull(events.get(wait.id())).retracts()))
                .map(wait -> {
                    Event event = requireNonNull(events.get(wait.id()));
                    String reason = "The order " + Spelling.quote(event.order())
                            + " was never opened"
                            + (event.pool() == null ? "" : " in the pool " + Spelling.quote(event.pool()))
                            + ", has expired, or is a reference that no order has. Check that"
                            + " `order` and any `pool` are as in its `opened` event,"
                            + " or send that and then this one again.";
                    return Rejection.of(Rejection.Code.NEVER_OPENED, reason, wait.origin(), event);
                })
                .toList();
    }
}
