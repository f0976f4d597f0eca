package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.internal.sharing.Seat;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Look;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Standing;
import dev.hasten.schemas.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out an order's plan, proposals, flags and standing, and what is new in them to those who had the last decision.
 */
final class Advisor {
    private final Settings settings;
    private final Publisher publisher;
    private final Seat seat;
    private Phase phase;
    private Map<String, String> plan;
    private Map<String, String> flags;
    private List<Sent> sent;
    private @Nullable Standing standing;
    private Map<String, Chase> chases;
    private int declines;
    private Approvals approvals;
    private TrackRecord track;

    /** An order whose decision, if it needs one, has been published, so that only a status record may follow. */
    private record Decided(
            ObservedOrder view,
            Published told,
            String cause,
            @Nullable Snapshot decision) implements Publisher.Subject {
        @Override
        public @Nullable List<Command> commands() {
            return null;
        }

        @Override
        public long statusHash(long sequence) {
            return view.hash(sequence, told);
        }

        @Override
        public Snapshot snapshot(long sequence) {
            return decision != null ? decision : view.snapshot(told, sequence, cause);
        }

        @Override
        public Status status(Snapshot snapshot) {
            return view.status(snapshot, told);
        }
    }

    Advisor(Settings settings, Published before, Publisher publisher, Seat seat) {
        this.seat = seat;
        this.settings = settings;
        this.publisher = publisher;
        phase = before.phase();
        plan = before.plan();
        flags = before.flags();
        sent = before.commands();
        standing = before.standing();
        chases = before.chases();
        declines = before.declines();
        approvals = before.approvals();
        track = before.track();
    }

    /** The order at a time, given the commands so far. */
    ObservedOrder view(NamedPolicy policy, Facts facts, long time) {
        return new ObservedOrder(
                policy,
                facts,
                time,
                policy.observer().observe(facts, sent, time, seat.allowance()),
                settings.figures(),
                seat);
    }

    /** Asks the order's pool if the look calls for that, and returns whether it must wait for the answer. */
    boolean waitsForPool(ObservedOrder view, Look look, boolean regular, long nextReview) {
        return seat.asks(view.standpoint(), plan, look, regular, nextReview);
    }

    /** Plans, and publishes what changed. Returns the order as seen under the new plan. */
    ObservedOrder advise(ObservedOrder before, Look latest) {
        Look look = seat.resume(latest);
        Published told = published();
        List<Command> commands = replan(before, look);
        ObservedOrder view = command(before, commands);
        seat.settle(view.standpoint(), plan, proposed(approvals.waiting()));
        phase = view.phase();
        flags = view.flags();
        boolean changed = !commands.isEmpty()
                || phase != told.phase()
                || !plan.equals(told.plan())
                || !flags.equals(told.flags())
                || !Set.copyOf(approvals.waiting())
                        .equals(Set.copyOf(told.approvals().waiting()));
        standing = Standings.next(standing, view, changed || look.review() || look.heard());
        commands.addAll(chase(view, told.flags(), look));
        Snapshot decision = null;
        if (changed || !commands.isEmpty() || isOtherNews(view, told)) {
            // Once commanded, a fee is spent. The decision to spend it says what that costs and saves.
            boolean buys = commands.stream().anyMatch(command -> command.purchase() != null);
            Snapshot decided = decide(buys ? before : view, commands, look.cause());
            decision = buys ? null : decided;
        }
        publisher.publish(new Decided(view, published(), look.cause(), decision));
        return view;
    }

    /** Takes the next plan and proposals, and returns the commands for what has changed. */
    private List<Command> replan(ObservedOrder view, Look look) {
        if (view.phase() != Phase.OPEN) {
            plan = Map.of();
            approvals = Approvals.NONE;
            return new ArrayList<>();
        }
        Approvals.Planned next = approvals.plan(view, plan, look, publisher.sequence() + 1, settings.live());
        List<Command> commands = new ArrayList<>(look.review() ? view.seen().rebook() : List.of());
        commands.addAll(Purchases.among(Published.changes(plan, next.plan()), next.plan(), view, sent));
        List<Command> proposed = proposed(next.approvals().waiting().stream()
                .filter(proposal -> !approvals.proposals().contains(proposal))
                .toList());
        track = track.with(view, commands, !settings.shadow()).with(view, proposed, false);
        plan = next.plan();
        approvals = next.approvals();
        return commands;
    }

    private static List<Command> proposed(List<Proposal> proposals) {
        return proposals.isEmpty()
                ? List.of()
                : proposals.stream()
                        .map(proposal -> new Command(proposal.activity(), proposal.action()))
                        .toList();
    }

    /** Notes commands as sent. Flags and wake-ups depend on them, so the order is looked at again. */
    private ObservedOrder command(ObservedOrder view, List<Command> commands) {
        boolean counts = commands.stream()
                .anyMatch(command -> !settings.shadow() || command.time() != null || command.purchase() != null);
        if (!counts) {
            return view;
        }
        sent = Published.commandsWith(sent, commands, view.time(), settings.shadow());
        return view(view.policy(), view.facts(), view.time());
    }

    /** The commands to chase what is newly flagged, and at a review what has its turn again. */
    private List<Command> chase(ObservedOrder view, Map<String, String> flagged, Look look) {
        List<Command> again = new ArrayList<>();
        chases = Chase.next(chases, view, look.review() ? again : null);
        if (flags.isEmpty()) {
            return again;
        }
        Map<String, String> raised = new LinkedHashMap<>(flags);
        raised.entrySet().removeAll(flagged.entrySet());
        return Stream.concat(Command.chasing(raised).stream(), again.stream())
                .distinct()
                .toList();
    }

    private boolean isOtherNews(ObservedOrder view, Published told) {
        // An order that was saved without a standing has no news in being on track.
        boolean stands = standing != told.standing() && (told.standing() != null || standing != Standing.ON_TRACK);
        // The last decision may have counted on an effort that was declined since, even if the plan stays.
        boolean declined = phase == Phase.OPEN && view.facts().declines() != declines;
        return stands || declined || told.sequence() == 0;
    }

    private Snapshot decide(ObservedOrder view, List<Command> commands, String cause) {
        declines = view.facts().declines();
        Published told = published();
        Snapshot decision = publisher.decide(sequence -> view.snapshot(told, sequence, cause), commands);
        if (decision.sequence() == 1) {
            track = track.beginning(decision, settings.shadow());
        }
        return decision;
    }

    /**
     * An upgrade that is reported as bought gets no command. If it was the best action just then, it counts as advice
     * that was followed.
     *
     * @param before the order without that report
     */
    void noteIfAnticipated(Event report, Supplier<ObservedOrder> before) {
        Command bought = new Command(requireNonNull(report.activity()), requireNonNull(report.effort()));
        if (phase != Phase.OPEN || !settings.figures() || bought.action().equals(plan.get(bought.activity()))) {
            return;
        }
        ObservedOrder view = before.get();
        boolean onOffer = view.phase() == Phase.OPEN
                && view.seen().offers(plan).stream()
                        .anyMatch(offer -> offer.activity().equals(bought.activity())
                                && offer.upgrade().equals(bought.action())
                                && !offer.bought());
        if (onOffer && bought.action().equals(view.seen().bestPlan().get(bought.activity()))) {
            track = track.with(view, List.of(bought), true);
        }
    }

    /** Whether an event approves something that waits. */
    boolean awaits(Fact fact, Facts facts) {
        return approvals.awaits(fact, facts);
    }

    /** When the first offer that waits for approval may lapse; or {@link Fact#FOREVER}. */
    long nextLapse(ObservedOrder view) {
        long first = Fact.FOREVER;
        for (Command proposal : approvals.commands(view)) {
            Instant buyBy = proposal.buyBy();
            first = buyBy == null || buyBy.toEpochMilli() <= view.time()
                    ? first
                    : Math.min(first, buyBy.toEpochMilli());
        }
        return first;
    }

    /** The order's status under the plan in force. */
    Status status(ObservedOrder view, String cause) {
        Published told = published(view.phase(), view.flags(), Standings.next(standing, view, false));
        return view.status(view.snapshot(told, publisher.sequence(), cause), told);
    }

    /** The opening was retracted. Whoever acts on the order's plan must stop, so it is published as cancelled. */
    void withdraw(NamedPolicy policy, Facts before, long time, String cause) {
        if (publisher.sequence() > 0 && phase != Phase.CANCELLED) {
            end(Phase.CANCELLED);
            publisher.decide(sequence -> view(policy, before, time).snapshot(published(), sequence, cause), List.of());
        }
        publisher.dropStatus();
        seat.leave(time);
    }

    /** The order has expired. */
    void forget(long time) {
        seat.leave(time);
        publisher.forget();
        end(Phase.OPEN);
        sent = List.of();
        track = TrackRecord.NONE;
    }

    private void end(Phase next) {
        phase = next;
        plan = Map.of();
        flags = Map.of();
        standing = null;
        chases = Map.of();
        approvals = Approvals.NONE;
    }

    /** As last published. */
    Phase phase() {
        return phase;
    }

    Published published() {
        return published(phase, flags, standing);
    }

    private Published published(Phase phase, Map<String, String> flags, @Nullable Standing standing) {
        return new Published(
                publisher.sequence(),
                phase,
                plan,
                flags,
                sent,
                publisher.statusHash(),
                standing,
                chases,
                declines,
                approvals,
                track,
                Links.NONE);
    }
}
