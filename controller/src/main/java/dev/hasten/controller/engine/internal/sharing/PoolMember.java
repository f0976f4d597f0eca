package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Packed;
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
 * What a pool keeps of one of its orders, as an entry of its own. The entries are linked, so that the pool's stays
 * small.
 */
final class PoolMember {
    /** The greatest gain first. */
    static final Comparator<PoolMember> BY_GAIN =
            Comparator.<PoolMember>comparingDouble(member -> -member.gain).thenComparing(member -> member.order);

    /** The greatest saving that is waited for first. */
    static final Comparator<PoolMember> BY_NEED =
            Comparator.<PoolMember>comparingDouble(member -> -member.need()).thenComparing(member -> member.order);

    final String order;

    /** The next of all members; and the next of those with news, if this one has some. */
    @Nullable
    String next;

    @Nullable
    String nextWithNews;

    boolean hasNews;

    /** Null once it has left. */
    @Nullable
    String policy;

    /** Its latest request, the number of that, and whether it still waits for the answer. */
    Request request = Request.NONE;

    long asked;
    boolean asking;

    /** What it last said that it has. */
    List<Use> has = List.of();

    /** The last allotment's number until the order has answered that, and else 0; and what that grants. */
    long unanswered;

    List<Use> granted = List.of();

    /** The most units that it may have until it has answered. */
    Map<String, Integer> counted = Map.of();

    /** What it is to get as soon as others have given the units up. */
    @Nullable
    List<Use> promised;

    List<Use> waitsFor = List.of();

    /** What it gains from what it has, or is to get. */
    double gain;

    /** A hash of the orders that it was last told went first. */
    int toldFirst = List.of().hashCode();

    /** The competition that it has not been told yet; empty if there is none such. */
    Packed untold = Packed.EMPTY;

    /** Whether it was last told that it can count on all that it asks for. */
    boolean atEase = true;

    PoolMember(String order) {
        this.order = order;
    }

    /** What it will have once it has acted on the last allotment. */
    List<Use> eventual() {
        return unanswered == 0 ? has : withTaken(granted);
    }

    /** The same once it has what it was promised. */
    List<Use> toHave() {
        return promised == null ? eventual() : withTaken(promised);
    }

    /** What it would save by what it waits for. */
    double need() {
        return waitsFor.stream()
                .mapToDouble(use -> requireNonNullElse(use.saving(), 0.0))
                .sum();
    }

    /** Some uses, and what it has taken beside them. */
    List<Use> withTaken(List<Use> uses) {
        List<Use> taken = Uses.taken(has);
        return taken.isEmpty()
                ? uses
                : Stream.concat(taken.stream(), Uses.without(uses, taken).stream())
                        .toList();
    }

    /** Has it told of a competition, unless that is nothing new. */
    void expect(Competition competition, Packed packed) {
        untold = atEase && competition.isNone() ? untold : packed;
        atEase = competition.isNone();
    }

    /** Takes what the order has said. */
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

    Packed pack() {
        return Packed.of(out -> {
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
            untold.write(out);
            out.writeInt(toldFirst);
            out.writeBoolean(atEase);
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
        untold = Packed.read(in);
        toldFirst = in.readInt();
        atEase = in.readBoolean();
        return this;
    }
}
