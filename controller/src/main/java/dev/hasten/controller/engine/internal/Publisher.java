package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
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
import org.jspecify.annotations.Nullable;

/**
 * Says when an order or a pool publishes. A decision goes out at first, and then whenever there is something new to do.
 * A status record goes out whenever it would differ from the last.
 */
final class Publisher {
    private final boolean withStatuses;
    private final List<Decision> decisions = new ArrayList<>();
    private final List<Optional<Status>> statuses = new ArrayList<>();
    private long sequence;
    private long statusHash;

    /** An order or a pool, as it has just been worked out. Its costly parts are only asked for if they go out. */
    interface Subject {
        /** What has changed since the last decision; null if nothing has. It may be news that nothing is to be done. */
        @Nullable
        List<Command> commands();

        /** Differs whenever a status record would, apart from its time. It is never zero. */
        long statusHash(long sequence);

        Snapshot snapshot(long sequence);

        Status status(Snapshot snapshot);
    }

    /** Goes on after what was published before. */
    Publisher(Settings settings, Published before) {
        withStatuses = settings.statuses();
        sequence = before.sequence();
        statusHash = before.status();
    }

    /** The id of a decision, which no other ever has. */
    static String id(String name, long opened, long sequence) {
        return name + "/" + Math.floorDiv(opened, 1000) + "/" + sequence;
    }

    void publish(Subject subject) {
        List<Command> commands = subject.commands();
        Snapshot decided = null;
        if (commands != null || sequence == 0) {
            decided = decide(subject::snapshot, requireNonNullElse(commands, List.of()));
        }
        long hash = withStatuses ? subject.statusHash(sequence) : 0;
        if (hash != statusHash) {
            statusHash = hash;
            statuses.add(Optional.of(subject.status(decided != null ? decided : subject.snapshot(sequence))));
        }
    }

    /** Publishes a decision under the next number. */
    Snapshot decide(LongFunction<Snapshot> numbered, List<Command> commands) {
        Snapshot snapshot = numbered.apply(++sequence);
        decisions.add(new Decision(snapshot, commands));
        return snapshot;
    }

    /** Takes the status record back, if there is one. */
    void dropStatus() {
        if (statusHash != 0) {
            statuses.add(Optional.empty());
            statusHash = 0;
        }
    }

    /** It has expired. If its name comes back, that is another order or pool. */
    void forget() {
        dropStatus();
        sequence = 0;
    }

    /** Of the latest decision; 0 before the first. */
    long sequence() {
        return sequence;
    }

    long statusHash() {
        return statusHash;
    }

    /** All that was put out, with the state to keep. */
    Step step(@Nullable SavedOrder saved, List<Rejection> rejections, List<Event> passedOn) {
        return new Step(saved, decisions, statuses, rejections, null, passedOn);
    }
}
