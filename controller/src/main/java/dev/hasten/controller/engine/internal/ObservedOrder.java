package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.internal.sharing.Seat;
import dev.hasten.controller.tracking.EndForecast;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Offer;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Standing;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Timing;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An opened order as its policy sees it at one time. */
record ObservedOrder(NamedPolicy policy, Facts facts, long time, Observation seen, boolean figures, Seat seat) {
    Phase phase() {
        if (facts.cancelled() != Fact.NEVER) {
            return Phase.CANCELLED;
        }
        return seen.finished() != Fact.NEVER ? Phase.FINISHED : Phase.OPEN;
    }

    /** The message fields of the order, given what it is now told. */
    Snapshot snapshot(Published told, long sequence, String cause) {
        Phase phase = told.phase();
        String order = requireNonNull(facts.opening()).event().order();
        boolean open = phase == Phase.OPEN;
        Map<String, String> plan = open ? told.plan() : Map.of();
        EndForecast end = open && figures ? seen.endForecast() : EndForecast.NONE;
        List<Offer> offers = open ? seen.offers(plan) : List.of();
        return new Snapshot(
                Publisher.id(order, facts.opened(), sequence),
                order,
                sequence,
                Instant.ofEpochMilli(time),
                cause,
                policy.model(),
                policy.id(),
                seen.planHash(),
                seen.method(),
                phase,
                facts.labels(),
                Instant.ofEpochMilli(facts.opened()),
                seen.deadline().due(),
                open ? null : Instant.ofEpochMilli(ended(phase)),
                open ? told.flags() : Map.of(),
                plan,
                open ? seen.state() : Map.of(),
                phase == Phase.CANCELLED ? null : seen.deadline().periodsLeft(),
                phase == Phase.CANCELLED || !figures ? Map.of() : seen.figures(),
                open && figures ? seen.alternatives(plan) : List.of(),
                null,
                List.of(),
                open ? seen.baseline() : Map.of(),
                told.standing(),
                end.eta(),
                end.etaAdvised(),
                timing().reporting().currency(),
                end.unknown(),
                offers,
                open ? told.approvals().commands(this) : List.of(),
                facts.care().owner(),
                open ? told.approvals().snoozeUntil(this, offers) : null,
                told.track().outcome(this, phase, told.standing()),
                open ? seat.describe() : null,
                List.of());
    }

    /** The status record of one of its snapshots. */
    Status status(Snapshot snapshot, Published told) {
        return new Status(snapshot, phase() == Phase.OPEN ? seen.bestPlan() : Map.of(), seen.assumed(), asks(told));
    }

    /** What its plan asks for, and the moves of the last period. */
    private List<Command> asks(Published told) {
        if (phase() != Phase.OPEN) {
            return List.of();
        }
        Map<String, Command> moves = new LinkedHashMap<>();
        Map<String, Double> paid = new HashMap<>();
        for (Sent sent : told.commands()) {
            if (sent.isBooking()) {
                Double before = paid.put(sent.activity(), sent.paid());
                if (before != null
                        && timing().wholePeriods(facts.opened(), sent.time())
                                == timing().wholePeriods(facts.opened(), time)) {
                    Instant start = Instant.ofEpochMilli(sent.booked());
                    moves.put(
                            sent.activity(),
                            Command.booking(
                                    sent.activity(), sent.action(), start, Figures.round(sent.paid() - before, 10)));
                }
            }
        }
        List<Command> asks = seen.asks(told.plan(), facts);
        return moves.isEmpty()
                ? asks
                : Stream.concat(asks.stream(), moves.values().stream()).toList();
    }

    /** How it stands towards its pool. */
    Seat.Standpoint standpoint() {

        return new Seat.Standpoint(seen.claimant(), facts.pool(), policy.id(), timing(), time, phase() == Phase.OPEN);
    }

    Timing timing() {
        return policy.policy().model().timing();
    }

    private long ended(Phase phase) {
        if (phase == Phase.FINISHED) {
            return seen.finished();
        }
        return facts.cancelled() != Fact.NEVER ? facts.cancelled() : time;
    }

    Map<String, String> flags() {
        return phase() == Phase.OPEN ? seen.flags() : Map.of();
    }

    /** A 64-bit hash of all that a status record depends on but the time; never zero. */
    long hash(long sequence, Published told) {
        Standing standing = told.standing();
        Instant due = seen.deadline().due();
        long hash = mix(
                mix(mix(mix(0, sequence), policy.id()), facts.opened()), due == null ? Fact.NEVER : due.toEpochMilli());
        for (Map.Entry<String, String> label : facts.labels().entrySet()) {
            hash = mix(mix(hash, label.getKey()), label.getValue());
        }
        if (phase() != Phase.CANCELLED) {
            for (Map.Entry<String, Integer> open : seen.state().entrySet()) {
                hash = mix(mix(hash, open.getKey()), open.getValue());
            }
            for (Instant start : seen.baseline().values()) {
                hash = mix(hash, start.toEpochMilli());
            }
            for (String activity : seen.assumed()) {
                hash = mix(hash, activity);
            }
            hash = mix(mix(hash, requireNonNullElse(seen.deadline().periodsLeft(), 0)), seen.finished());
            String plan = seen.planHash();
            hash = plan == null ? hash : mix(hash, plan);
        }
        if (phase() == Phase.OPEN) {
            hash = mix(
                    mix(hash, timing().wholePeriods(facts.opened(), time)),
                    facts.caveats() + seen.caveats() + seat.hash());
        }
        for (Command ask : asks(told)) {
            hash = mix(mix(hash, ask.activity()), ask.action());
        }
        hash = mix(
                mix(hash, requireNonNullElse(facts.care().owner(), "")),
                facts.care().snoozeUntil());
        return mix(hash, standing == null ? "" : standing.name()) | 1;
    }

    private static long mix(long hash, String text) {
        long mixed = mix(hash, text.length());
        for (int i = 0; i < text.length(); i++) {
            mixed = mix(mixed, text.charAt(i));
        }
        return mixed;
    }

    private static long mix(long hash, long value) {
        return Long.rotateLeft((hash + value + 1) * 0x9E3779B97F4A7C15L, 29);
    }
}
