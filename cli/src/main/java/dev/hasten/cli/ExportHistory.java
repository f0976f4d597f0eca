package dev.hasten.cli;

import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.analysis.learn.Trial;
import dev.hasten.analysis.page.Page;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.ingest.export.ExportLayout;
import dev.hasten.ingest.export.ExportedOrder;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Model;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;

/** The orders of an export as they were known at a time: to learn a model from, and to try that on. */
final class ExportHistory {
    private static final int LEAST_FOR_TRIAL = 30;
    private static final int MOST_LEARNT = 100_000;

    private final ExportLayout layout;
    private final List<ExportedOrder> orders;
    private final long seen;
    private final Learning learning;

    /** Without a time, the export is taken to have been made at its latest date. */
    ExportHistory(ExportLayout layout, Collection<ExportedOrder> all, Optional<Instant> until, Learning learning) {
        this.learning = learning;
        this.layout = layout;
        long[] latest = all.stream().mapToLong(ExportedOrder::latest).sorted().toArray();
        // A stray date far ahead must not make every open order look that old.
        long usual = latest.length == 0 ? 0 : latest[latest.length - 1 - latest.length / 100];
        long newest = Arrays.stream(latest)
                .filter(time -> time - usual < Duration.ofDays(365).toMillis())
                .max()
                .orElse(0);
        seen = until.map(Instant::toEpochMilli).orElse(newest);
        orders = all.stream()
                .filter(order -> order.opened() <= seen && !order.isCancelled())
                .sorted(Comparator.comparingLong(ExportedOrder::opened))
                .toList();
    }

    private boolean hasEnded(ExportedOrder order) {
        return order.ended() != Fact.NEVER && order.ended() <= seen;
    }

    long ended() {
        return orders.stream().filter(this::hasEnded).count();
    }

    long open() {
        return orders.size() - ended();
    }

    Instant seen() {
        return Instant.ofEpochMilli(seen);
    }

    /** A time at which many orders were under way: the last opening. */
    Instant lastOpening() {
        return Instant.ofEpochMilli(orders.get(orders.size() - 1).opened());
    }

    /** The days that the slowest orders take. */
    long longestDays() {
        return Duration.ofMillis(orders.stream()
                        .mapToLong(order -> (hasEnded(order) ? order.ended() : seen) - order.opened())
                        .max()
                        .orElse(0))
                .toDays();
    }

    /** The model of all orders. */
    Learning.Learnt learn() {
        return learn(past(orders, seen));
    }

    private Learning.Learnt learn(List<PastOrder> past) {
        Map<String, String> steps = new LinkedHashMap<>();
        layout.steps().forEach(step -> steps.put(step.id(), String.join(" or ", step.sources())));
        return learning.learn(layout.model(), steps, past);
    }

    private static List<PastOrder> past(List<ExportedOrder> some, long time) {
        return PastOrder.thinned(some, MOST_LEARNT).stream()
                .map(order -> PastOrder.inRow(
                        order.opened(),
                        order.due(),
                        order.labels(),
                        order.ends().stream()
                                .map(end -> end > time ? Fact.NEVER : end)
                                .toList(),
                        time))
                .toList();
    }

    /** Learns from the older two thirds as they were known then, and replays the rest. Empty if there are too few. */
    Optional<Trial> trial() {
        // While some orders are open, those that have ended before their due time are the quick ones.
        boolean complete = open() == 0;
        List<ExportedOrder> judged =
                orders.stream().filter(order -> complete || order.due() < seen).toList();
        if (judged.size() < LEAST_FOR_TRIAL) {
            return Optional.empty();
        }
        long split = judged.get(2 * judged.size() / 3).opened();
        List<ExportedOrder> older =
                orders.stream().filter(order -> order.opened() < split).toList();
        List<PastOrder> past = past(older, split);
        if (past.stream().filter(order -> order.ended() != Fact.NEVER).count() < LEAST_FOR_TRIAL / 3) {
            return Optional.empty();
        }
        Model model = learn(past).fitted().model();
        List<Event> events = PastOrder.thinned(
                        judged.stream().filter(order -> order.opened() >= split).toList(), learning.mostTried())
                .stream()
                .flatMap(order -> order.events().stream())
                .filter(event -> !event.time().isAfter(seen()))
                .toList();
        Trial trial = new Trial(
                Instant.ofEpochMilli(split), older.size(), lateShare(past, model), Trial.replay(model, events, seen()));
        return Optional.of(trial)
                .filter(tried -> tried.hindsight().atOpening().orders() > 0 && !Double.isNaN(tried.baseRate()));
    }

    /** Among the orders whose due time had come, which is the model's for those that have none. */
    private static double lateShare(List<PastOrder> past, Model model) {
        ToLongFunction<PastOrder> due = order -> order.due() != Fact.NEVER
                ? order.due()
                : model.timing().after(order.opened(), model.due().orElseThrow());
        return past.stream()
                .filter(order -> due.applyAsLong(order) < order.seen())
                .mapToDouble(order -> order.ended() == Fact.NEVER || order.ended() > due.applyAsLong(order) ? 1 : 0)
                .average()
                .orElse(Double.NaN);
    }

    /** What may make forecasts look better here than they will be. */
    List<String> cautions() {
        List<String> cautions = new ArrayList<>();
        long day = Duration.ofDays(1).toMillis();
        long onTheDay = orders.stream()
                .filter(this::hasEnded)
                .filter(order -> order.due() != Fact.NEVER
                        && order.due() % 1000 == 999
                        && order.ended() <= order.due()
                        && order.due() - order.ended() < day)
                .count();
        if (2 * onTheDay > ended() && longestDays() > 30) {
            cautions.add(Page.percent((double) onTheDay / (double) ended())
                    + " of the orders ended on exactly their due date. It looks as if that date was revised"
                    + " afterwards. If so, live forecasts will be worse than these"
                    + " scores; learn from the first promised date if you have it.");
        }
        if (layout.due() == null) {
            cautions.add("The export has no due dates, so an order counts as late if it takes longer than"
                    + " four in five did. Name a column with --due, or set `due` in the model.");
        }
        if (open() == 0) {
            cautions.add("Every order in the export has ended. If open ones were filtered"
                    + " out, the newest orders look quicker than they were.");
        }
        return cautions;
    }
}
