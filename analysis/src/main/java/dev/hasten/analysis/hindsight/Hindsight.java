package dev.hasten.analysis.hindsight;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.results.ResultBook;
import dev.hasten.analysis.results.Results;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Model;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Tallies a replay's status records and decisions against how its orders ended. It holds only the open orders. */
public final class Hindsight {
    /** The late chance from which an order counts as flagged. */
    static final double WARNING = 0.5;

    final Catalog catalog;
    final boolean shadow;
    final Scores atOpening = new Scores();
    final Scores atHalf = new Scores();
    final LateLabels labels = new LateLabels();
    private final ResultBook book = new ResultBook();
    final Map<String, OrderTrace> open = new HashMap<>();
    final Map<Place, Delay> delays = new HashMap<>();
    final Map<String, Long> advice = new TreeMap<>();

    /** For each late order, the days before its due time at which it was flagged; below zero if it was not by then. */
    final List<Double> notice = new ArrayList<>();

    long finished;
    long cancelled;
    long falseAlarms;

    /** What the finished orders were expected to save at their openings, by currency. */
    final Map<String, Double> saving = new TreeMap<>();

    final Map<String, PoolHistory> pools = new TreeMap<>();

    private Consumer<OrderOutcome> outcomes = outcome -> {};

    /** An activity of a model. The title is its name for people. */
    record Place(String model, String activity, String title) {}

    /** One activity's part in the late orders in which it lay on the critical path. */
    static final class Delay {
        long orders;
        double daysTaken;
        double meanDays;
        double daysBeyondMean;
    }

    /** In {@code shadow} nobody followed the advice, so the unaided forecasts are judged. */
    public Hindsight(Catalog catalog, boolean shadow) {
        this.catalog = catalog;
        this.shadow = shadow;
    }

    /** Has each order's forecasts and outcome handed over. */
    public void onOutcome(Consumer<OrderOutcome> action) {
        outcomes = action;
    }

    /** The replay has ended at a time. Orders that are still open then count as late if they are past due. */
    public void finish(Instant time) {
        new TreeMap<>(open).values().forEach(trace -> score(trace, time));
        pools.values().forEach(pool -> pool.finish(time));
    }

    private void score(OrderTrace trace, Instant now) {
        OrderOutcome outcome = trace.outcome(now);
        atOpening.add(outcome, outcome.atOpening());
        atHalf.add(outcome, outcome.atHalf());
        Optional.ofNullable(outcome.late()).ifPresent(late -> labels.add(trace.latest.labels(), late));
        outcomes.accept(outcome);
    }

    /** Whether every order was in a pool that is decided on as a whole, so that none had forecasts of its own. */
    boolean hasOnlyPools() {
        return !pools.isEmpty() && open.isEmpty() && finished + cancelled == 0;
    }

    /** How the forecasts at the orders' openings did. */
    public Scores atOpening() {
        return atOpening;
    }

    /** What came of the orders, as a live controller would give it. */
    public Results results() {
        return book.results(ResultBook.Selection.ALL);
    }

    /** Takes the next decision. */
    public void accept(Decision decision) {
        book.accept(decision);
        decision.commands().forEach(command -> advice.merge(command.action(), 1L, Long::sum));
        if (decision.snapshot().pool() != null) {
            PoolHistory pool = historyOf(decision.snapshot());
            decision.commands().forEach(command -> pool.commands.merge(command.action(), 1L, Long::sum));
        }
    }

    private PoolHistory historyOf(Snapshot pool) {
        return pools.computeIfAbsent(pool.order(), first -> new PoolHistory());
    }

    /** Takes the next status record. An order that is opened again after its end is not counted again. */
    public void accept(Status status) {
        Snapshot order = status.snapshot();
        if (order.pool() != null || !order.capacity().isEmpty()) {
            historyOf(order).follow(order);
            return;
        }
        Model model = catalog.policy(order.policy()).policy().model();
        if (order.sequence() == 1 && !open.containsKey(order.order())) {
            open.put(order.order(), new OrderTrace(model, shadow, order));
        }
        OrderTrace trace = open.get(order.order());
        if (trace == null) {
            return;
        }
        trace.follow(order);
        if (order.phase() != Phase.OPEN) {
            open.remove(order.order());
            score(trace, order.time());
            cancelled += order.phase() == Phase.CANCELLED ? 1 : 0;
        }
        if (order.phase() == Phase.FINISHED) {
            judge(order, trace, model);
        }
    }

    /** Counts a finished order: its saving, how early it was flagged, and which activities made it late. */
    private void judge(Snapshot order, OrderTrace trace, Model model) {
        finished++;
        saving.merge(requireNonNullElse(order.currency(), ""), trace.saving, Double::sum);
        Instant due = order.due();
        if (due == null) {
            return;
        }
        boolean late = requireNonNull(order.ended()).isAfter(due);

        if (!late) {
            falseAlarms += trace.warned == Fact.NEVER ? 0 : 1;
            return;
        }
        double day = (double) Duration.ofDays(1).toMillis();
        notice.add(trace.warned == Fact.NEVER ? -1 : (double) (due.toEpochMilli() - trace.warned) / day);
        double daysPerPeriod = (double) model.timing().period().toMillis() / day;
        trace.decidingChain().forEach((activity, periods) -> {
            Delay delay = delays.computeIfAbsent(
                    new Place(model.name(), model.network().id(activity), model.title(activity)), place -> new Delay());
            delay.orders++;
            delay.daysTaken += periods * daysPerPeriod;
            delay.meanDays = model.meanPeriods(activity) * daysPerPeriod;
            delay.daysBeyondMean += Math.max(0, periods * daysPerPeriod - delay.meanDays);
        });
    }
}
