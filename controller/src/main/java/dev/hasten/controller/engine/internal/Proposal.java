package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;

/**
 * An action that needs approval. The proposal lasts while the action stays the best one and its cost does not rise.
 *
 * @param sequence the number of the decision that first proposed it. The proposal has that decision's id.
 * @param made when that decision was made
 * @param from an approval that names no proposal counts only if it is stamped at this time or later
 */
public record Proposal(
        String activity, String action, double cost, long sequence, long made, long from, boolean approved) {
    /** Live, a sender's clock may be this far behind ours. */
    private static final long CLOCK_SKEW = 60_000;

    /** A new proposal. An earlier approval does not count for it, unless that is stamped at the same instant. */
    static Proposal of(Command command, ObservedOrder view, long sequence, boolean live) {
        long now = view.time();
        long from = live ? now - CLOCK_SKEW : now;
        for (Reports.Approval earlier : view.facts().reports(command.activity()).approvals()) {
            from = Math.min(now, Math.max(from, earlier.time() + 1));
        }
        return new Proposal(command.activity(), command.action(), costOf(command), sequence, now, from, false);
    }

    private static double costOf(Command command) {
        return requireNonNullElse(command.cost(), 0.0);
    }

    /**
     * Whether this proposal stands for a command. While it waits, the cost must be the same, so that people approve the
     * cost that they see. Once it is approved, the cost may also be lower.
     */
    boolean covers(Command command) {
        return activity.equals(command.activity())
                && action.equals(command.action())
                && (approved ? costOf(command) <= cost : costOf(command) == cost);
    }

    String id(Facts facts) {
        return Decision.id(requireNonNull(facts.opening()).event().order(), facts.opened(), sequence);
    }

    /** Whether an approval for this proposal's activity is meant for this proposal. */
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
