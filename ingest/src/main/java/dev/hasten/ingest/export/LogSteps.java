package dev.hasten.ingest.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the steps of a log of activities: those that most orders go through, in the order that most keep. The time of
 * rarer activities, and of repeats, then counts towards the next step.
 */
final class LogSteps {
    private static final int MOST_ORDERS = 20_000;
    private static final int MOST_STEPS = 8;

    /** The least share of orders that must have an activity for it to be a step. */
    private static final double COMMON = 0.5;

    /** The least share of orders in which a step must follow the step before it, or an ending must come last. */
    private static final double IN_ORDER = 0.7;

    private final Map<String, OrderHistory> histories = new LinkedHashMap<>();

    private static final class OrderHistory {
        final Map<String, Long> firstTimes = new HashMap<>();
        long began = Long.MAX_VALUE;
        long latest = Long.MIN_VALUE;
        String last = "";

        /** When an activity was first done, from 0 at the order's start to 1 at its end. */
        double positionOf(String activity) {
            return (double) (requireNonNull(firstTimes.get(activity)) - began)
                    / Math.max(1.0, (double) (latest - began));
        }
    }

    void add(String order, String activity, long time) {
        OrderHistory history =
                histories.computeIfAbsent(order, first -> histories.size() < MOST_ORDERS ? new OrderHistory() : null);
        if (history != null) {
            history.firstTimes.merge(activity, time, Math::min);
            history.began = Math.min(history.began, time);
            if (time >= history.latest) {
                history.latest = time;
                history.last = activity;
            }
        }
    }

    /** All activities, in alphabetical order. */
    List<String> activities() {
        return histories.values().stream()
                .flatMap(history -> history.firstTimes.keySet().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** The activities of each step. */
    List<List<String>> steps() {
        List<String> endings = endings();
        List<OrderHistory> ended = histories.values().stream()
                .filter(history -> endings.contains(history.last))
                .toList();
        List<String> kept = new ArrayList<>();
        for (String activity : commonActivities(ended, endings)) {
            boolean inOrder = kept.isEmpty() || shareAfter(ended, kept.get(kept.size() - 1), activity) >= IN_ORDER;
            if (kept.size() < MOST_STEPS - 1 && inOrder) {
                kept.add(activity);
            }
        }
        return Stream.concat(kept.stream().map(List::of), Stream.of(endings)).toList();
    }

    /** The activities that most ended orders have after their start, sorted by how far through an order they come. */
    private List<String> commonActivities(List<OrderHistory> ended, List<String> endings) {
        Map<String, Double> medians = new TreeMap<>();
        for (String activity : activities()) {
            double[] positions = ended.stream()
                    .filter(history -> history.firstTimes.containsKey(activity))
                    .mapToDouble(history -> history.positionOf(activity))
                    .sorted()
                    .toArray();
            boolean common = !endings.contains(activity) && positions.length >= COMMON * ended.size();
            if (common && positions[positions.length / 2] > 0) {
                medians.put(activity, positions[positions.length / 2]);
            }
        }
        return medians.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The activities that nearly always come last where they occur; or else the commonest last one. */
    private List<String> endings() {
        Map<String, Long> lasts = histories.values().stream()
                .collect(Collectors.groupingBy(history -> history.last, TreeMap::new, Collectors.counting()));
        List<String> commonest = lasts.keySet().stream()
                .sorted(Comparator.comparing(activity -> -lasts.getOrDefault(activity, 0L)))
                .toList();
        List<String> endings = commonest.stream()
                .filter(activity -> {
                    long having = histories.values().stream()
                            .filter(history -> history.firstTimes.containsKey(activity))
                            .count();
                    return (double) lasts.getOrDefault(activity, 0L) >= IN_ORDER * (double) having
                            && 50 * having >= histories.size();
                })
                .toList();
        return endings.isEmpty() ? commonest.subList(0, 1) : endings;
    }

    private static double shareAfter(List<OrderHistory> histories, String earlier, String later) {
        return histories.stream()
                .filter(history -> history.firstTimes.containsKey(earlier) && history.firstTimes.containsKey(later))
                .mapToDouble(history ->
                        history.firstTimes.getOrDefault(later, 0L) >= history.firstTimes.getOrDefault(earlier, 0L)
                                ? 1
                                : 0)
                .average()
                .orElse(0);
    }
}
