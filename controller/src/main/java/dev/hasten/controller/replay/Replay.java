package dev.hasten.controller.replay;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.WakeUps;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Rationing;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Progress;
import dev.hasten.solver.capacity.PoolComparison;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Drives the engine over events in order of their time, with every order's state in memory.
 *
 * <p>Without references and shared capacity, orders and pools do not affect each other. So a replay gathers a batch of
 * events, takes each order through the whole batch on any free core, and then puts the results back in order of time.
 */
public final class Replay {
    private static final int BATCH = 1 << 17;
    private static final Comparator<ReplayLane.Outcome> IN_TIME = Comparator.comparingLong(ReplayLane.Outcome::time)
            .thenComparingInt(ReplayLane.Outcome::place)
            .thenComparing(ReplayLane.Outcome::key);

    private final Catalog catalog;
    private final Settings settings;
    private final Map<String, ReplayLane> gathered = new HashMap<>();
    private int count;
    private final Consumer<Decision> decisions;
    private final Consumer<Rejection> rejections;
    private final Map<String, SavedOrder> orders = new HashMap<>();
    private final WakeUps wakeUps = new WakeUps();
    private @Nullable Consumer<Status> expired;
    private Consumer<Status> changed = status -> {};
    private long clock = Fact.NEVER;

    /** Whether references or shared capacity have tied orders to each other, so that all must share one lane. */
    private boolean tied;

    public Replay(Catalog catalog, Settings settings, Consumer<Decision> decisions, Consumer<Rejection> rejections) {
        this.catalog = catalog;
        this.settings = settings;
        this.decisions = decisions;
        this.rejections = rejections;
    }

    /** Sets who receives each status record, if the settings ask for status records. */
    public void onStatus(Consumer<Status> action) {
        changed = action;
    }

    /**
     * Sets who receives the last status of each order that expires, since {@link #statuses} will not have that order.
     */
    public void onExpiry(Consumer<Status> action) {
        expired = action;
    }

    /**
     * Moves the clock to an event's time, and takes the event. Its results come out with {@link #advanceTo}, or sooner.
     */
    public void accept(Event event, Origin origin) {
        if (event.type() == EventType.SHARING) {
            // A copy of the events topic has what orders and pools told each other. A replay works that out afresh.
            return;
        }
        if (!tied && ties(event)) {
            wakeUpTo(clock == Fact.NEVER ? clock : clock - 1);
            tied = true;
        }
        clock = Math.max(clock, event.time().toEpochMilli());
        laneOf(Keys.of(event)).inputs.add(new ReplayLane.Input(event, origin, clock, count++));
        if (count == BATCH) {
            wakeUpTo(clock - 1);
        }
    }

    private boolean ties(Event event) {
        String policy = event.model() == null ? null : catalog.active().get(event.model());
        Rationing rationing =
                policy == null ? null : catalog.policy(policy).observer().rationing();
        return !event.references().isEmpty()
                || event.order().isEmpty()
                || (rationing != null
                        && (event.pool() != null || !rationing.capacity().isEmpty()));
    }

    /** Moves the clock, and makes every review that is due by then. */
    public void advanceTo(Instant time) {
        clock = Math.max(clock, time.toEpochMilli());
        wakeUpTo(time.toEpochMilli());
    }

    /** The status, as of the clock, of every opened order that has not expired. */
    public List<Status> statuses() {
        ReplayLane all = new ReplayLane(catalog, settings, orders, false);
        return orders.values().stream()
                .flatMap(order -> all.runtime.status(order, clock).stream())
                .sorted(Comparator.comparing(status -> status.snapshot().order()))
                .toList();
    }

    /**
     * Simulates the open orders to their ends, from where they stand at the clock.
     *
     * @param runs gives the number of runs for so many orders
     * @return empty if no order is open
     * @throws dev.hasten.solver.ModelException if one is of a kind that cannot be simulated so
     */
    public Optional<PoolComparison> simulateOpenOrders(IntUnaryOperator runs, long seed, Progress progress) {
        return new OpenOrders(catalog, new ReplayLane(catalog, settings, orders, false).runtime, orders.values(), clock)
                .simulate(runs, seed, progress);
    }

    /** Whether, as of the last {@link #advanceTo}, events under a key wait for their order's opening. */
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
        wakeUps.dueBy(time).forEach(key -> laneOf(key).store.watch(key));
        List<ReplayLane> lanes = List.copyOf(gathered.values());
        lanes.parallelStream().forEach(lane -> lane.run(time));
        List<ReplayLane.Outcome> outcomes = new ArrayList<>();
        for (ReplayLane lane : lanes) {
            lane.store
                    .changed()
                    .forEach((key, after) ->
                            wakeUps.replace(after == null ? orders.remove(key) : orders.put(key, after), after));
            outcomes.addAll(lane.outcomes);
        }
        gathered.clear();
        count = 0;
        // A single lane's outcomes are already in order. Sorting could put the order that gets a crew before the one
        // that gives it up.
        if (!tied) {
            outcomes.sort(IN_TIME);
        }
        for (ReplayLane.Outcome outcome : outcomes) {
            outcome.step().decisions().forEach(decisions);
            outcome.step().statuses().forEach(status -> status.ifPresent(changed));
            outcome.step().rejections().forEach(rejections);
            outcome.expired().ifPresent(status -> requireNonNull(expired).accept(status));
        }
    }

    private ReplayLane laneOf(String key) {
        return gathered.computeIfAbsent(
                tied ? "" : Keys.name(key), name -> new ReplayLane(catalog, settings, orders, expired != null));
    }
}
