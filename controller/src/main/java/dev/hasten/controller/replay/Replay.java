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
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Drives the engine over events in order of their time, with every order's state in memory. Orders do not affect each
 * other, so it gathers a stretch of events, takes each order through all of that at once, on every core, and then puts
 * the results back in order of time.
 */
public final class Replay {
    private static final int STRETCH = 1 << 17;
    private static final Comparator<Outcome> IN_TIME = Comparator.comparingLong(Outcome::time)
            .thenComparingInt(Outcome::place)
            .thenComparing(Outcome::key);

    private final Map<String, List<Input>> gathered = new HashMap<>();
    private int count;
    private final Engine engine;
    private final Consumer<Decision> decisions;
    private final Consumer<Rejection> rejections;
    private final Map<String, SavedOrder> orders = new HashMap<>();
    private final WakeUps wakeUps = new WakeUps();
    private @Nullable Consumer<Status> expired;
    private Consumer<Status> changed = status -> {};
    private long clock = Fact.NEVER;

    private record Input(Event event, Origin origin, long time, int place) {}

    /** What an input led to. A wake-up has the last place among those of its time. */
    private record Outcome(long time, int place, String key, Step step, Optional<Status> expired) {}

    private record Run(
            String key,
            @Nullable SavedOrder before,
            @Nullable SavedOrder after,
            List<Outcome> outcomes) {}

    public Replay(Catalog catalog, Settings settings, Consumer<Decision> decisions, Consumer<Rejection> rejections) {
        engine = new Engine(catalog, settings);
        this.decisions = decisions;
        this.rejections = rejections;
    }

    /** Has each status record handed over, if the settings ask for them. */
    public void onStatus(Consumer<Status> action) {
        changed = action;
    }

    /** Has the last status of each order that expires handed over, since {@link #statuses} will not have it. */
    public void onExpiry(Consumer<Status> action) {
        expired = action;
    }

    /**
     * Moves the clock to an event's time, and takes the event. Its results come out with {@link #advanceTo}, or sooner.
     */
    public void accept(Event event, Origin origin) {
        clock = Math.max(clock, event.time().toEpochMilli());
        gathered.computeIfAbsent(event.key(), key -> new ArrayList<>()).add(new Input(event, origin, clock, count++));
        if (count == STRETCH) {
            wakeUpTo(clock - 1);
        }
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
        wakeUps.dueBy(time).forEach(key -> gathered.putIfAbsent(key, List.of()));
        List<Outcome> outcomes = new ArrayList<>();
        for (Run run : List.copyOf(gathered.entrySet()).parallelStream()
                .map(entry -> run(entry.getKey(), entry.getValue(), time))
                .toList()) {
            wakeUps.replace(run.before(), run.after());
            orders.compute(run.key(), (key, before) -> run.after());
            outcomes.addAll(run.outcomes());
        }
        gathered.clear();
        count = 0;
        outcomes.sort(IN_TIME);
        for (Outcome outcome : outcomes) {
            outcome.step().decisions().forEach(decisions);
            outcome.step().statuses().forEach(status -> status.ifPresent(changed));
            outcome.step().rejections().forEach(rejections);
            outcome.expired().ifPresent(status -> requireNonNull(expired).accept(status));
        }
    }

    private Run run(String key, List<Input> inputs, long end) {
        List<Outcome> outcomes = new ArrayList<>();
        SavedOrder before = orders.get(key);
        SavedOrder order = before;
        for (Input input : inputs) {
            order = wake(order, input.time() - 1, outcomes);
            Step step = engine.accept(
                    order, input.event(), input.origin(), input.event().time().toEpochMilli());
            keep(input.time(), input.place(), key, step, Optional.empty(), outcomes);
            order = step.saved();
        }
        return new Run(key, before, wake(order, end, outcomes), outcomes);
    }

    private @Nullable SavedOrder wake(@Nullable SavedOrder saved, long time, List<Outcome> outcomes) {
        SavedOrder order = saved;
        while (order != null && order.wakeUp() <= time) {
            Step step = engine.advance(order, order.wakeUp());
            Optional<Status> last =
                    step.saved() == null && expired != null ? engine.status(order, order.wakeUp()) : Optional.empty();
            keep(order.wakeUp(), STRETCH, order.key(), step, last, outcomes);
            order = step.saved();
        }
        return order;
    }

    private static void keep(
            long time, int place, String key, Step step, Optional<Status> last, List<Outcome> outcomes) {
        if (step.decisions().size() + step.statuses().size() + step.rejections().size() > 0 || last.isPresent()) {
            outcomes.add(new Outcome(
                    time, place, key, new Step(null, step.decisions(), step.statuses(), step.rejections()), last));
        }
    }
}
