package dev.hasten.server.index;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Phase;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The open orders, ranked by how much they need someone. It keeps only what filters and totals need, and scans that.
 */
public final class WorkList {
    private static final int MOST_CHOICES = 200;
    private static final Comparator<Row> RANK = Comparator.comparing(Row::flagged)
            .thenComparingDouble(Row::saving)
            .thenComparingDouble(Row::lateChance)
            .reversed()
            .thenComparing(Row::order);

    private final Map<String, Row> rows = new ConcurrentHashMap<>();

    /** How many orders have each tag. */
    private final Map<String, Integer> tags = new ConcurrentHashMap<>();

    /** What orders can be filtered by. A tag is one of these and a value. */
    public enum Filter {
        MODEL,
        LABEL,
        ACTION;

        private String tag(String value) {
            return name() + value;
        }

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * An order.
     *
     * @param text its name, its labels' values and a pool's orders, in lower case
     */
    private record Row(
            String order,
            String text,
            List<String> tags,
            int orders,
            boolean flagged,
            float saving,
            float lateChance,
            float unaidedLateChance) {}

    /**
     * Sums over orders.
     * @param lines in which a pool counts once, and {@code orders}, in which its open orders do
     *
     * @param late how many are expected to end late under their policies, and {@code unaidedLate} without them
     */
    public record Totals(int lines, int orders, int flagged, double saving, double late, double unaidedLate) {}

    /** A page of the orders that match, and the totals of them all. */
    public record Found(List<String> orders, Totals totals) {}

    /** Takes an order's status record, or null if it has gone. One thread at a time may call it. */
    public void put(String order, @Nullable JsonNode status) {
        Row row = status != null && status.path("phase").asText().equals(Phase.OPEN.toString())
                ? row(order, status)
                : null;
        Row old = row == null ? rows.remove(order) : rows.put(order, row);
        if (row != null) {
            row.tags.forEach(tag -> tags.merge(tag, 1, Integer::sum));
        }
        if (old != null) {
            old.tags.forEach(tag -> tags.computeIfPresent(tag, (same, count) -> count == 1 ? null : count - 1));
        }
    }

    private static Row row(String order, JsonNode status) {
        Set<String> tags =
                new HashSet<>(Set.of(Filter.MODEL.tag(status.path("model").asText())));
        StringBuilder text = new StringBuilder(order);
        status.path("labels").forEachEntry((name, value) -> {
            tags.add(Filter.LABEL.tag(name + "=" + value.asText()));
            text.append('\n').append(value.asText());
        });
        if (status.has("pool")) {
            status.path("state")
                    .fieldNames()
                    .forEachRemaining(work -> text.append('\n').append(work));
        }
        status.path("plan").forEach(action -> tags.add(Filter.ACTION.tag(action.asText())));
        boolean flagged = status.path("flags")
                .valueStream()
                .anyMatch(flag -> !flag.asText().equals(Command.CRITICAL));
        if (flagged) {
            tags.add(Filter.ACTION.tag(Command.CHASE));
        }
        JsonNode figures = status.path("figures");
        return new Row(
                order,
                text.toString().toLowerCase(Locale.ROOT),
                List.copyOf(tags.stream().map(String::intern).toList()),
                figures.path("openOrders").asInt(1),
                flagged,
                figures.path("saving").floatValue(),
                figures.path("lateChance").floatValue(),
                figures.path("unaidedLateChance").floatValue());
    }

    /** The orders with some text in their name or a label's value, and with every value asked for. */
    public Found find(String search, Map<Filter, String> filters, int offset, int limit) {
        String text = search.toLowerCase(Locale.ROOT);
        List<String> wanted = filters.entrySet().stream()
                .map(filter -> filter.getKey().tag(filter.getValue()))
                .toList();
        Queue<Row> first = new PriorityQueue<>(RANK.reversed());
        int lines = 0;
        int orders = 0;
        int flagged = 0;
        double saving = 0;
        double late = 0;
        double unaidedLate = 0;
        for (Row row : rows.values()) {
            if (row.text.contains(text) && row.tags.containsAll(wanted)) {
                lines++;
                orders += row.orders;
                flagged += row.flagged ? 1 : 0;
                saving += row.saving;
                late += row.lateChance;
                unaidedLate += row.unaidedLateChance;
                if (first.size() < offset + limit) {
                    first.add(row);
                } else if (RANK.compare(row, first.element()) < 0) {
                    first.remove();
                    first.add(row);
                }
            }
        }
        return new Found(
                first.stream().sorted(RANK).skip(offset).map(Row::order).toList(),
                new Totals(lines, orders, flagged, saving, late, unaidedLate));
    }

    /** The commonest values of a filter, in alphabetical order. */
    public List<String> choices(Filter filter) {
        String start = filter.tag("");
        return tags.entrySet().stream()
                .filter(tag -> tag.getKey().startsWith(start))
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                .limit(MOST_CHOICES)
                .map(tag -> tag.getKey().substring(start.length()))
                .sorted()
                .toList();
    }
}
