package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Use;
import dev.hasten.solver.capacity.Competition;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.io.Decoder;
import org.jspecify.annotations.Nullable;

/**
 * What a pool keeps of one of its orders. Each member is stored as an entry of its own, and the entries form linked
 * lists, so that the pool's own entry stays small.
 */
final class PoolMember {
    /** The greatest gain first. */
    static final Comparator<PoolMember> BY_GAIN =
            Comparator.<PoolMember>comparingDouble(member -> -member.gain).thenComparing(member -> member.order);

    /** Puts first the member that would save most by what it waits for. */
    static final Comparator<PoolMember> BY_NEED =
            Comparator.<PoolMember>comparingDouble(member -> -member.need()).thenComparing(member -> member.order);

    final String order;

    /** The next order in the list of all members. */
    @Nullable
    String next;

    /** The next order in the list of members that have news for the next round. */
    @Nullable
    String nextWithNews;

    boolean hasNews;

    /** The id of the order's policy, or null once the order has left the pool. */
    @Nullable
    String policy;

    /** The order's latest request. */
    Request request = Request.NONE;

    /** The number of that request. */
    long asked;
    /** Whether the order still waits for the answer to that request. */
    boolean asking;

    /** The capacity that the order last said it has. */
    List<Use> has = List.of();

    /** The serial number of the last allotment until the order has confirmed it, and then 0. */
    long unanswered;

    /** What the last allotment grants. */
    List<Use> granted = List.of();

    /** The units that the pool counts as in use by this order: the most that it may have until it has confirmed. */
    Map<String, Integer> counted = Map.of();

    /** What the order is to get as soon as other orders have given the units up. */
    @Nullable
    List<Use> promised;

    List<Use> waitsFor = List.of();

    /** What the order saves by the capacity that it has, or is to get. */
    double gain;

    /** A hash of the orders that it was last told went first. */
    int wentFirstHash = List.of().hashCode();

    /** The competition that the order has not been told of yet. Empty if there is nothing to tell. */
    PackedBytes untoldCompetition = PackedBytes.EMPTY;

    /** Whether the order was last told that it can count on all that it asks for. */
    boolean facesNoCompetition = true;

    PoolMember(String order) {
        this.order = order;
    }

    /** What the order will have once it has acted on the last allotment. */
    List<Use> eventual() {
        return unanswered == 0 ? has : withTaken(granted);
    }

    /** What the order will have once it has got what it was promised. */
    List<Use> toHave() {
        return promised == null ? eventual() : withTaken(promised);
    }

    /** What the order would save if it got what it waits for. */
    double need() {
        return waitsFor.stream()
                .mapToDouble(use -> requireNonNullElse(use.saving(), 0.0))
                .sum();
    }

    /** Adds to some uses those that the order has taken whatever the pool says. */
    List<Use> withTaken(List<Use> uses) {
        List<Use> taken = Uses.taken(has);
        return taken.isEmpty()
                ? uses
                : Stream.concat(taken.stream(), Uses.without(uses, taken).stream())
                        .toList();
    }

    /** Notes a competition to tell the order of, unless the order already knows that it has none. */
    void expect(Competition competition, PackedBytes packed) {
        untoldCompetition = facesNoCompetition && competition.isNone() ? untoldCompetition : packed;
        facesNoCompetition = competition.isNone();
    }

    /** Updates the member from a claim that its order has sent. */
    void take(Claim claim) {
        policy = claim.policy();
        has = claim.has();
        unanswered = policy == null || claim.answered() >= unanswered ? 0 : unanswered;
        counted = unanswered == 0 ? Units.of(has) : Units.most(counted, Units.of(has, granted));
        if (claim.asked() != asked || claim.request() != null) {
            request = requireNonNullElse(claim.request(), Request.NONE);
            asking = claim.request() != null;
            promised = null;
            waitsFor = List.of();
        } else if (!claim.waits() && unanswered == 0 && promised == null) {
            waitsFor = List.of();
        }
        asked = claim.asked();
    }

    PackedBytes pack() {
        return PackedBytes.of(out -> {
            Stored.writeOptional(next, out);
            Stored.writeOptional(nextWithNews, out);
            out.writeBoolean(hasNews);
            Stored.writeOptional(policy, out);
            request.write(out);
            out.writeLong(asked);
            out.writeBoolean(asking);
            Uses.write(has, out);
            out.writeLong(unanswered);
            Uses.write(granted, out);
            Units.write(counted, out);
            out.writeBoolean(promised != null);
            if (promised != null) {
                Uses.write(promised, out);
            }
            Uses.write(waitsFor, out);
            out.writeDouble(gain);
            untoldCompetition.write(out);
            out.writeInt(wentFirstHash);
            out.writeBoolean(facesNoCompetition);
        });
    }

    PoolMember read(Decoder in) throws IOException {
        next = Stored.readOptional(in);
        nextWithNews = Stored.readOptional(in);
        hasNews = in.readBoolean();
        policy = Stored.readOptional(in);
        request = Request.read(in);
        asked = in.readLong();
        asking = in.readBoolean();
        has = Uses.read(in);
        unanswered = in.readLong();
        granted = Uses.read(in);
        counted = Units.read(in);
        promised = in.readBoolean() ? Uses.read(in) : null;
        waitsFor = Uses.read(in);
        gain = in.readDouble();
        untoldCompetition = PackedBytes.read(in);
        wentFirstHash = in.readInt();
        facesNoCompetition = in.readBoolean();
        return this;
    }
}
