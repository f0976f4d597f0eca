package dev.hasten.server.index;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.analysis.results.TellingLabels;
import dev.hasten.controller.engine.Settings;
import dev.hasten.schemas.Phase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The open orders, as a row each in memory. Every question scans them all. */
public final class WorkList {
    private static final int MOST_CHOICES = 200;
    private static final int MOST_CODES = 20;
    private static final List<WorkQuery.View> VIEWS = List.of(WorkQuery.View.values());

    private final Map<String, WorkRow> rows = new ConcurrentHashMap<>();

    /** How many orders have each tag. */
    private final Map<String, Integer> tags = new ConcurrentHashMap<>();

    private final NavigableSet<String> sharedPools = new ConcurrentSkipListSet<>();
    private final AtomicLong latest = new AtomicLong();

    /**
     * Sums over the orders that pass a query's filters, whichever view it shows.
     *
     * @param lines the number of lines in each view, where a pool is one line
     * @param orders the number of open orders, with each order of a pool counted
     * @param saving by currency
     * @param late how many orders are expected to end late if the advice is followed
     * @param unaidedLate how many are expected to end late at the usual effort
     */
    public record Totals(
            Map<WorkQuery.View, Integer> lines,
            int orders,
            int proposing,
            int flagged,
            Map<String, Double> saving,
            double late,
            double unaidedLate) {}

    /** A page of the orders in a view. */
    public record Found(List<String> orders, Totals totals) {}

    /** Updates an order's row from its status record, or removes the row for null. Not for several threads at once. */
    public void put(String order, @Nullable JsonNode status) {
        WorkRow row = null;
        boolean isPool = status != null && status.has("capacity");
        if (isPool) {
            sharedPools.add(order);
        } else {
            sharedPools.remove(order);
        }
        if (status != null && !isPool && status.path("phase").asText().equals(Phase.OPEN.toString())) {
            row = WorkRow.of(order, status);
            row.tags().forEach(tag -> tags.merge(tag, 1, Integer::sum));
            latest.accumulateAndGet(WorkRow.time(status.path("time"), 0), Math::max);
        }
        WorkRow old = row == null ? rows.remove(order) : rows.put(order, row);
        if (old != null) {
            old.tags().forEach(tag -> tags.computeIfPresent(tag, (same, count) -> count == 1 ? null : count - 1));
        }
    }

    /** The pools whose orders share capacity. They have no rows, since each of their orders has its own. */
    public Set<String> sharedPools() {
        return sharedPools;
    }

    /** The time by which snoozes end and offers lapse. In history it is the time of the newest status record. */
    public long now(Settings settings) {
        return settings.live() ? System.currentTimeMillis() : latest.get();
    }

    /** Up to {@code limit} of the orders that match a query, after skipping the first {@code offset}. */
    public Found find(WorkQuery query, int offset, int limit) {
        Predicate<WorkRow> filter = query.filter();
        Sums sums = new Sums();
        List<WorkRow> shown = new ArrayList<>();
        for (WorkRow row : rows.values()) {
            if (filter.test(row)) {
                sums.add(row, query.now());
                if (query.view().has(row, query.now())) {
                    shown.add(row);
                }
            }
        }
        return new Found(
                page(shown, query.order(), offset, limit).stream()
                        .map(WorkRow::order)
                        .toList(),
                sums.totals());
    }

    /** One page of the sorted rows. To save time, only the rows between the page and the nearer end are sorted. */
    private static List<WorkRow> page(List<WorkRow> rows, Comparator<WorkRow> order, int offset, int limit) {
        int end = (int) Math.min(rows.size(), (long) offset + limit);
        if (offset >= end) {
            return List.of();
        }
        if (end <= rows.size() - offset) {
            return first(rows, order, end).subList(offset, end);
        }
        List<WorkRow> last = first(rows, order.reversed(), rows.size() - offset);
        Collections.reverse(last);
        return last.subList(0, end - offset);
    }

    private static List<WorkRow> first(List<WorkRow> rows, Comparator<WorkRow> order, int count) {
        Queue<WorkRow> kept = new PriorityQueue<>(order.reversed());
        for (WorkRow row : rows) {
            if (kept.size() < count) {
                kept.add(row);
            } else if (order.compare(row, kept.element()) < 0) {
                kept.remove();
                kept.add(row);
            }
        }
        List<WorkRow> sorted = new ArrayList<>(kept);
        sorted.sort(order);
        return sorted;
    }

    private static final class Sums {
        private final int[] lines = new int[VIEWS.size()];
        private final Map<String, Double> saving = new HashMap<>();
        private int orders;
        private int proposing;
        private int flagged;
        private double late;
        private double unaidedLate;

        void add(WorkRow row, long now) {
            for (int view = 0; view < lines.length; view++) {
                lines[view] += VIEWS.get(view).has(row, now) ? 1 : 0;
            }
            orders += row.orders();
            proposing += row.proposing() ? 1 : 0;
            flagged += row.flagged() ? 1 : 0;
            late += row.lateChance();
            unaidedLate += row.unaidedLateChance();
            if (row.saving() != 0) {
                saving.merge(row.currency(), (double) row.saving(), Double::sum);
            }
        }

        Totals totals() {
            Map<WorkQuery.View, Integer> byView = new EnumMap<>(WorkQuery.View.class);
            VIEWS.forEach(view -> byView.put(view, lines[VIEWS.indexOf(view)]));
            return new Totals(byView, orders, proposing, flagged, new TreeMap<>(saving), late, unaidedLate);
        }
    }

    /**
     * The commonest values of a filter, in alphabetical order. If there are many labels, those that only one order has
     * are left out, since they are probably order numbers. So are amounts, such as prices.
     */
    public List<String> choices(WorkQuery.Filter filter) {
        String start = filter.tag("");
        boolean manyLabels = filter == WorkQuery.Filter.LABEL && tags.size() > MOST_CHOICES;
        int least = manyLabels ? 2 : 1;
        Set<String> amounts = filter == WorkQuery.Filter.LABEL ? amountTags() : Set.of();
        return tags.entrySet().stream()
                .filter(tag -> tag.getValue() >= least && tag.getKey().startsWith(start))
                .filter(tag -> !amounts.contains(tag.getKey()))
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                .limit(MOST_CHOICES)
                .map(tag -> tag.getKey().substring(start.length()))
                .sorted()
                .toList();
    }

    /** The tags of labels that take many different numbers. A few numbers are more likely codes, as of plants. */
    private Set<String> amountTags() {
        Map<String, List<String>> numbersByLabel = tags.keySet().stream()
                .filter(tag -> tag.contains("=") && TellingLabels.isNumber(tag.substring(tag.indexOf('=') + 1)))
                .collect(Collectors.groupingBy(tag -> tag.substring(0, tag.lastIndexOf('='))));
        return numbersByLabel.values().stream()
                .filter(numbers -> numbers.size() > MOST_CODES)
                .flatMap(List::stream)
                .collect(Collectors.toSet());
    }
}
