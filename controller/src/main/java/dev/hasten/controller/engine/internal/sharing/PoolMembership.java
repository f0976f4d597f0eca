package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Allowance;
import dev.hasten.controller.tracking.Claimant;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.controller.tracking.Trigger;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Sharing;
import dev.hasten.schemas.Use;
import dev.hasten.solver.Timing;
import dev.hasten.solver.capacity.Competition;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * An order's side of sharing capacity, during one call of the engine. Before the order plans, it sends its pool a
 * request, and defers its decision until the answer comes. After it has planned, it tells the pool what it has.
 */
public final class PoolMembership {
    /** The cause of a decision that the pool has brought about. */
    private static final String CAPACITY = "capacity";

    private static final Allowance NOT_IN_A_POOL =
            new Allowance(Map.of(), false, Set.of(), Competition.NONE, 0, Fact.NEVER);

    private final String order;
    private final boolean shadow;
    private final List<Event> sent = new ArrayList<>(0);
    private final Holdings holdings = new Holdings();

    /** The name of the pool, or null while the order is in none. */
    private @Nullable String pool;

    /** How many requests the order has made. */
    private long asked;
    /** The serial number of the last allotment that the order has taken. */
    private long answered;

    /** The trigger of the decision that waits for the pool's answer, or null if none waits. */
    private @Nullable Trigger deferred;

    private long deferredAt;

    /** The open activities that the last request was about. */
    private Set<String> requestedFor = Set.of();

    /** The capacity that the pool was last told the order has. */
    private List<Use> has = List.of();

    private List<Use> waitsFor = List.of();
    private List<String> wentFirst = List.of();
    private boolean lostPlace;
    /** Whether the pool did not answer the last request in time. */
    private boolean unanswered;

    private PackedBytes competition = PackedBytes.EMPTY;
    /** When the pool told the order of {@link #competition}. */
    private long pricedAt;
    /** When the order got, between reviews, something that it had waited for. */
    private long grantedLate = Fact.NEVER;

    /** Whether the pool has just chosen the holdings for this very state, so that the plan must use them. */
    private boolean binding;
    /** Whether the pool waits for the order to confirm an allotment. */
    private boolean owesAnswer;

    /** An order as it stands when it is about to plan, or has just done so. */
    public record OrderState(
            @Nullable Claimant claimant, String pool, String policy, Timing timing, long now, boolean open) {
        private boolean mayNeed() {
            return open && claimant != null && claimant.mayNeed();
        }
    }

    /** Starts from what {@link #pack} gave at the end of the last call. */
    public PoolMembership(String order, PackedBytes saved, boolean shadow) {
        this.order = order;
        this.shadow = shadow;
        if (saved.size() > 0) {
            saved.unpack(this::read);
        }
    }

    /** The capacity that the order may use in its plan. */
    public Allowance allowance() {
        if (pool == null) {
            return NOT_IN_A_POOL;
        }
        Competition known = competition.size() == 0 ? Competition.NONE : competition.unpackData(Competition::read);
        return new Allowance(holdings.actions(), binding, Units.of(waitsFor).keySet(), known, pricedAt, grantedLate);
    }

    /**
     * Sends the pool a request if the order is being reviewed, is new to the pool, or has new work that could use
     * capacity.
     *
     * @param regular whether this is a regular review. The order then competes afresh for what it has had for half a
     *     period or more.
     * @return whether the order's decision must wait for an answer
     */
    public boolean requestIfNeeded(
            OrderState state, Map<String, String> plan, Trigger trigger, boolean regular, long nextReview) {
        Claimant claimant = state.claimant;
        if (claimant == null || !state.mayNeed()) {
            return false;
        }
        if (pool != null && !pool.equals(state.pool)) {
            leave(state.now);
        }
        if (trigger.review() || pool == null || !requestedFor.containsAll(claimant.contested())) {
            deferredAt = deferred == null ? state.now : deferredAt;
            deferred = deferred == null ? trigger : deferred.and(trigger);
            pool = state.pool;
            requestedFor = claimant.contested();
            List<Use> granted = Uses.without(has, Uses.taken(has));
            long protectedFrom = regular ? state.timing.after(state.now, -0.5) : Fact.NEVER;
            List<Use> kept = granted.stream()
                    .filter(use -> requestedFor.contains(use.activity()) && holdings.isNewerThan(use, protectedFrom))
                    .toList();
            has = withTaken(granted, state, plan);
            asked++;
            sendClaim(
                    state,
                    new Request(
                            claimant.choices(deferred.review() ? Map.of() : plan),
                            kept,
                            claimant.position(),
                            nextReview));
        } else if (deferred != null) {
            deferred = deferred.and(trigger);
        }
        return deferred != null;
    }

    /** Since when the order has waited for an answer, or {@link Fact#FOREVER} if it does not wait. */
    public long waitingSince() {
        return deferred == null ? Fact.FOREVER : deferredAt;
    }

    /** Stops waiting, and returns the trigger of the deferred decision. The order goes on with what it has. */
    public Trigger giveUp() {
        unanswered = true;
        return requireNonNull(deferred);
    }

    /** Takes an allotment from the pool. Returns the trigger of the decision that is now due, or null if none is. */
    public @Nullable Trigger take(Event event, long now) {
        Allotment allotment = Allotment.of(event);
        if (!allotment.pool().equals(pool)) {
            return null;
        }
        answered = Math.max(answered, allotment.serial());
        List<Use> granted = allotment.granted();
        if (allotment.asked() != asked || (granted == null && deferred != null)) {
            // The answer to the order's latest request is still to come. The order will confirm both allotments then.
            return null;
        }
        owesAnswer = allotment.serial() > 0;
        if (allotment.competition().size() > 0) {
            competition = allotment.competition();
            pricedAt = now;
        }
        List<Use> refused = allotment.waitsFor();
        lostPlace = refused.stream()
                .anyMatch(use ->
                        holdings.has(use) || (lostPlace && waitsFor.stream().anyMatch(use::sameWork)));
        waitsFor = refused;
        wentFirst = allotment.wentFirst();
        unanswered = false;
        binding = deferred != null;
        if (deferred != null) {
            grantedLate = Fact.NEVER;
        } else if (granted != null && !granted.stream().allMatch(holdings::has)) {
            grantedLate = now;
        }
        boolean changed = granted != null && holdings.replace(granted, now);
        return deferred != null ? deferred : new Trigger(changed, false, CAPACITY);
    }

    /** Joins a trigger to that of the deferred decision, if there is one, and ends the wait. */
    public Trigger resume(Trigger trigger) {
        Trigger whole = deferred == null ? trigger : deferred.and(trigger);
        deferred = null;
        return whole;
    }

    /** Tells the pool what the order has under its new plan and proposals, unless the pool knows. */
    public void reportHoldings(OrderState state, Map<String, String> plan, List<Command> proposed) {
        Claimant claimant = state.claimant;
        binding = false;
        if (claimant == null) {
            leave(state.now);
            return;
        }
        List<Use> uses = withTaken(holdings.keepUsed(claimant, plan, proposed), state, plan);
        if (uses.isEmpty() && !state.mayNeed()) {
            leave(state.now);
            return;
        }
        List<Use> wanted = Uses.without(waitsFor, uses).stream()
                .filter(use -> state.open && claimant.contested().contains(use.activity()))
                .toList();
        boolean news = owesAnswer || !uses.equals(has) || wanted.isEmpty() != waitsFor.isEmpty();
        pool = requireNonNullElse(pool, state.pool);
        has = uses;
        waitsFor = wanted;
        grantedLate = holdings.actions().isEmpty() ? Fact.NEVER : grantedLate;
        competition = state.mayNeed() ? competition : PackedBytes.EMPTY;
        if (news) {
            sendClaim(state, null);
        }
    }

    private List<Use> withTaken(List<Use> granted, OrderState state, Map<String, String> plan) {
        List<Use> taken = requireNonNull(state.claimant).taken(plan, shadow).stream()
                .filter(use -> state.open || use.basis() == Use.Basis.BOUGHT)
                .toList();
        return Stream.concat(taken.stream(), Uses.without(granted, taken).stream())
                .toList();
    }

    private void sendClaim(OrderState state, @Nullable Request request) {
        owesAnswer = false;
        sent.add(new Claim(order, state.policy, asked, answered, has, !waitsFor.isEmpty(), request)
                .toEvent(requireNonNull(pool), state.now));
    }

    /** Leaves the pool and gives everything back. An allotment that is still on its way will be ignored. */
    public void leave(long now) {
        if (pool != null) {
            sent.add(new Claim(order, null, ++asked, answered, List.of(), false, null).toEvent(pool, now));
        }
        pool = null;
        deferred = null;
        answered = 0;
        holdings.replace(List.of(), now);
        has = List.of();
        waitsFor = List.of();
        competition = PackedBytes.EMPTY;
    }

    /** The {@code sharing} field of the order's messages. Null while the order can count on all that it asks for. */
    public @Nullable Sharing describe() {
        if (pool == null || (allowance().isAmple() && !unanswered)) {
            return null;
        }
        boolean waits = !waitsFor.isEmpty();
        return new Sharing(pool, has, waitsFor, waits ? wentFirst : List.of(), waits && lostPlace, unanswered);
    }

    /** A hash of everything here that the order's figures and messages depend on. */
    public long hash() {
        return pool == null ? 0 : PackedBytes.of(this::writeShown).hashCode();
    }

    /** The claims that the order has sent during this call. */
    public List<Event> sent() {
        return sent;
    }

    /** The state to keep. */
    public PackedBytes pack() {
        return pool == null && asked == 0 ? PackedBytes.EMPTY : PackedBytes.of(this::write);
    }

    private void write(Encoder out) throws IOException {
        Stored.writeOptional(pool, out);
        out.writeLong(asked);
        out.writeLong(answered);
        out.writeBoolean(deferred != null);
        if (deferred != null) {
            out.writeBoolean(deferred.review());
            out.writeBoolean(deferred.progressReported());
            out.writeString(deferred.cause());
            out.writeLong(deferredAt);
        }
        Stored.writeAll(new TreeSet<>(requestedFor), out, out::writeString);
        holdings.write(out);
        out.writeLong(pricedAt);
        out.writeLong(grantedLate);
        writeShown(out);
    }

    private void writeShown(Encoder out) throws IOException {
        Uses.write(has, out);
        Uses.write(waitsFor, out);
        Stored.writeAll(wentFirst, out, out::writeString);
        out.writeBoolean(lostPlace);
        out.writeBoolean(unanswered);
        competition.write(out);
    }

    private PoolMembership read(Decoder in) throws IOException {
        pool = Stored.readOptional(in);
        asked = in.readLong();
        answered = in.readLong();
        if (in.readBoolean()) {
            deferred = new Trigger(in.readBoolean(), in.readBoolean(), in.readString());
            deferredAt = in.readLong();
        }
        requestedFor = Set.copyOf(Stored.readAll(in, in::readString));
        holdings.read(in);
        pricedAt = in.readLong();
        grantedLate = in.readLong();
        has = Uses.read(in);
        waitsFor = Uses.read(in);
        wentFirst = Stored.readAll(in, in::readString);
        lostPlace = in.readBoolean();
        unanswered = in.readBoolean();
        competition = PackedBytes.read(in);
        return this;
    }
}
