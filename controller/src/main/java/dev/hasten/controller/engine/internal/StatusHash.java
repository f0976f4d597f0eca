package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Standing;
import java.time.Instant;
import java.util.List;

/**
 * A 64-bit hash of all that an order's status record depends on, apart from the time. It is far cheaper than the
 * record, which is only worked out when the hash has changed. The hash is stored, so a change here republishes every
 * status.
 */
final class StatusHash {
    private long hash;

    private StatusHash() {}

    /** The hash, which is never zero, of an order under what is being published. */
    static long of(ObservedOrder view, Published told, List<Command> asks) {
        Facts facts = view.facts();
        Instant due = view.seen().deadline().due();
        StatusHash sum = new StatusHash();
        sum.add(told.sequence()).add(view.policy().id()).add(facts.opened());
        sum.add(due == null ? Fact.NEVER : due.toEpochMilli());
        facts.labels().forEach((name, value) -> sum.add(name).add(value));
        if (view.phase() != Phase.CANCELLED) {
            sum.addProgress(view.seen());
        }
        if (view.phase() == Phase.OPEN) {
            sum.add(view.periodOf(view.time()));
            sum.add(facts.departuresHash()
                    + view.seen().otherInputsHash()
                    + view.membership().hash());
        }
        asks.forEach(ask -> sum.add(ask.activity()).add(ask.action()));
        sum.add(requireNonNullElse(facts.notes().owner(), "")).add(facts.notes().snoozeUntil());
        Standing standing = told.standing();
        return sum.add(standing == null ? "" : standing.name()).hash | 1;
    }

    private void addProgress(Observation seen) {
        seen.state().forEach((activity, done) -> add(activity).add(done));
        seen.baseline().values().forEach(start -> add(start.toEpochMilli()));
        seen.assumed().forEach(this::add);
        add(requireNonNullElse(seen.deadline().periodsLeft(), 0)).add(seen.finished());
        String planHash = seen.planHash();
        if (planHash != null) {
            add(planHash);
        }
    }

    private StatusHash add(String text) {
        add(text.length());
        for (int i = 0; i < text.length(); i++) {
            add(text.charAt(i));
        }
        return this;
    }

    private StatusHash add(long value) {
        hash = Long.rotateLeft((hash + value + 1) * 0x9E3779B97F4A7C15L, 29);
        return this;
    }
}
