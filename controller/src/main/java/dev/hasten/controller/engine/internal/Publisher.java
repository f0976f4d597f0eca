package dev.hasten.controller.engine.internal;

import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Step;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Collects the decisions and status records of an order or a pool during one call of the engine. It numbers the
 * decisions, and leaves out a status record that says the same as the last.
 */
final class Publisher {
    private final List<Decision> decisions = new ArrayList<>();
    private final List<Optional<Status>> statuses = new ArrayList<>();
    private long sequence;
    private long statusHash;

    /** Goes on after the decision with this number, and the status record with this hash. Zero stands for none. */
    Publisher(long sequence, long statusHash) {
        this.sequence = sequence;
        this.statusHash = statusHash;
    }

    /** Publishes a decision. {@code snapshot} is given the decision's sequence number. */
    Snapshot publishDecision(LongFunction<Snapshot> snapshot, List<Command> commands) {
        Snapshot numbered = snapshot.apply(++sequence);
        decisions.add(new Decision(numbered, commands));
        return numbered;
    }

    /**
     * Publishes a status record, unless the last one had the same hash. Only then is the costly record worked out.
     *
     * @param hash never zero, and different whenever the record would differ in more than its time
     */
    void publishStatus(long hash, Supplier<Status> status) {
        if (hash != statusHash) {
            statusHash = hash;
            statuses.add(Optional.of(status.get()));
        }
    }

    /** Takes the status record back, if there is one. */
    void dropStatus() {
        if (statusHash != 0) {
            statuses.add(Optional.empty());
            statusHash = 0;
        }
    }

    /** Starts afresh after an expiry. If the name is used again, that is a new order or pool. */
    void forget() {
        dropStatus();
        sequence = 0;
    }

    /** The number of the latest decision, or 0 before the first. */
    long sequence() {
        return sequence;
    }

    long statusHash() {
        return statusHash;
    }

    /** All that was published, with the state to keep. */
    Step step(@Nullable SavedOrder saved, List<Rejection> rejections, List<Event> passedOn) {
        return new Step(saved, decisions, statuses, rejections, null, passedOn);
    }
}
