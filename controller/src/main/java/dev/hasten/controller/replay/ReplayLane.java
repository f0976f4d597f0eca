package dev.hasten.controller.replay;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.runtime.DraftStore;
import dev.hasten.controller.runtime.OrderRuntime;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Status;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One order's or one pool's share of a batch of a replay. Lanes do not affect each other, so they run side by side:
 * each reads the orders as they were before the batch, and keeps its own changes and results.
 */
final class ReplayLane {
    /** An event, with the replay's time when it came and its place in the batch. */
    record Input(Event event, Origin origin, long time, int place) {}

    /**
     * What the engine put out. Sorting by time, place and key puts all lanes' outcomes back in order.
     *
     * @param place that of its input; a wake-up comes after all inputs of its time
     * @param expired the last status of an order that has just expired, if that is wanted
     */
    record Outcome(long time, int place, String key, Step step, Optional<Status> expired) {}

    final List<Input> inputs = new ArrayList<>();
    final List<Outcome> outcomes = new ArrayList<>();
    final DraftStore store;
    final OrderRuntime runtime;
    private final Queue<Event> passedOn = new ArrayDeque<>();
    private final boolean notesExpiry;

    /** Null while orders are woken. */
    private @Nullable Input current;

    ReplayLane(Catalog catalog, Settings settings, Map<String, SavedOrder> kept, boolean notesExpiry) {
        this.notesExpiry = notesExpiry;
        store = new DraftStore(kept::get);
        runtime = new OrderRuntime(
                catalog,
                settings,
                store,
                () -> requireNonNull(current).event.time().toEpochMilli(),
                this::note);
    }

    /** Applies the inputs, and every wake-up up to and including a time. */
    void run(long end) {
        for (Input input : inputs) {
            wakeUpTo(input.time - 1);
            accept(input);
            handOn(input.time, input.place, input);
        }
        wakeUpTo(end);
    }

    private void wakeUpTo(long time) {
        while (store.wakeUps().earliest() <= time) {
            long woken = store.wakeUps().earliest();
            runtime.wakeUpTo(woken, 1);
            handOn(woken, Integer.MAX_VALUE, null);
        }
    }

    /**
     * Delivers the events that steps have passed on. One that only went from its pool to its order keeps its origin.
     */
    private void handOn(long time, int place, @Nullable Input cause) {
        for (Event event = passedOn.poll(); event != null; event = passedOn.poll()) {
            boolean same = cause != null && cause.event.outOfPool().equals(event);
            Origin origin = same
                    ? requireNonNull(cause).origin
                    : new Origin(
                            "passed on to " + event.key(),
                            event.type() == EventType.SHARING ? new byte[0] : Json.bytes(event));
            accept(new Input(event, origin, time, place));
        }
    }

    private void accept(Input input) {
        current = input;
        runtime.accept(input.event, input.origin);
        current = null;
    }

    private void note(String key, @Nullable SavedOrder before, Step step) {
        passedOn.addAll(step.passedOn());
        Input input = current;
        Optional<Status> expired = input == null && notesExpiry && step.saved() == null
                ? runtime.status(requireNonNull(before), before.wakeUp())
                : Optional.empty();
        if (step.decisions().isEmpty()
                && step.statuses().isEmpty()
                && step.rejections().isEmpty()
                && expired.isEmpty()) {
            return;
        }
        Step messages = new Step(null, step.decisions(), step.statuses(), step.rejections());
        outcomes.add(
                input != null
                        ? new Outcome(input.time, input.place, key, messages, expired)
                        : new Outcome(requireNonNull(before).wakeUp(), Integer.MAX_VALUE, key, messages, expired));
    }
}
