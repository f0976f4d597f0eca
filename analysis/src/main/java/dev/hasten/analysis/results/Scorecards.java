package dev.hasten.analysis.results;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets models, suppliers, lanes and the values of other labels beside each other. */
final class Scorecards {
    private static final int MOST_ROWS = 25;
    private static final int MOST_NAMED_ROWS = 1000;
    private static final int MOST_LABELS = 8;

    /** Only this many orders are looked at to choose the labels. That keeps labels such as an order number cheap. */
    private static final int SAMPLE = 20_000;

    private static final int FEW_VALUES = 10;

    private Scorecards() {}

    /** The cards for some labels; if none is named, for the models and for the labels whose values recur. */
    static List<Results.Scorecard> of(List<OrderResult> orders, List<String> named, Tally all) {
        if (!named.isEmpty()) {
            return named.stream()
                    .map(label -> card(label, orders, all, MOST_NAMED_ROWS))
                    .toList();
        }
        return Stream.concat(
                        Stream.of(card(null, orders, all, MOST_ROWS)),
                        recurring(orders).map(label -> card(label, orders, all, MOST_ROWS)))
                .filter(card -> card.values() > 1)
                .toList();
    }

    private static Stream<String> recurring(List<OrderResult> orders) {
        Map<String, Map<String, Integer>> counts = new TreeMap<>();
        for (OrderResult order : orders.subList(0, Math.min(SAMPLE, orders.size()))) {
            order.labels()
                    .forEach((label, value) -> counts.computeIfAbsent(label, first -> new HashMap<>())
                            .merge(value, 1, Integer::sum));
        }
        counts.values().removeIf(values -> values.size() < 2 || !recur(values));
        return counts.keySet().stream()
                .sorted(Comparator.comparing(label -> !TellingLabels.isTelling(label)))
                .limit(MOST_LABELS);
    }

    /** Whether a label's values repeat enough to group by. Numbers must repeat more, since most are amounts. */
    private static boolean recur(Map<String, Integer> values) {
        int orders = values.values().stream().mapToInt(count -> count).sum();
        if (values.keySet().stream().allMatch(TellingLabels::isNumber)) {
            return values.size() <= orders / FEW_VALUES;
        }
        return values.size() <= Math.max(FEW_VALUES, orders / 2);
    }

    private static Results.Scorecard card(@Nullable String label, List<OrderResult> orders, Tally all, int most) {
        Map<String, Tally> groups = new HashMap<>();
        for (OrderResult order : orders) {
            String value = label == null ? order.model() : order.labels().get(label);
            if (value != null) {
                groups.computeIfAbsent(value, first -> new Tally()).add(order);
            }
        }
        return new Results.Scorecard(
                label,
                groups.size(),
                groups.entrySet().stream()
                        .sorted(Comparator.<Map.Entry<String, Tally>>comparingDouble(
                                        group -> -group.getValue().excess(all))
                                .thenComparing(Map.Entry::getKey))
                        .limit(most)
                        .map(group -> group.getValue().group(group.getKey(), all))
                        .toList());
    }
}
