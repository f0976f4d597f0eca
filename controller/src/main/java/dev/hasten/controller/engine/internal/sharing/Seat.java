package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Allowance;
import dev.hasten.controller.tracking.Claimant;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Look;
import dev.hasten.controller.tracking.Packed;
import dev.hasten.controller.tracking.Stored;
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
 * An order's place in its pool, during one call of the engine. Before it plans, it asks the pool, and puts off its
 * decision until the answer comes. After it has planned, it tells the pool what it has.
 */
public final class Seat {
    /** The cause of a decision that the pool has brought about. */
    private static final String CAPACITY = "capacity";

    private static final Allowance NO_SEAT = new Allowance(Map.of(), false, Set.of(), Competition.NONE, 0, Fact.NEVER);

    private final String order;
    private final boolean shadow;
    private final List<Event> sent = new ArrayList<>(0);
    private final Holdings holdings = new Holdings();

    /** Null while it is in none. */
    private @Nullable String pool;

    private long asked;
    private long answered;

    /** The look that waits for the pool's answer, and since when. */
    private @Nullable Look putOff;

    private long putOffAt;

    /** The open activities that the last request was about. */
    private Set<String> covered = Set.of();

    /** What the pool was last told that it has. */
    private List<Use> has = List.of();

    private List<Use> waitsFor = List.of();
    private List<String> wentFirst = List.of();
    private boolean lostPlace;
    private boolean unanswered;
    private Packed competition = Packed.EMPTY;
    private long pricedAt;
    private long grantedLate = Fact.NEVER;

    private boolean binding;
    private boolean owesAnswer;

    /** An order as it stands when it is about to plan, or has just done so. */
    public record Standpoint(
            @Nullable Claimant claimant, String pool, String policy, Timing timing, long now, boolean open) {
        private boolean mayNeed() {
            return open && claimant != null && claimant.mayNeed();
        }
    }

    /** Takes up what was saved of an order. */
    public Seat(String order, Packed saved, boolean shadow) {
        this.order = order;
        this.shadow = shadow;
        if (saved.size() > 0) {
            saved.unpack(this::read);
        }
    }

    /** What it may have, for planning. */
    public Allowance allowance() {
        if (pool == null) {
            return NO_SEAT;
        }
        Competition known = competition.size() == 0 ? Competition.NONE : competition.unpackData(Competition::read);
        return new Allowance(holdings.actions(), binding, Units.of(waitsFor).keySet(), known, pricedAt, grantedLate);
    }

    /**
     * Asks the pool if the look calls for that. Returns whether the order must now wait for an answer.
     *
     * @param regular whether this is one of its regular reviews, at which it competes afresh for what it has had for
     *     half a period
     */
    public boolean asks(Standpoint at, Map<String, String> plan, Look look, boolean regular, long nextReview) {
        Claimant claimant = at.claimant;
        if (claimant == null || !at.mayNeed()) {
            return false;
        }
        if (pool != null && !pool.equals(at.pool)) {
            leave(at.now);
        }
        if (look.review() || pool == null || !covered.containsAll(claimant.contested())) {
            putOffAt = putOff == null ? at.now : putOffAt;
            putOff = putOff == null ? look : putOff.and(look);
            pool = at.pool;
            covered = claimant.contested();
            List<Use> granted = Uses.without(has, Uses.taken(has));
            long protectedFrom = regular ? at.timing.after(at.now, -0.5) : Fact.NEVER;
            List<Use> kept = granted.stream()
                    .filter(use -> covered.contains(use.activity()) && holdings.isNewerThan(use, protectedFrom))
                    .toList();
            has = withTaken(granted, at, plan);
            asked++;
            tell(
                    at,
                    new Request(
                            claimant.asks(putOff.review() ? Map.of() : plan), kept, claimant.position(), nextReview));
        } else if (putOff != null) {
            putOff = putOff.and(look);
        }
        return putOff != null;
    }

    /** Since when it has waited for an answer; or {@link Fact#FOREVER}. */
    public long waitingSince() {
        return putOff == null ? Fact.FOREVER : putOffAt;
    }

    /** Stops waiting, and returns the look that was put off. The order goes on with what it has. */
    public Look giveUp() {
        unanswered = true;
        return requireNonNull(putOff);
    }

    /** Takes an event from the pool, and returns the look that it calls for; null if it calls for none. */
    public @Nullable Look take(Event event, long now) {
        Allotment allotment = Allotment.of(event);
        if (!allotment.pool().equals(pool)) {
            return null;
        }
        answered = Math.max(answered, allotment.serial());
        List<Use> granted = allotment.granted();
        if (allotment.asked() != asked || (granted == null && putOff != null)) {
            // The answer to its newer request is still to come, and it will answer both then.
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
        binding = putOff != null;
        if (putOff != null) {
            grantedLate = Fact.NEVER;
        } else if (granted != null && !granted.stream().allMatch(holdings::has)) {
            grantedLate = now;
        }
        boolean changed = granted != null && holdings.replace(granted, now);
        return putOff != null ? putOff : new Look(changed, false, CAPACITY);
    }

    /** The look to make now, together with any that was put off. */
    public Look resume(Look look) {
        Look whole = putOff == null ? look : putOff.and(look);
        putOff = null;
        return whole;
    }

    /** Tells the pool what the order has under its new plan and proposals, unless the pool knows. */
    public void settle(Standpoint at, Map<String, String> plan, List<Command> proposed) {
        Claimant claimant = at.claimant;
        binding = false;
        if (claimant == null) {
            leave(at.now);
            return;
        }
        List<Use> uses = withTaken(holdings.keepUsed(claimant, plan, proposed), at, plan);
        if (uses.isEmpty() && !at.mayNeed()) {
            leave(at.now);
            return;
        }
        List<Use> wanted = Uses.without(waitsFor, uses).stream()
                .filter(use -> at.open && claimant.contested().contains(use.activity()))
                .toList();
        boolean news = owesAnswer || !uses.equals(has) || wanted.isEmpty() != waitsFor.isEmpty();
        pool = requireNonNullElse(pool, at.pool);
        has = uses;
        waitsFor = wanted;
        grantedLate = holdings.actions().isEmpty() ? Fact.NEVER : grantedLate;
        competition = at.mayNeed() ? competition : Packed.EMPTY;
        if (news) {
            tell(at, null);
        }
    }

    private List<Use> withTaken(List<Use> granted, Standpoint at, Map<String, String> plan) {
        List<Use> taken = requireNonNull(at.claimant).taken(plan, shadow).stream()
                .filter(use -> at.open || use.basis() == Use.Basis.BOUGHT)
                .toList();
        return Stream.concat(taken.stream(), Uses.without(granted, taken).stream())
                .toList();
    }

    private void tell(Standpoint at, @Nullable Request request) {
        owesAnswer = false;
        sent.add(new Claim(order, at.policy, asked, answered, has, !waitsFor.isEmpty(), request)
                .toEvent(requireNonNull(pool), at.now));
    }

    /** Gives everything back. An allotment that is still on its way will not count. */
    public void leave(long now) {
        if (pool != null) {
            sent.add(new Claim(order, null, ++asked, answered, List.of(), false, null).toEvent(pool, now));
        }
        pool = null;
        putOff = null;
        answered = 0;
        holdings.replace(List.of(), now);
        has = List.of();
        waitsFor = List.of();
        competition = Packed.EMPTY;
    }

    /** Its place as its messages show it; null while it can count on all that it asks for. */
    public @Nullable Sharing describe() {
        if (pool == null || (allowance().isAmple() && !unanswered)) {
            return null;
        }
        boolean waits = !waitsFor.isEmpty();
        return new Sharing(pool, has, waitsFor, waits ? wentFirst : List.of(), waits && lostPlace, unanswered);
    }

    /** A number that changes with all that its figures and messages depend on. */
    public long hash() {
        return pool == null ? 0 : Packed.of(this::writeShown).hashCode();
    }

    /** What it has told its pool during this call. */
    public List<Event> sent() {
        return sent;
    }

    /** The state to keep. */
    public Packed pack() {
        return pool == null && asked == 0 ? Packed.EMPTY : Packed.of(this::write);
    }

    private void write(Encoder out) throws IOException {
        Stored.writeOptional(pool, out);
        out.writeLong(asked);
        out.writeLong(answered);
        out.writeBoolean(putOff != null);
        if (putOff != null) {
            out.writeBoolean(putOff.review());
            out.writeBoolean(putOff.heard());
            out.writeString(putOff.cause());
            out.writeLong(putOffAt);
        }
        Stored.writeAll(new TreeSet<>(covered), out, out::writeString);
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

    private Seat read(Decoder in) throws IOException {
        pool = Stored.readOptional(in);
        asked = in.readLong();
        answered = in.readLong();
        if (in.readBoolean()) {
            putOff = new Look(in.readBoolean(), in.readBoolean(), in.readString());
            putOffAt = in.readLong();
        }
        covered = Set.copyOf(Stored.readAll(in, in::readString));
        holdings.read(in);
        pricedAt = in.readLong();
        grantedLate = in.readLong();
        has = Uses.read(in);
        waitsFor = Uses.read(in);
        wentFirst = Stored.readAll(in, in::readString);
        lostPlace = in.readBoolean();
        unanswered = in.readBoolean();
        competition = Packed.read(in);
        return this;
    }
}
