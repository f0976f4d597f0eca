package dev.hasten.controller.engine.internal.sharing;

import dev.hasten.controller.tracking.CapacityChoice;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.controller.tracking.Rationing;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.solver.Timing;
import dev.hasten.solver.capacity.Competition;
import dev.hasten.solver.capacity.Supply;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * The result of a pool's last review of all its orders, and the rule for when the next is due. A review puts prices on
 * later capacity, so that each order's choices can be valued with the other orders in mind.
 */
final class PoolFindings {
    private long reviewed = Fact.NEVER;

    /** How many orders have joined or left since the last review. */
    int turnover;

    /** Whether the capacity, or the set of policies, has changed since the last review. */
    boolean outdated;

    /** The competition that an order faces if it sends a request between reviews. */
    private PackedBytes competition = PackedBytes.EMPTY;

    /** For each capacity, what one more unit would save. */
    private Map<String, Double> worthOfOneMore = Map.of();

    /**
     * Whether to review all orders now. A review reads every order, so it waits until a fair share of them have asked,
     * joined or left, or until half a period has passed. That keeps the work for each request the same in a pool of any
     * size.
     */
    boolean isReviewDue(int asking, int size, Timing timing, long now) {
        return outdated
                || reviewed == Fact.NEVER
                || 3 * turnover >= size
                || 2 * asking >= size
                || (asking > 0 && timing.periods(reviewed, now) >= 0.5);
    }

    /**
     * Reviews all members: values their choices, and notes the competition that each faces.
     *
     * @param shown whether the pool's status is published, which takes further work
     * @return the members' joint cost for one choice of each, or null if that is not known
     */
    @Nullable
    ToDoubleFunction<List<CapacityChoice>> review(
            List<PoolMember> members, Rationing rationing, Supply supply, boolean shown, long now) {
        Rationing.Appraisal appraisal = rationing.appraise(
                members.stream().map(member -> member.request.position()).toList(),
                supply,
                members.stream().allMatch(member -> member.asking));
        Competition common = appraisal.competitionForAnother();
        competition = PackedBytes.ofData(common::write);
        for (int place = 0; place < members.size(); place++) {
            PoolMember member = members.get(place);
            member.request = member.request.with(appraisal.valued(place, member.request.choices()));
            Competition own = appraisal.competitionFor(place);
            member.expect(own, own.equals(common) ? competition : PackedBytes.ofData(own::write));
        }
        worthOfOneMore = shown ? worth(appraisal, supply) : Map.of();
        reviewed = now;
        turnover = 0;
        outdated = false;
        return appraisal.jointCost();
    }

    static Map<String, Double> worth(Rationing.Appraisal appraisal, Supply supply) {
        Map<String, Double> worth = new TreeMap<>();
        supply.names().forEach(name -> worth.put(name, appraisal.worthOfOneMore(worth.size())));
        return worth;
    }

    /** Values the choices of members that send a request between reviews, at the last review's prices. */
    void value(List<PoolMember> asking, Rationing rationing, Timing timing, long now) {
        if (asking.isEmpty()) {
            return;
        }
        Competition common = competition.unpackData(Competition::read).after(Math.round(timing.periods(reviewed, now)));
        for (PoolMember member : asking) {
            member.request = member.request.with(
                    rationing.valued(member.request.position(), member.request.choices(), common.worth()));
            if (member.facesNoCompetition) {
                member.expect(common, PackedBytes.ofData(common::write));
            }
        }
    }

    /** By capacity, what one more unit would save; empty if that was not worked out. */
    Map<String, Double> worthOfOneMore() {
        return worthOfOneMore;
    }

    void write(Encoder out) throws IOException {
        out.writeLong(reviewed);
        out.writeInt(turnover);
        out.writeBoolean(outdated);
        competition.write(out);
        Stored.writeAll(worthOfOneMore.entrySet(), out, worth -> {
            out.writeString(worth.getKey());
            out.writeDouble(worth.getValue());
        });
    }

    void read(Decoder in) throws IOException {
        reviewed = in.readLong();
        turnover = in.readInt();
        outdated = in.readBoolean();
        competition = PackedBytes.read(in);
        worthOfOneMore = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            worthOfOneMore.put(in.readString(), in.readDouble());
        }
    }
}
