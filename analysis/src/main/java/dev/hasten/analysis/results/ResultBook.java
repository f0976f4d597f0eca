package dev.hasten.analysis.results;

import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Uptake;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The result of every order that has one. One thread may write to it while others read. */
public final class ResultBook {
    private final Map<String, OrderResult> results = new ConcurrentHashMap<>();

    /**
     * Which orders to count. Empty means all.
     *
     * @param from the earliest time at which they count, and {@code to} the first at which they no longer do
     * @param by the labels to make scorecards for; if empty, those whose values recur
     */
    public record Selection(Instant from, Instant to, Set<String> models, Map<String, String> labels, List<String> by) {
        public static final Selection ALL = new Selection(Instant.MIN, Instant.MAX, Set.of(), Map.of(), List.of());

        boolean covers(OrderResult order) {
            return !order.time().isBefore(from)
                    && order.time().isBefore(to)
                    && (models.isEmpty() || models.contains(order.model()))
                    && (labels.isEmpty() || order.labels().entrySet().containsAll(labels.entrySet()));
        }
    }

    /** Takes an order's next decision. */
    public void accept(Decision decision) {
        put(OrderResult.key(decision.snapshot()), OrderResult.of(decision.snapshot()));
    }

    /** Takes an order's result, or null if it has none. */
    public void put(String key, @Nullable OrderResult result) {
        results.compute(key, (same, old) -> result);
    }

    /** The figures of some orders. */
    public Results results(Selection selection) {
        List<OrderResult> orders = new ArrayList<>();
        Instant latest = Instant.MIN;
        Tally all = new Tally();
        Map<Uptake, Tally> byUptake = new EnumMap<>(Uptake.class);
        for (OrderResult order : results.values()) {
            latest = order.time().isAfter(latest) ? order.time() : latest;
            if (selection.covers(order)) {
                orders.add(order);
                all.add(order);
                Uptake uptake = order.outcome().advice();
                if (uptake != null) {
                    byUptake.computeIfAbsent(uptake, first -> new Tally()).add(order);
                }
            }
        }
        return new Results(
                all.group("all", all),
                byUptake.entrySet().stream()
                        .map(row -> row.getValue().group(row.getKey().toString(), all))
                        .toList(),
                ForecastCheck.of(orders, followedShare(byUptake), latest),
                Scorecards.of(orders, selection.by, all));
    }

    /** The share of the orders with advice that followed it, counting a part as half. It is 1 if none had advice. */
    private static double followedShare(Map<Uptake, Tally> byUptake) {
        ToDoubleFunction<Uptake> orders =
                uptake -> byUptake.containsKey(uptake) ? byUptake.get(uptake).orders() : 0;
        double followed = orders.applyAsDouble(Uptake.FOLLOWED) + orders.applyAsDouble(Uptake.ASSUMED);
        double partly = orders.applyAsDouble(Uptake.PARTLY);
        double advised = followed + partly + orders.applyAsDouble(Uptake.IGNORED);
        return advised == 0 ? 1 : (followed + partly / 2) / advised;
    }
}
