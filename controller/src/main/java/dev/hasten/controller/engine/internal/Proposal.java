package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.schemas.Command;

/**
 * An action that needs approval, for as long as it stays the best one at no higher cost.
 *
 * @param sequence of the decision that first proposed it, whose id is its own too
 * @param made when that was
 * @param from the earliest stamp of an approval that does not name it
 */
public record Proposal(
        String activity, String action, double cost, long sequence, long made, long from, boolean approved) {
    /** Live, a sender's clock may be this far behind ours. */
    private static final long SKEW = 60_000;

    /** A new one. No approval that came before it counts for it, unless it is of the same instant. */
    static Proposal of(Command command, ObservedOrder view, long sequence, boolean live) {
        long now = view.time();
        long from = live ? now - SKEW : now;
        for (Reports.Approval earlier : view.facts().reports(command.activity()).approvals()) {
            from = Math.min(now, Math.max(from, earlier.time() + 1));
        }
        return new Proposal(command.activity(), command.action(), costOf(command), sequence, now, from, false);
    }

    private static double costOf(Command command) {
        return requireNonNullElse(command.cost(), 0.0);
    }

    /** Whether it is the proposal of a command. One that waits must show the very cost that would be approved. */
    boolean covers(Command command) {
        return activity.equals(command.activity())
                && action.equals(command.action())
                && (approved ? costOf(command) <= cost : costOf(command) == cost);
    }

    String id(Facts facts) {
        return Publisher.id(requireNonNull(facts.opening()).event().order(), facts.opened(), sequence);
    }

    /** Whether an approval for its activity is one of this proposal. */
    boolean takes(Reports.Approval approval, Facts facts) {
        String named = approval.proposal();
        return approval.effort().equals(action) && (named == null ? approval.time() >= from : named.equals(id(facts)));
    }

    /** Whether the order has an approval of it that was not retracted. */
    boolean hasApproval(Facts facts) {
        return facts.reports(activity).approvals().stream().anyMatch(approval -> takes(approval, facts));
    }

    Proposal asApproved() {
        return new Proposal(activity, action, cost, sequence, made, from, true);
    }
}
