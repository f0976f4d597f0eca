package dev.hasten.controller.engine.internal;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Compares an order with what consumers were last told, and puts out decisions and status records for the change. */
final class Publisher {
    private final Settings settings;
    private final List<Decision> decisions = new ArrayList<>();
    private final List<Optional<Status>> statuses = new ArrayList<>();
    private Published published;

    Publisher(Settings settings, Published published) {
        this.settings = settings;
        this.published = published;
    }

    View view(NamedPolicy policy, Facts facts, long time) {
        return view(policy, facts, time, published.commands());
    }

    private View view(NamedPolicy policy, Facts facts, long time, List<Sent> commands) {
        return new View(policy, facts, time, policy.observer().observe(facts, commands, time), settings.figures());
    }

    /** Plans, afresh if this is a review, and publishes what changed. Returns the order as seen under the new plan. */
    Observation publish(View before, boolean review, String cause) {
        Phase phase = before.phase();
        Map<String, String> plan = phase != Phase.OPEN
                ? Map.of()
                : review
                        ? before.seen().review(published.plan())
                        : before.seen().carryOn(published.plan());
        List<Command> commands =
                new ArrayList<>(review && phase == Phase.OPEN ? before.seen().rebook() : List.of());
        boolean rebooked = !commands.isEmpty();
        commands.addAll(Published.changes(published.plan(), plan));
        List<Sent> sent = published.commands();
        View view = before;
        if (rebooked || (!commands.isEmpty() && !settings.shadow())) {
            // Flags and wake-ups depend on the efforts in force, which have just changed.
            sent = published.commandsWith(commands, before.time(), settings.shadow());
            view = view(before.policy(), before.facts(), before.time(), sent);
        }
        Map<String, String> flags = view.flags();
        Snapshot snapshot = null;
        if (published.sequence() == 0
                || rebooked
                || phase != published.phase()
                || !plan.equals(published.plan())
                || !flags.equals(published.flags())) {
            Map<String, String> raised = new LinkedHashMap<>(flags);
            raised.entrySet().removeAll(published.flags().entrySet());
            commands.addAll(Command.chasing(raised));
            published = new Published(published.sequence() + 1, phase, plan, flags, sent, published.status());
            snapshot = view.snapshot(phase, published, flags, cause);
            decisions.add(new Decision(snapshot, commands));
        }
        long hash = settings.statuses() ? view.hash(published.sequence()) : 0;
        if (hash != published.status()) {
            published = published.withStatus(hash);
            statuses.add(Optional.of(snapshot == null ? status(view, cause) : status(view, snapshot)));
        }
        return view.seen();
    }

    Status status(View view, String cause) {
        return status(view, view.snapshot(view.phase(), published, view.flags(), cause));
    }

    private static Status status(View view, Snapshot snapshot) {
        return new Status(
                snapshot,
                view.phase() == Phase.OPEN ? view.seen().bestPlan() : Map.of(),
                view.seen().assumed());
    }

    /** The opening was retracted. Whoever acts on the order's plan must stop, so it is published as cancelled. */
    void withdraw(NamedPolicy policy, Facts before, long time, String cause) {
        if (published.sequence() > 0 && published.phase() != Phase.CANCELLED) {
            published = new Published(
                    published.sequence() + 1,
                    Phase.CANCELLED,
                    Map.of(),
                    Map.of(),
                    published.commands(),
                    published.status());
            decisions.add(new Decision(
                    view(policy, before, time).snapshot(Phase.CANCELLED, published, Map.of(), cause), List.of()));
        }
        dropStatus();
    }

    /** The order has expired. */
    void forget() {
        dropStatus();
        published = Published.NOTHING;
    }

    private void dropStatus() {
        if (published.status() != 0) {
            statuses.add(Optional.empty());
            published = published.withStatus(0);
        }
    }

    Published published() {
        return published;
    }

    List<Decision> decisions() {
        return decisions;
    }

    List<Optional<Status>> statuses() {
        return statuses;
    }
}
