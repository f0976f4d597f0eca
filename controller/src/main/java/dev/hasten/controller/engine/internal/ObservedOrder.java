package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.internal.sharing.PoolMembership;
import dev.hasten.controller.tracking.Claimant;
import dev.hasten.controller.tracking.EndForecast;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Offer;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Timing;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An opened order as its policy sees it at one time.
 *
 * @param seen what the order's kind of model makes of the facts
 * @param figures whether figures and forecasts are to be worked out
 */
record ObservedOrder(
        NamedPolicy policy, Facts facts, long time, Observation seen, boolean figures, PoolMembership membership) {
    Phase phase() {
        if (facts.cancelled() != Fact.NEVER) {
            return Phase.CANCELLED;
        }
        return seen.finished() != Fact.NEVER ? Phase.FINISHED : Phase.OPEN;
    }

    /** The fields of a decision or a status record, given the plan and flags that are being published. */
    Snapshot snapshot(Published told, long sequence, String cause) {
        Phase phase = told.phase();
        String order = requireNonNull(facts.opening()).event().order();
        boolean open = phase == Phase.OPEN;
        Map<String, String> plan = open ? told.plan() : Map.of();
        EndForecast end = open && figures ? seen.endForecast() : EndForecast.NONE;
        List<Offer> offers = open ? seen.offers(plan) : List.of();
        List<Command> proposals = open ? told.approvals().commands(this) : List.of();
        return new Snapshot(
                Decision.id(order, facts.opened(), sequence),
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
                proposals,
                facts.notes().owner(),
                open ? told.approvals().snoozeUntil(this, proposals, offers) : null,
                told.track().outcome(this, phase, told.standing()),
                open ? membership.describe() : null,
                List.of());
    }

    /** The status record of one of its snapshots. */
    Status status(Snapshot snapshot, List<Command> asks) {
        return new Status(snapshot, phase() == Phase.OPEN ? seen.bestPlan() : Map.of(), seen.assumed(), asks);
    }

    /**
     * What people still have to act on: the open entries of the plan, and the starts that were moved in this period.
     */
    List<Command> asks(Published told) {
        if (phase() != Phase.OPEN) {
            return List.of();
        }
        List<Command> asks = seen.asks(told.plan(), facts);
        Collection<Command> moves = movesOfThisPeriod(told.commands());
        return moves.isEmpty()
                ? asks
                : Stream.concat(asks.stream(), moves.stream()).toList();
    }

    private Collection<Command> movesOfThisPeriod(List<SentCommand> commands) {
        Map<String, Command> moves = new LinkedHashMap<>();
        Map<String, Double> paid = new HashMap<>();
        for (SentCommand sent : commands) {
            // An activity's first booking is no move.
            Double paidBefore = sent.isBooking() ? paid.put(sent.activity(), sent.paid()) : null;
            if (paidBefore != null && periodOf(sent.time()) == periodOf(time)) {
                Instant start = Instant.ofEpochMilli(sent.booked());
                double cost = Figures.round(sent.paid() - paidBefore, 10);
                moves.put(sent.activity(), Command.booking(sent.activity(), sent.action(), start, cost));
            }
        }
        return moves.values();
    }

    /** The number of the period in which a time lies, counted from the order's opening. */
    long periodOf(long when) {
        return timing().wholePeriods(facts.opened(), when);
    }

    /** When an upgrade that the order has bought next gives shared capacity back, or {@link Fact#FOREVER}. */
    long nextRelease() {
        Claimant claimant = seen.claimant();
        return claimant == null ? Fact.FOREVER : claimant.nextRelease();
    }

    /** What the order's dealings with its pool depend on. */
    PoolMembership.OrderState forPool() {

        return new PoolMembership.OrderState(
                seen.claimant(), facts.pool(), policy.id(), timing(), time, phase() == Phase.OPEN);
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
}
