package dev.hasten.server.index;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which open orders to list, and how.
 *
 * @param search some text in an order's name or a label's value
 * @param clauses sets of tags; an order must have at least one tag from each set
 * @param reversed whether to turn the sort's usual direction round
 * @param now the time by which snoozes end and offers lapse, in epoch milliseconds
 */
public record WorkQuery(View view, String search, List<Set<String>> clauses, Sort sort, boolean reversed, long now) {
    /** An offer that may lapse within this time puts its order at the top of the list. */
    private static final long SOON_MILLIS = Duration.ofDays(1).toMillis();

    /** A part of the open orders. */
    public enum View {
        /** The orders with something to approve, to do or to chase, unless they are snoozed. */
        NOW,
        RISK,
        SNOOZED,
        ALL;

        boolean has(WorkRow row, long now) {
            return switch (this) {
                case NOW -> row.needsSomeone() && row.snoozeUntil() <= now;
                case RISK -> row.atRisk();
                case SNOOZED -> row.snoozeUntil() > now;
                case ALL -> true;
            };
        }

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What to sort by. Unless reversed, each starts with what matters most, such as the greatest saving. */
    public enum Sort {
        RANK,
        ORDER,
        WAITING,
        SAVING,
        CHANCE,
        SLIP,
        DUE,
        OWNER;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What orders can be filtered by. A <i>tag</i> is a filter joined with a value, such as {@code MODELbicycle}. */
    public enum Filter {
        MODEL,
        LABEL,
        ACTION,
        STANDING,
        OWNER;

        String tag(String value) {
            return name() + value;
        }

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** All orders of a view, the most urgent first. */
    public static WorkQuery of(View view, long now) {
        return new WorkQuery(view, "", List.of(), Sort.RANK, false, now);
    }

    /** This query, narrowed to the orders that have one of some values. No values means no narrowing. */
    public WorkQuery where(Filter filter, Collection<String> values) {
        Set<String> tags = values.stream().map(filter::tag).collect(Collectors.toSet());
        if (tags.isEmpty()) {
            return this;
        }
        List<Set<String>> more =
                Stream.concat(clauses.stream(), Stream.of(tags)).toList();
        return new WorkQuery(view, search, more, sort, reversed, now);
    }

    /** Whether an order passes the search and the filters, whatever the view. */
    Predicate<WorkRow> filter() {
        String text = search.toLowerCase(Locale.ROOT);
        Predicate<WorkRow> test = row -> row.text().contains(text);
        for (Set<String> clause : clauses) {
            test = test.and(row -> !Collections.disjoint(clause, row.tags()));
        }
        return test;
    }

    Comparator<WorkRow> order() {
        Comparator<WorkRow> first = switch (sort) {
            case RANK -> this::byUrgency;
            case ORDER -> Comparator.comparing(WorkRow::order);
            case WAITING -> Comparator.comparingDouble(row -> -row.costOfWaiting());
            case SAVING -> Comparator.comparingDouble(row -> -row.saving());
            case CHANCE -> Comparator.comparingDouble(row -> -row.unaidedLateChance());
            case SLIP -> Comparator.comparingLong(WorkRow::slip).reversed();
            case DUE -> Comparator.comparingLong(WorkRow::due);
            case OWNER ->
                Comparator.<WorkRow, Boolean>comparing(row -> row.owner().isEmpty())
                        .thenComparing(WorkRow::owner);
        };
        return (reversed ? first.reversed() : first).thenComparing(WorkRow::order);
    }

    /** Written out, and not as a chain of comparators, because it runs for every open order in every query. */
    private int byUrgency(WorkRow one, WorkRow other) {
        if (lapsesSoon(one) != lapsesSoon(other)) {
            return lapsesSoon(one) ? -1 : 1;
        }
        int byWaiting = Float.compare(other.costOfWaiting(), one.costOfWaiting());
        if (byWaiting != 0) {
            return byWaiting;
        }
        if (one.needsSomeone() != other.needsSomeone()) {
            return one.needsSomeone() ? -1 : 1;
        }
        int bySaving = Float.compare(other.saving(), one.saving());
        return bySaving != 0 ? bySaving : Float.compare(other.unaidedLateChance(), one.unaidedLateChance());
    }

    private boolean lapsesSoon(WorkRow row) {
        return row.lapses() <= now + SOON_MILLIS;
    }
}
