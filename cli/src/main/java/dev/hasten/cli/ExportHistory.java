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

/** The orders of an export, as they were known at one time. It learns a model from them, and tries the model out. */
final class ExportHistory {
    private static final int LEAST_FOR_TRIAL = 30;
    private static final int MOST_LEARNT = 100_000;

    private final ExportLayout layout;
    private final List<ExportedOrder> orders;

    /** The time up to which the orders are known, in epoch milliseconds. */
    private final long seen;

    private final Learning learning;

    /** Without a time, the export is taken to have been made at its latest date. */
    ExportHistory(ExportLayout layout, Collection<ExportedOrder> all, Optional<Instant> until, Learning learning) {
        this.learning = learning;
        this.layout = layout;
        seen = until.map(Instant::toEpochMilli).orElseGet(() -> latestDate(all));
        orders = all.stream()
                .filter(order -> order.opened() <= seen && !order.isCancelled())
                .sorted(Comparator.comparingLong(ExportedOrder::opened))
                .toList();
    }

    /**
     * The latest date in the export. One that lies a year beyond 99% of the orders' latest dates is taken as a typing
     * error, since it would make every open order look that old.
     */
    private static long latestDate(Collection<ExportedOrder> orders) {
        long[] dates = orders.stream().mapToLong(ExportedOrder::latest).sorted().toArray();
        if (dates.length == 0) {
            return 0;
        }
        long limit = dates[dates.length - 1 - dates.length / 100]
                + Duration.ofDays(365).toMillis();
        return Arrays.stream(dates).filter(date -> date < limit).max().orElseThrow();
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

    /** When the last order was placed. Many orders were under way then, so it is a good time to show. */
    Instant lastOpening() {
        return Instant.ofEpochMilli(orders.get(orders.size() - 1).opened());
    }

    /** The days that the slowest order took, or has taken so far. */
    long longestDays() {
        return Duration.ofMillis(orders.stream()
                        .mapToLong(order -> (hasEnded(order) ? order.ended() : seen) - order.opened())
                        .max()
                        .orElse(0))
                .toDays();
    }

    /** Learns a model from all the orders. */
    Learning.Learnt learn() {
        return learn(past(orders, seen));
    }

    private Learning.Learnt learn(List<PastOrder> past) {
        Map<String, String> steps = new LinkedHashMap<>();
        layout.steps().forEach(step -> steps.put(step.id(), String.join(" or ", step.sources())));
        return learning.learn(layout.model(), steps, past);
    }

    /** Some orders as they were known at a time. Steps that ended later count as not yet ended. */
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
        // If some orders are still open, only those whose due time has come are judged. Of the others only the
        // quick ones have ended, which would flatter the forecasts.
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

    /** The late share of the orders whose due time had come. An order without a due time has the model's. */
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

    /** A due date without a time of day is held as that day's last millisecond, and so ends in 999. */
    private boolean endedOnItsDueDate(ExportedOrder order) {
        boolean dueAllDay = order.due() != Fact.NEVER && order.due() % 1000 == 999;
        return hasEnded(order)
                && dueAllDay
                && order.ended() <= order.due()
                && order.due() - order.ended() < Duration.ofDays(1).toMillis();
    }

    /** What may make forecasts look better here than they will be. */
    List<String> cautions() {
        List<String> cautions = new ArrayList<>();
        long onTheDay = orders.stream().filter(this::endedOnItsDueDate).count();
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
