package dev.hasten.controller.replay;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Engine;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.engine.WakeUps;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Drives the engine over events in order of their time, with every order's state in memory. */
public final class Replay {
    private final Engine engine;
    private final Consumer<Decision> decisions;
    private final Consumer<Rejection> rejections;
    private final Map<String, SavedOrder> orders = new HashMap<>();
    private final WakeUps wakeUps = new WakeUps();
    private Consumer<Status> expired = status -> {};
    private long clock = Fact.NEVER;

    public Replay(Catalog catalog, Settings settings, Consumer<Decision> decisions, Consumer<Rejection> rejections) {
        engine = new Engine(catalog, settings);
        this.decisions = decisions;
        this.rejections = rejections;
    }

    /** Has the last status of each order that expires handed over, since {@link #statuses} will not have it. */
    public void onExpiry(Consumer<Status> action) {
        expired = action;
    }

    /** Moves the clock to an event's time, and applies the event. */
    public void accept(Event event, Origin origin) {
        clock = Math.max(clock, event.time().toEpochMilli());
        wakeUpTo(clock - 1);
        SavedOrder before = orders.get(event.key());
        apply(
                event.key(),
                before,
                engine.accept(before, event, origin, event.time().toEpochMilli()));
    }

    /** Moves the clock, and makes every review that is due by then. */
    public void advanceTo(Instant time) {
        clock = Math.max(clock, time.toEpochMilli());
        wakeUpTo(time.toEpochMilli());
    }

    /** The status, as of the clock, of every opened order that has not expired. */
    public List<Status> statuses() {
        return orders.values().stream()
                .flatMap(order -> engine.status(order, clock).stream())
                .sorted(Comparator.comparing(status -> status.snapshot().order()))
                .toList();
    }

    /** Whether events under a key wait for their order's opening. */
    public boolean isWaiting(String key) {
        SavedOrder order = orders.get(key);
        return order != null && !order.ledger().waiting().isEmpty();
    }

    /** Rejections for the events that still wait for their order's opening. */
    public List<Rejection> unopened() {
        return orders.values().stream()
                .filter(order -> !order.ledger().waiting().isEmpty())
                .sorted(Comparator.comparing(SavedOrder::key))
                .flatMap(order -> order.ledger().neverOpened(order.ledger().waiting()).stream())
                .toList();
    }

    private void wakeUpTo(long time) {
        while (wakeUps.earliest() <= time) {
            String key = wakeUps.first();
            SavedOrder before = requireNonNull(orders.get(key));
            Step step = engine.advance(before, before.wakeUp());
            if (step.saved() == null) {
                engine.status(before, before.wakeUp()).ifPresent(expired);
            }
            apply(key, before, step);
        }
    }

    private void apply(String key, @Nullable SavedOrder before, Step step) {
        wakeUps.replace(before, step.saved());
        if (step.saved() == null) {
            orders.remove(key);
        } else {
            orders.put(key, step.saved());
        }
        step.decisions().forEach(decisions);
        step.rejections().forEach(rejections);
    }
}
