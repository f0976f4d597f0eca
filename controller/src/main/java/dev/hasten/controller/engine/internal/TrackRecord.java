package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.GivenAdvice;
import dev.hasten.controller.tracking.Spending;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Outcome;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Standing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * The forecasts and the advice that an order was given, kept so that they can be compared with how it ends.
 *
 * @param lateChance from the order's first decision, or null if that gave none
 * @param unaidedLateChance from the same decision
 * @param advice oldest first
 */
public record TrackRecord(
        @Nullable Double lateChance, @Nullable Double unaidedLateChance, List<GivenAdvice> advice) {
    static final TrackRecord NONE = new TrackRecord(null, null, List.of());

    /** Later advice is left out, so that an order cannot outgrow its record. */
    private static final int MOST_ADVICE = 500;

    /**
     * Adds the forecasts of the first decision. In shadow nobody follows the policy, so only the unaided forecast
     * holds.
     */
    TrackRecord beginning(Snapshot first, boolean shadow) {
        if (first.phase() != Phase.OPEN || first.standing() == Standing.LATE) {
            return this;
        }
        Double unaided = first.figures().get("unaidedLateChance");
        return new TrackRecord(shadow ? unaided : first.figures().get("lateChance"), unaided, advice);
    }

    /** Adds commands or proposals. A command takes the place of the proposal that led to it. */
    TrackRecord with(ObservedOrder view, List<Command> more, boolean commanded) {
        Spending spending =
                more.isEmpty() || !view.figures() ? null : view.seen().spending();
        if (spending == null) {
            return this;
        }
        List<GivenAdvice> all = new ArrayList<>(advice);
        for (Command command : more) {
            GivenAdvice next = all.size() < MOST_ADVICE ? spending.advised(command, commanded) : null;
            if (next != null) {
                all.stream()
                        .filter(older -> older.activity().equals(next.activity()))
                        .reduce((older, newer) -> newer)
                        .filter(last ->
                                commanded && !last.commanded() && last.action().equals(next.action()))
                        .ifPresent(all::remove);
                all.add(next);
            }
        }
        return new TrackRecord(lateChance, unaidedLateChance, all);
    }

    /** What came of the order. Null until the order has finished or is past due. */
    @Nullable
    Outcome outcome(ObservedOrder view, Phase phase, @Nullable Standing standing) {
        if (!view.figures() || (phase != Phase.FINISHED && standing != Standing.LATE)) {
            return null;
        }
        Outcome forecasts = new Outcome(lateChance, unaidedLateChance, null, null, null, null);
        Spending spending = phase == Phase.FINISHED ? view.seen().spending() : null;
        return spending == null ? forecasts : spending.outcome(forecasts, advice);
    }

    void write(Encoder out) throws IOException {
        out.writeDouble(requireNonNullElse(lateChance, Double.NaN));
        out.writeDouble(requireNonNullElse(unaidedLateChance, Double.NaN));
        Stored.writeAll(advice, out, one -> {
            out.writeLong(one.time());
            out.writeString(one.activity());
            out.writeString(one.action());
            out.writeBoolean(one.commanded());
            out.writeDouble(one.unaidedCost());
            out.writeDouble(one.unaidedLateChance());
            out.writeInt(one.terms());
        });
    }

    static TrackRecord read(Decoder in) throws IOException {
        return new TrackRecord(
                readChance(in),
                readChance(in),
                Stored.readAll(
                        in,
                        () -> new GivenAdvice(
                                in.readLong(),
                                in.readString(),
                                in.readString(),
                                in.readBoolean(),
                                in.readDouble(),
                                in.readDouble(),
                                in.readInt())));
    }

    private static @Nullable Double readChance(Decoder in) throws IOException {
        double chance = in.readDouble();
        return Double.isNaN(chance) ? null : chance;
    }
}
