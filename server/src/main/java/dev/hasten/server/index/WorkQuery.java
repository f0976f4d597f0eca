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
 * @param clauses an order must have a tag of each
 * @param reversed whether to turn the sort's usual direction round
 * @param now by which snoozes end and offers lapse, in epoch milliseconds
 */
public record WorkQuery(View view, String search, List<Set<String>> clauses, Sort sort, boolean reversed, long now) {
    /** An offer that may lapse within this time goes before all else. */
    private static final long SOON = Duration.ofDays(1).toMillis();

    /** A part of the open orders. */
    public enum View {
        /** Those with something to approve, to do or to chase, unless they are snoozed. */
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

    /** What to sort by. Each puts first what someone would look for first. */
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

    /** What orders can be filtered by. A tag is one of these and a value. */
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

    /** The same for the orders that have one of some values; with none, for all of them. */
    public WorkQuery where(Filter filter, Collection<String> values) {
        Set<String> tags = values.stream().map(filter::tag).collect(Collectors.toSet());
        return tags.isEmpty()
                ? this
                : new WorkQuery(
                        view,
                        search,
                        Stream.concat(clauses.stream(), Stream.of(tags)).toList(),
                        sort,
                        reversed,
                        now);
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

    private int byUrgency(WorkRow one, WorkRow other) {
        int order = Boolean.compare(other.lapses() <= now + SOON, one.lapses() <= now + SOON);
        order = order != 0 ? order : Float.compare(other.costOfWaiting(), one.costOfWaiting());
        order = order != 0 ? order : Boolean.compare(other.needsSomeone(), one.needsSomeone());
        order = order != 0 ? order : Float.compare(other.saving(), one.saving());
        return order != 0 ? order : Float.compare(other.unaidedLateChance(), one.unaidedLateChance());
    }
}
