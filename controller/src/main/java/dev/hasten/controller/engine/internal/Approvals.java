package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.CaseNotes;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.Spending;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.controller.tracking.Trigger;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Offer;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an action that needs approval out of an order's plan until someone approves it.
 *
 * <pre>
 *   it becomes the best action         an approval comes
 *   ─────────────────────────▶ WAITING ─────────────────▶ APPROVED, and in the plan
 *                                 │                          │
 *                                 ▼                          ▼
 *            gone, once it is no longer the best, its cost changes, or its approval is retracted
 * </pre>
 *
 * If the same action is the best again later, that is a new proposal.
 */
public record Approvals(List<Proposal> proposals) {
    static final Approvals NONE = new Approvals(List.of());

    /** How long before an offer lapses a snooze ends. */
    private static final long TIME_TO_BUY = Duration.ofHours(4).toMillis();

    /** The plan that may be commanded, and the proposals beside it. */
    record Planned(Map<String, String> plan, Approvals approvals) {}

    /**
     * Plans for an open order.
     *
     * @param inForce the plan that was last published
     * @param sequence the number of the decision that would publish a new proposal
     */
    Planned plan(ObservedOrder view, Map<String, String> inForce, Trigger trigger, long sequence, boolean live) {
        Map<String, String> wanted =
                trigger.review() ? view.seen().review(inForce) : view.seen().carryOn(inForce);
        // Simulated orders have no figures, and nobody to ask.
        Spending spending = view.figures() ? view.seen().spending() : null;
        List<Command> needingApproval = spending == null ? List.of() : spending.needingApproval(wanted);
        if (spending == null || (needingApproval.isEmpty() && proposals.isEmpty())) {
            return new Planned(wanted, NONE);
        }
        Map<String, Proposal> next = new LinkedHashMap<>();
        needingApproval.forEach(command -> next.put(command.activity(), proposalOf(command, view, sequence, live)));
        Map<String, String> held = actionsToHold(wanted, next, trigger.review() ? Map.of() : inForce);
        boolean allApproved = next.values().stream().allMatch(Proposal::approved);
        if (!trigger.review()) {
            stillWaiting(view, inForce, trigger).forEach(proposal -> next.putIfAbsent(proposal.activity(), proposal));
        }
        return new Planned(
                allApproved ? wanted : spending.bestWithoutApproval(held), new Approvals(List.copyOf(next.values())));
    }

    /** The wanted actions that stay while others wait for approval: those approved, and those already in force. */
    private static Map<String, String> actionsToHold(
            Map<String, String> wanted, Map<String, Proposal> proposals, Map<String, String> inForce) {
        Map<String, String> held = new HashMap<>();
        wanted.forEach((activity, action) -> {
            Proposal proposal = proposals.get(activity);
            if (proposal != null ? proposal.approved() : action.equals(inForce.get(activity))) {
                held.put(activity, action);
            }
        });
        return held;
    }

    /** The proposal that is already there for a command, or else a new one. */
    private Proposal proposalOf(Command command, ObservedOrder view, long sequence, boolean live) {
        Proposal proposal = proposals.stream()
                .filter(known -> known.covers(command) && (!known.approved() || known.hasApproval(view.facts())))
                .findFirst()
                .orElseGet(() -> Proposal.of(command, view, sequence, live));
        return proposal.hasApproval(view.facts()) ? proposal.asApproved() : proposal;
    }

    /** Between reviews a proposal lapses with its offer, or when an event shows that it is no longer the best. */
    private List<Proposal> stillWaiting(ObservedOrder view, Map<String, String> inForce, Trigger trigger) {
        if (waiting().isEmpty()) {
            return List.of();
        }
        List<Command> left = trigger.progressReported()
                ? requireNonNull(view.seen().spending())
                        .needingApproval(view.seen().review(inForce))
                : commands(view);
        return waiting().stream()
                .filter(proposal -> left.stream().anyMatch(proposal::covers))
                .toList();
    }

    List<Proposal> waiting() {
        return proposals.isEmpty()
                ? proposals
                : proposals.stream().filter(proposal -> !proposal.approved()).toList();
    }

    /** Whether the same proposals wait for approval here as there, in any order. */
    boolean waitForTheSameAs(Approvals other) {
        return equals(other) || Set.copyOf(waiting()).equals(Set.copyOf(other.waiting()));
    }

    /** When the first offer that waits for approval may lapse, or {@link Fact#FOREVER}. */
    long nextLapse(ObservedOrder view) {
        long first = Fact.FOREVER;
        for (Command proposal : commands(view)) {
            Instant buyBy = proposal.buyBy();
            if (buyBy != null && buyBy.toEpochMilli() > view.time()) {
                first = Math.min(first, buyBy.toEpochMilli());
            }
        }
        return first;
    }

    /** The proposals that wait for approval, in the form in which they are published. */
    List<Command> commands(ObservedOrder view) {
        Spending spending = proposals.isEmpty() ? null : view.seen().spending();
        if (spending == null) {
            return List.of();
        }
        return waiting().stream()
                .flatMap(proposal -> spending.needingApproval(Map.of(proposal.activity(), proposal.action())).stream()
                        .map(command -> command.proposedBy(proposal.id(view.facts()))))
                .toList();
    }

    /** Whether an event approves something that waits. */
    boolean awaits(Fact fact, Facts facts) {
        return fact.type() == EventType.APPROVED
                && waiting().stream()
                        .anyMatch(proposal ->
                                proposal.activity().equals(fact.event().activity())
                                        && proposal.takes(Reports.Approval.of(fact), facts));
    }

    /**
     * When the order's snooze ends. Null if it is not snoozed, or if something has been proposed since the snooze was
     * set. A snooze ends early enough to buy an upgrade that is advised or proposed.
     *
     * @param proposed the result of {@link #commands}
     */
    @Nullable
    Instant snoozeUntil(ObservedOrder view, List<Command> proposed, List<Offer> offers) {
        CaseNotes notes = view.facts().notes();
        if (notes.snoozeUntil() <= view.time()
                || waiting().stream().anyMatch(proposal -> proposal.made() > notes.snoozed())) {
            return null;
        }
        Stream<Command> purchases =
                offers.stream().filter(offer -> offer.purchase() != null).map(Offer::command);
        long until = Stream.concat(proposed.stream(), purchases)
                .flatMap(command -> Stream.ofNullable(command.buyBy()))
                .map(buyBy -> buyBy.toEpochMilli() - TIME_TO_BUY)
                .filter(wake -> wake > notes.snoozed())
                .reduce(notes.snoozeUntil(), Math::min);
        return until > view.time() ? Instant.ofEpochMilli(until) : null;
    }

    void write(Encoder out) throws IOException {
        Stored.writeAll(proposals, out, proposal -> {
            out.writeString(proposal.activity());
            out.writeString(proposal.action());
            out.writeDouble(proposal.cost());
            out.writeLong(proposal.sequence());
            out.writeLong(proposal.made());
            out.writeLong(proposal.from());
            out.writeBoolean(proposal.approved());
        });
    }

    static Approvals read(Decoder in) throws IOException {
        return new Approvals(Stored.readAll(
                in,
                () -> new Proposal(
                        in.readString(),
                        in.readString(),
                        in.readDouble(),
                        in.readLong(),
                        in.readLong(),
                        in.readLong(),
                        in.readBoolean())));
    }
}
