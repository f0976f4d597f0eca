package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.internal.sharing.PoolMembership;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.Trigger;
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
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out an order's plan, proposals, flags and standing, and publishes a decision if any of that is news. */
final class Advisor {
    private final Settings settings;
    private final Publisher publisher;
    private final PoolMembership membership;
    private Phase phase;
    private Map<String, String> plan;
    private Map<String, String> flags;
    private List<SentCommand> sent;
    private @Nullable Standing standing;
    private Map<String, Chase> chases;
    private int declinesPublished;
    private Approvals approvals;
    private TrackRecord trackRecord;

    Advisor(Settings settings, Published before, Publisher publisher, PoolMembership membership) {
        this.membership = membership;
        this.settings = settings;
        this.publisher = publisher;
        phase = before.phase();
        plan = before.plan();
        flags = before.flags();
        sent = before.commands();
        standing = before.standing();
        chases = before.chases();
        declinesPublished = before.declines();
        approvals = before.approvals();
        trackRecord = before.track();
    }

    /** Observes the order at a time, given the commands that were sent so far. */
    ObservedOrder view(NamedPolicy policy, Facts facts, long time) {
        return new ObservedOrder(
                policy,
                facts,
                time,
                policy.observer().observe(facts, sent, time, membership.allowance()),
                settings.figures(),
                membership);
    }

    /** Asks the order's pool for capacity if need be. Returns whether the decision must wait for the answer. */
    boolean waitsForPool(ObservedOrder view, Trigger trigger, boolean regularReview, long nextReview) {
        return membership.requestIfNeeded(view.forPool(), plan, trigger, regularReview, nextReview);
    }

    /** Plans, and publishes what has changed. Returns the order as it is observed under the new plan. */
    ObservedOrder advise(ObservedOrder before, Trigger latest) {
        Trigger trigger = membership.resume(latest);
        Published last = published(Links.NONE);
        List<Command> commands = replan(before, trigger);
        ObservedOrder after = recordAsSent(before, commands);
        membership.reportHoldings(after.forPool(), plan, asCommands(approvals.waiting()));
        phase = after.phase();
        flags = after.flags();

        boolean adviceChanged = !commands.isEmpty() || differsFrom(last);
        standing = StandingRule.next(standing, after, adviceChanged || trigger.review() || trigger.progressReported());
        commands.addAll(chase(after, last.flags(), trigger));

        Snapshot forStatus = null;
        if (adviceChanged || !commands.isEmpty() || hasOtherNews(after, last)) {
            if (commands.stream().anyMatch(command -> command.purchase() != null)) {
                // After the command the fee counts as spent. The decision to spend it must show what it costs and
                // saves.
                publishDecision(before, commands, trigger.cause());
            } else {
                forStatus = publishDecision(after, commands, trigger.cause());
            }
        }
        if (settings.statuses()) {
            publishStatus(after, trigger.cause(), forStatus);
        }
        return after;
    }

    private boolean differsFrom(Published last) {
        return phase != last.phase()
                || !plan.equals(last.plan())
                || !flags.equals(last.flags())
                || !approvals.waitForTheSameAs(last.approvals());
    }

    /** Publishes a status record if one is due. {@code known} is its snapshot, if a decision has just made that. */
    private void publishStatus(ObservedOrder view, String cause, @Nullable Snapshot known) {
        Published told = published(Links.NONE);
        List<Command> asks = view.asks(told);
        publisher.publishStatus(
                StatusHash.of(view, told, asks),
                () -> view.status(known != null ? known : view.snapshot(told, told.sequence(), cause), asks));
    }

    /** Adopts the next plan and proposals, and returns the commands for what has changed. */
    private List<Command> replan(ObservedOrder view, Trigger trigger) {
        if (view.phase() != Phase.OPEN) {
            plan = Map.of();
            approvals = Approvals.NONE;
            return new ArrayList<>();
        }
        Approvals.Planned next = approvals.plan(view, plan, trigger, publisher.sequence() + 1, settings.live());
        List<Command> commands = new ArrayList<>(trigger.review() ? view.seen().rebook() : List.of());
        commands.addAll(Purchases.among(Published.changes(plan, next.plan()), next.plan(), view, sent));
        List<Command> proposed = asCommands(next.approvals().waiting().stream()
                .filter(proposal -> !approvals.proposals().contains(proposal))
                .toList());
        trackRecord = trackRecord.with(view, commands, !settings.shadow()).with(view, proposed, false);
        plan = next.plan();
        approvals = next.approvals();
        return commands;
    }

    private static List<Command> asCommands(List<Proposal> proposals) {
        return proposals.isEmpty()
                ? List.of()
                : proposals.stream()
                        .map(proposal -> new Command(proposal.activity(), proposal.action()))
                        .toList();
    }

    /** Records commands as sent. Flags and wake-ups depend on sent commands, so the order is then observed again. */
    private ObservedOrder recordAsSent(ObservedOrder view, List<Command> commands) {
        if (commands.stream().noneMatch(this::isRecorded)) {
            return view;
        }
        sent = Published.commandsWith(sent, commands, view.time(), settings.shadow());
        return view(view.policy(), view.facts(), view.time());
    }

    /** In shadow nobody follows commands. Bookings and purchases are still recorded, so that none is made twice. */
    private boolean isRecorded(Command command) {
        return !settings.shadow() || command.time() != null || command.purchase() != null;
    }

    /** The commands to chase newly flagged work, and at a review the work that is due to be chased again. */
    private List<Command> chase(ObservedOrder view, Map<String, String> flagsBefore, Trigger trigger) {
        List<Command> again = new ArrayList<>();
        chases = Chase.next(chases, view, trigger.review() ? again : null);
        if (flags.isEmpty()) {
            return again;
        }
        Map<String, String> raised = new LinkedHashMap<>(flags);
        raised.entrySet().removeAll(flagsBefore.entrySet());
        return Stream.concat(Command.chasing(raised).stream(), again.stream())
                .distinct()
                .toList();
    }

    /** Whether a decision is due although the plan, the proposals and the flags are as they were. */
    private boolean hasOtherNews(ObservedOrder view, Published last) {
        // Version 0.1.0 saved no standing. That such an order is on track is no news.
        boolean newStanding = standing != last.standing() && (last.standing() != null || standing != Standing.ON_TRACK);
        // The last decision's figures may have counted on an effort that has been declined since.
        boolean newDecline = phase == Phase.OPEN && view.facts().declines() != declinesPublished;
        return newStanding || newDecline || last.sequence() == 0;
    }

    private Snapshot publishDecision(ObservedOrder view, List<Command> commands, String cause) {
        declinesPublished = view.facts().declines();
        Published told = published(Links.NONE);
        Snapshot decision = publisher.publishDecision(sequence -> view.snapshot(told, sequence, cause), commands);
        if (decision.sequence() == 1) {
            trackRecord = trackRecord.beginning(decision, settings.shadow());
        }
        return decision;
    }

    /**
     * Handles an upgrade that someone bought before Hasten advised it. If it was the best action at that moment, the
     * track record counts it as advice that was followed.
     *
     * @param before the order as it was without the report of the purchase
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
            trackRecord = trackRecord.with(view, List.of(bought), true);
        }
    }

    /** Whether an event approves something that waits. */
    boolean awaits(Fact fact, Facts facts) {
        return approvals.awaits(fact, facts);
    }

    /** When time alone may next change what is published about an open order, apart from its reviews. */
    long nextChange(ObservedOrder view) {
        Observation seen = view.seen();
        long next = Math.min(Math.min(seen.nextAlarm(), view.nextRelease()), approvals.nextLapse(view));
        if (settings.statuses()) {
            next = Math.min(next, seen.nextProgress());
        }
        next = Math.max(view.time() + 1, next);
        Instant due = seen.deadline().due();
        boolean willBecomeLate = settings.figures() && due != null && due.toEpochMilli() >= view.time();
        return willBecomeLate ? Math.min(next, requireNonNull(due).toEpochMilli() + 1) : next;
    }

    /** The order's status under the plan in force. */
    Status status(ObservedOrder view, String cause) {
        Published told = published(view.phase(), view.flags(), StandingRule.next(standing, view, false), Links.NONE);
        return view.status(view.snapshot(told, publisher.sequence(), cause), view.asks(told));
    }

    /**
     * Handles the retraction of the opening. Whoever acts on the plan must stop, so the order is published as
     * cancelled.
     */
    void withdraw(NamedPolicy policy, Facts before, long time, String cause) {
        if (publisher.sequence() > 0 && phase != Phase.CANCELLED) {
            end(Phase.CANCELLED);
            publisher.publishDecision(
                    sequence -> view(policy, before, time).snapshot(published(Links.NONE), sequence, cause), List.of());
        }
        publisher.dropStatus();
        membership.leave(time);
    }

    /** Forgets the order when it has expired. */
    void forget(long time) {
        membership.leave(time);
        publisher.forget();
        end(Phase.OPEN);
        sent = List.of();
        trackRecord = TrackRecord.NONE;
    }

    private void end(Phase next) {
        phase = next;
        plan = Map.of();
        flags = Map.of();
        standing = null;
        chases = Map.of();
        approvals = Approvals.NONE;
    }

    /** The phase that was last published. */
    Phase phase() {
        return phase;
    }

    Published published(Links links) {
        return published(phase, flags, standing, links);
    }

    private Published published(Phase phase, Map<String, String> flags, @Nullable Standing standing, Links links) {
        return new Published(
                publisher.sequence(),
                phase,
                plan,
                flags,
                sent,
                publisher.statusHash(),
                standing,
                chases,
                declinesPublished,
                approvals,
                trackRecord,
                links);
    }
}
