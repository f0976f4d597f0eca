package dev.hasten.controller.engine.internal;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Standing;
import dev.hasten.schemas.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out an order's plan, flags and standing, and what is new in them to those who had the last decision. */
final class Advisor {
    private final Settings settings;
    private final Publisher publisher;
    private Phase phase;
    private Map<String, String> plan;
    private Map<String, String> flags;
    private List<Sent> sent;
    private @Nullable Standing standing;
    private Map<String, Chase> chases;
    private int declines;

    private record Advice(
            ObservedOrder view,
            Map<String, String> plan,
            @Nullable Standing standing,
            String cause,
            @Nullable List<Command> commands)
            implements Publisher.Subject {
        @Override
        public long statusHash(long sequence) {
            return view.hash(sequence, standing);
        }

        @Override
        public Snapshot snapshot(long sequence) {
            return view.snapshot(view.phase(), sequence, plan, standing, cause);
        }

        @Override
        public Status status(Snapshot snapshot) {
            return new Status(
                    snapshot,
                    view.phase() == Phase.OPEN ? view.seen().bestPlan() : Map.of(),
                    view.seen().assumed());
        }
    }

    Advisor(Settings settings, Published before, Publisher publisher) {
        this.settings = settings;
        this.publisher = publisher;
        phase = before.phase();
        plan = before.plan();
        flags = before.flags();
        sent = before.commands();
        standing = before.standing();
        chases = before.chases();
        declines = before.declines();
    }

    /** The order at a time, given the commands so far. */
    ObservedOrder view(NamedPolicy policy, Facts facts, long time) {
        return new ObservedOrder(policy, facts, time, policy.observer().observe(facts, sent, time), settings.figures());
    }

    /** Plans, afresh if this is a review, and publishes what changed. Returns the order as seen under the new plan.
     *
     * @param heard whether an event has just come */
    ObservedOrder advise(ObservedOrder before, boolean review, boolean heard, String cause) {
        Map<String, String> next = nextPlan(before, review);
        List<Command> commands = new ArrayList<>(
                review && before.phase() == Phase.OPEN ? before.seen().rebook() : List.of());
        boolean rebooked = !commands.isEmpty();
        commands.addAll(Purchases.among(Published.changes(plan, next), next, before, sent));
        boolean buys = commands.stream().anyMatch(command -> command.purchase() != null);
        ObservedOrder view = before;
        if (rebooked || buys || (!commands.isEmpty() && !settings.shadow())) {
            // Flags and wake-ups depend on the efforts in force, which have just changed.
            sent = Published.commandsWith(sent, commands, before.time(), settings.shadow());
            view = view(before.policy(), before.facts(), before.time());
        }
        boolean news = rebooked
                || before.phase() != phase
                || !next.equals(plan)
                || !view.flags().equals(flags);
        Standing stood = standing;
        standing = Standings.next(stood, view, news || review || heard);
        List<Command> again = new ArrayList<>();
        chases = Chase.next(chases, view, review ? again : null);
        // An order that was saved without a standing has no news in being on track.
        news |= !again.isEmpty() || (standing != stood && (stood != null || standing != Standing.ON_TRACK));
        // The last decision may have counted on an effort that was declined since, even if the plan stays.
        news |= view.phase() == Phase.OPEN && view.facts().declines() != declines;
        if (news) {
            declines = view.facts().declines();
            Map<String, String> raised = new LinkedHashMap<>(view.flags());
            raised.entrySet().removeAll(flags.entrySet());
            Stream.concat(Command.chasing(raised).stream(), again.stream())
                    .distinct()
                    .forEach(commands::add);
            phase = before.phase();
            plan = next;
            flags = view.flags();
        }
        if (buys && !rebooked && before.flags().equals(flags)) {
            // Once commanded, a fee is spent. The decision to spend it says what that costs and saves.
            publisher.decide(new Advice(before, plan, standing, cause, commands)::snapshot, commands);
            news = false;
        }
        publisher.publish(new Advice(view, plan, standing, cause, news ? commands : null));
        return view;
    }

    private Map<String, String> nextPlan(ObservedOrder view, boolean review) {
        if (view.phase() != Phase.OPEN) {
            return Map.of();
        }
        return review ? view.seen().review(plan) : view.seen().carryOn(plan);
    }

    /** The order's status under the plan in force. */
    Status status(ObservedOrder view, String cause) {
        Advice advice = new Advice(view, plan, Standings.next(standing, view, false), cause, null);
        return advice.status(advice.snapshot(publisher.sequence()));
    }

    /** The opening was retracted. Whoever acts on the order's plan must stop, so it is published as cancelled. */
    void withdraw(NamedPolicy policy, Facts before, long time, String cause) {
        if (publisher.sequence() > 0 && phase != Phase.CANCELLED) {
            end(Phase.CANCELLED);
            publisher.decide(
                    sequence -> view(policy, before, time).snapshot(phase, sequence, plan, null, cause), List.of());
        }
        publisher.dropStatus();
    }

    /** The order has expired. */
    void forget() {
        publisher.forget();
        end(Phase.OPEN);
        sent = List.of();
    }

    private void end(Phase next) {
        phase = next;
        plan = Map.of();
        flags = Map.of();
        standing = null;
        chases = Map.of();
    }

    /** As last published. */
    Phase phase() {
        return phase;
    }

    Published published() {
        return new Published(
                publisher.sequence(), phase, plan, flags, sent, publisher.statusHash(), standing, chases, declines);
    }
}
