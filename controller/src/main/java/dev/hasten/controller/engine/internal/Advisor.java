package dev.hasten.controller.engine.internal;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out an order's plan and flags, and what is new in them to those who had the last decision. */
final class Advisor {
    private final Settings settings;
    private final Publisher publisher;
    private Phase phase;
    private Map<String, String> plan;
    private Map<String, String> flags;
    private List<Sent> sent;

    private record Advice(
            ObservedOrder view,
            Map<String, String> plan,
            String cause,
            @Nullable List<Command> commands) implements Publisher.Subject {
        @Override
        public long statusHash(long sequence) {
            return view.hash(sequence);
        }

        @Override
        public Snapshot snapshot(long sequence) {
            return view.snapshot(view.phase(), sequence, plan, cause);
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
    }

    /** The order at a time, given the commands so far. */
    ObservedOrder view(NamedPolicy policy, Facts facts, long time) {
        return new ObservedOrder(policy, facts, time, policy.observer().observe(facts, sent, time), settings.figures());
    }

    /** Plans, afresh if this is a review, and publishes what changed. Returns the order as seen under the new plan. */
    ObservedOrder advise(ObservedOrder before, boolean review, String cause) {
        Map<String, String> next = nextPlan(before, review);
        List<Command> commands = new ArrayList<>(
                review && before.phase() == Phase.OPEN ? before.seen().rebook() : List.of());
        boolean rebooked = !commands.isEmpty();
        commands.addAll(Published.changes(plan, next));
        ObservedOrder view = before;
        if (rebooked || (!commands.isEmpty() && !settings.shadow())) {
            // Flags and wake-ups depend on the efforts in force, which have just changed.
            sent = Published.commandsWith(sent, commands, before.time(), settings.shadow());
            view = view(before.policy(), before.facts(), before.time());
        }
        boolean news = rebooked
                || before.phase() != phase
                || !next.equals(plan)
                || !view.flags().equals(flags);
        if (news) {
            Map<String, String> raised = new LinkedHashMap<>(view.flags());
            raised.entrySet().removeAll(flags.entrySet());
            commands.addAll(Command.chasing(raised));
            phase = before.phase();
            plan = next;
            flags = view.flags();
        }
        publisher.publish(new Advice(view, plan, cause, news ? commands : null));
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
        Advice advice = new Advice(view, plan, cause, null);
        return advice.status(advice.snapshot(publisher.sequence()));
    }

    /** The opening was retracted. Whoever acts on the order's plan must stop, so it is published as cancelled. */
    void withdraw(NamedPolicy policy, Facts before, long time, String cause) {
        if (publisher.sequence() > 0 && phase != Phase.CANCELLED) {
            end(Phase.CANCELLED);
            publisher.decide(sequence -> view(policy, before, time).snapshot(phase, sequence, plan, cause), List.of());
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
    }

    /** As last published. */
    Phase phase() {
        return phase;
    }

    Published published() {
        return new Published(publisher.sequence(), phase, plan, flags, sent, publisher.statusHash());
    }
}
