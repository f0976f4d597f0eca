package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.tracking.CapacityChoice;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.controller.tracking.Rationing;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Timing;
import dev.hasten.solver.capacity.Supply;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * One call of the engine for a pool whose orders share capacity. It takes the orders' claims and the changes of
 * capacity, and holds the rounds that allocate the units.
 */
public final class SharedPool {
    /** Live, a round waits for a pause in the claims, so that orders which are reviewed together compete together. */
    private static final long PAUSE = 300;

    private static final long LONGEST_WAIT = 5000;

    /** Live, how long a promise waits for an order to give its units up. */
    private static final long PATIENCE = 30_000;

    /** How many holders, and how many orders that wait, a round between reviews looks at. */
    private static final int SHORTLIST = 50;

    private final Catalog catalog;
    private final Settings settings;
    private final String name;
    private final Roster roster;
    private final CapacityChanges changes = new CapacityChanges();
    private final PoolFindings findings = new PoolFindings();
    private final List<Event> sent = new ArrayList<>();
    private final List<Optional<Status>> statuses = new ArrayList<>();

    /** The policy of the order that was last heard from, or null while the pool has no orders. */
    private @Nullable String policy;

    private long clock;
    private long heard;
    private long opened;
    private long serial;

    /** When the oldest news came that no round has seen yet. */
    private long newsSince = Fact.FOREVER;

    private long nextRound = Fact.FOREVER;
    private long lastRound = Fact.NEVER;

    /** Since when promises have waited for units to come free, or {@link Fact#FOREVER} if none waits. */
    private long promisedAt = Fact.FOREVER;

    /**
     * The holders and the waiting orders that gain most. A round between reviews reads only these and those with news.
     */
    private List<String> shortlist = List.of();

    /** Starts from a pool's saved state. The pool's members are read from {@code store}. */
    public SharedPool(
            Catalog catalog, Settings settings, SavedOrder saved, Function<String, @Nullable SavedOrder> store) {
        this.catalog = catalog;
        this.settings = settings;
        name = Keys.name(saved.key());
        roster = new Roster(name, store);
        policy = saved.policy();
        clock = saved.clock();
        heard = saved.heard();
        if (saved.sharing().size() > 0) {
            saved.sharing().unpack(this::read);
        }
    }

    /** Holds every round up to and including a time, each at its own time. */
    public void wakeUpTo(long time) {
        while (wakeUp() <= time && wakeUp() != Fact.FOREVER) {
            clock = Math.max(clock, wakeUp());
            if (nextRound == Fact.FOREVER && roster.size() == 0) {
                policy = null;
                if (settings.statuses()) {
                    statuses.add(Optional.empty());
                }
            } else {
                findings.outdated |= changes.nextAfter(lastRound) <= clock;
                lastRound = clock;
                nextRound = Fact.FOREVER;
                newsSince = Fact.FOREVER;
                holdRound();
            }
        }
    }

    private long wakeUp() {
        if (policy == null) {
            return Fact.FOREVER;
        }
        if (nextRound == Fact.FOREVER && roster.size() == 0) {
            return heard + settings.keepEnded().toMillis();
        }
        long impatient = promisedAt == Fact.FOREVER ? promisedAt : promisedAt + patience();
        return Math.min(Math.min(nextRound, impatient), changes.nextAfter(lastRound));
    }

    /**
     * How long a promise waits. In history the clock can jump while an answer is on its way, so the wait is long there.
     */
    private long patience() {
        return settings.live() ? PATIENCE : settings.keepEnded().toMillis();
    }

    /** Takes an order's claim, or an event about the capacity. Returns why it is refused, or null. */
    public @Nullable Rejection accept(Event event, Origin origin, long now) {
        if (event.type() == EventType.SHARING) {
            take(Claim.of(event), now);
            return null;
        }
        Event known = changes.find(event.id());
        Rejection refusal = PoolCheck.ofCapacity(event, origin, known, catalog);
        if (refusal != null || known != null) {
            return refusal;
        }
        if (!changes.add(event, Math.max(clock, now) - settings.keepEnded().toMillis())) {
            return PoolCheck.tooManyChanges(event, origin);
        }
        findings.outdated = true;
        if (policy != null) {
            expectRound(now);
        }
        return null;
    }

    /** Lets a new order into the pool. Returns why it is refused, or null. */
    public @Nullable Rejection admit(Event opening, Origin origin, NamedPolicy own, long now) {
        boolean inUse = policy != null && (roster.size() > 0 || now - heard <= LONGEST_WAIT);
        Rejection refusal = inUse ? PoolCheck.ofPeriod(opening, origin, own, current()) : null;
        if (refusal == null && !inUse) {
            follow(own.id(), now);
        }
        return refusal;
    }

    private void follow(String latest, long now) {
        clock = Math.max(clock, now);
        heard = clock;
        if (policy == null) {
            opened = clock;
            lastRound = clock;
        }
        policy = latest;
    }

    private void take(Claim claim, long now) {
        PoolMember member = roster.getOrAdd(claim.order());
        String own = claim.policy() != null ? claim.policy() : member.policy;
        boolean joinsOrLeaves = (member.policy == null) != (claim.policy() == null);
        if (joinsOrLeaves) {
            findings.turnover++;
        }
        Set<String> policies = roster.policies.keySet();
        roster.change(member, () -> member.take(claim));
        findings.outdated |= !policies.equals(roster.policies.keySet());
        roster.noteNews(member);
        if (own != null) {
            follow(own, now);
            expectRound(now);
        }
    }

    private void expectRound(long now) {
        clock = Math.max(clock, now);
        newsSince = Math.min(newsSince, clock);
        long pause = Math.min(PAUSE, timing().period().toMillis() / 20);
        nextRound = settings.live() ? Math.min(clock + pause, newsSince + LONGEST_WAIT / PAUSE * pause) : clock;
    }

    /** Keeps the last round's promises first. Once all are kept, it values the requests, allocates and hands over. */
    private void holdRound() {
        Supply supply = supply();
        List<PoolMember> members = listed();
        if (promisedAt != Fact.FOREVER && !handOver(members, supply)) {
            return;
        }
        roster.clearNews();
        List<PoolMember> asking =
                members.stream().filter(member -> member.asking).toList();
        ToDoubleFunction<List<CapacityChoice>> joint = null;
        boolean tooManyHeld = !Round.overdrawn(roster, members, supply).isEmpty();
        if (findings.isReviewDue(asking.size(), roster.size(), timing(), clock)) {
            members = byName(roster.all());
            joint = findings.review(members, rationing(), supply, settings.statuses(), clock);
        } else {
            findings.value(asking, rationing(), timing(), clock);
            members = tooManyHeld ? byName(roster.all()) : members;
        }
        Set<String> overdrawn = tooManyHeld ? Round.overdrawn(roster, members, supply) : Set.of();
        long soon = timing().after(clock, 0.1) + timing().settle().toMillis();
        new Round(roster, members, supply, overdrawn).decide(joint, soon);
        shortlist = shortlistOf(members);
        handOver(members, supply);
        if (settings.statuses() && (settings.live() || members.stream().allMatch(member -> member.unanswered == 0))) {
            statuses.add(Optional.of(status(supply, findings.worthOfOneMore(), clock)));
        }
    }

    /** The open orders that have news, or are on the shortlist. */
    private List<PoolMember> listed() {
        return byName(
                Stream.concat(roster.withNews().stream(), shortlist.stream().map(roster::get))
                        .filter(member -> member.policy != null)
                        .distinct()
                        .toList());
    }

    private static List<PoolMember> byName(List<PoolMember> members) {
        return members.stream()
                .sorted(Comparator.comparing(member -> member.order))
                .toList();
    }

    private static List<String> shortlistOf(List<PoolMember> members) {
        return Stream.concat(
                        members.stream()
                                .filter(member -> !member.toHave().isEmpty())
                                .sorted(PoolMember.BY_GAIN)
                                .limit(SHORTLIST),
                        members.stream()
                                .filter(member -> !member.waitsFor.isEmpty())
                                .sorted(PoolMember.BY_NEED)
                                .limit(SHORTLIST))
                .map(member -> member.order)
                .distinct()
                .toList();
    }

    /** Keeps the promises whose units are free, and returns whether none is left waiting. */
    private boolean handOver(List<PoolMember> members, Supply supply) {
        boolean overdue = promisedAt != Fact.FOREVER && clock >= promisedAt + patience();
        Handover handover = new Handover(
                name,
                roster,
                supply.named(0),
                members,
                () -> ++serial,
                (order, allotment) -> sent.add(allotment.toEvent(order, clock)));
        boolean all = true;
        for (PoolMember member : members) {
            if (handover.offer(member, overdue)) {
                roster.noteNews(member);
                all = false;
            }
        }
        promisedAt = all ? Fact.FOREVER : Math.min(promisedAt, clock);
        return all;
    }

    /** The units from now on. Where the orders' models state different numbers, the least holds. */
    private Supply supply() {
        Map<String, Integer> stated = new TreeMap<>();
        for (String id : roster.policies.isEmpty() ? Set.of(current().id()) : roster.policies.keySet()) {
            requireNonNull(catalog.policy(id).observer().rationing())
                    .capacity()
                    .forEach((capacity, units) -> stated.merge(capacity, units, Math::min));
        }
        return changes.supply(stated, timing(), clock);
    }

    /** The units from a later time on. This moves the pool's clock, so do not save the pool afterwards. */
    public Supply supplyAt(long now) {
        clock = Math.max(clock, now);
        return supply();
    }

    /** The pool's status at a time, if it has one. This moves the pool's clock, so do not save the pool afterwards. */
    public Optional<Status> status(long now) {
        if (policy == null) {
            return Optional.empty();
        }
        Supply supply = supplyAt(now);
        if (supply.names().isEmpty()) {
            return Optional.empty();
        }
        if (findings.worthOfOneMore().isEmpty()) {
            List<PackedBytes> positions = byName(roster.all()).stream()
                    .map(member -> member.request.position())
                    .toList();
            return Optional.of(
                    status(supply, PoolFindings.worth(rationing().appraise(positions, supply, true), supply), clock));
        }
        return Optional.of(status(supply, findings.worthOfOneMore(), clock));
    }

    private Status status(Supply supply, Map<String, Double> worthOfOneMore, long now) {
        List<PoolMember> listed = shortlist.stream().map(roster::get).toList();
        return PoolStatus.of(
                name,
                current(),
                opened,
                now,
                roster.size(),
                PoolStatus.capacities(supply, roster, listed, worthOfOneMore));
    }

    private NamedPolicy current() {
        return catalog.policy(requireNonNull(policy));
    }

    private Rationing rationing() {
        return requireNonNull(current().observer().rationing());
    }

    private Timing timing() {
        return current().policy().model().timing();
    }

    /**
     * The state to keep, and the messages to send. The state is small and never expires, since later events may name
     * the pool.
     */
    public Step result() {
        SavedOrder saved = SavedOrder.ofSharedPool(name, policy, clock, heard, wakeUp(), PackedBytes.of(this::write));
        return new Step(saved, List.of(), statuses, List.of(), null, sent, roster.changes());
    }

    private void write(Encoder out) throws IOException {
        for (long number : new long[] {opened, serial, newsSince, nextRound, lastRound, promisedAt}) {
            out.writeLong(number);
        }
        Stored.writeAll(shortlist, out, out::writeString);
        roster.write(out);
        changes.write(out);
        findings.write(out);
    }

    private SharedPool read(Decoder in) throws IOException {
        opened = in.readLong();
        serial = in.readLong();
        newsSince = in.readLong();
        nextRound = in.readLong();
        lastRound = in.readLong();
        promisedAt = in.readLong();
        shortlist = Stored.readAll(in, in::readString);
        roster.read(in);
        changes.read(in);
        findings.read(in);
        return this;
    }
}
