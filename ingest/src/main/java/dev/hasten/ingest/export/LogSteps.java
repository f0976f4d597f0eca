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

    /** The least share of orders that have a step, and of those that have it after the step before. */
    private static final double COMMON = 0.5;

    private static final double IN_ORDER = 0.7;

    private final Map<String, Course> courses = new LinkedHashMap<>();

    private static final class Course {
        final Map<String, Long> firsts = new HashMap<>();
        long began = Long.MAX_VALUE;
        long latest = Long.MIN_VALUE;
        String last = "";
    }

    void add(String order, String activity, long time) {
        Course course = courses.computeIfAbsent(order, first -> courses.size() < MOST_ORDERS ? new Course() : null);
        if (course != null) {
            course.firsts.merge(activity, time, Math::min);
            course.began = Math.min(course.began, time);
            if (time >= course.latest) {
                course.latest = time;
                course.last = activity;
            }
        }
    }

    /** All activities, in alphabetical order. */
    List<String> activities() {
        return courses.values().stream()
                .flatMap(course -> course.firsts.keySet().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** The activities of each step. */
    List<List<String>> steps() {
        List<String> endings = endings();
        List<Course> ended = courses.values().stream()
                .filter(course -> endings.contains(course.last))
                .toList();
        Map<String, Double> positions = new HashMap<>();
        for (String activity : activities()) {
            double[] own = ended.stream()
                    .filter(course -> course.firsts.containsKey(activity))
                    .mapToDouble(course -> (double) (requireNonNull(course.firsts.get(activity)) - course.began)
                            / Math.max(1.0, (double) (course.latest - course.began)))
                    .sorted()
                    .toArray();
            if (!endings.contains(activity) && own.length >= COMMON * ended.size() && own[own.length / 2] > 0) {
                positions.put(activity, own[own.length / 2]);
            }
        }
        List<String> kept = new ArrayList<>();
        for (String activity : positions.keySet().stream()
                .sorted(Comparator.<String, Double>comparing(one -> positions.getOrDefault(one, 0.0))
                        .thenComparing(one -> one))
                .toList()) {
            if (kept.size() < MOST_STEPS - 1
                    && (kept.isEmpty() || shareAfter(ended, kept.get(kept.size() - 1), activity) >= IN_ORDER)) {
                kept.add(activity);
            }
        }
        return Stream.concat(kept.stream().map(List::of), Stream.of(endings)).toList();
    }

    /** The activities that nearly always come last where they occur; or else the commonest last one. */
    private List<String> endings() {
        Map<String, Long> lasts = courses.values().stream()
                .collect(Collectors.groupingBy(course -> course.last, TreeMap::new, Collectors.counting()));
        List<String> commonest = lasts.keySet().stream()
                .sorted(Comparator.comparing(activity -> -lasts.getOrDefault(activity, 0L)))
                .toList();
        List<String> endings = commonest.stream()
                .filter(activity -> {
                    long having = courses.values().stream()
                            .filter(course -> course.firsts.containsKey(activity))
                            .count();
                    return (double) lasts.getOrDefault(activity, 0L) >= IN_ORDER * (double) having
                            && 50 * having >= courses.size();
                })
                .toList();
        return endings.isEmpty() ? commonest.subList(0, 1) : endings;
    }

    private static double shareAfter(List<Course> courses, String earlier, String later) {
        return courses.stream()
                .filter(course -> course.firsts.containsKey(earlier) && course.firsts.containsKey(later))
                .mapToDouble(course ->
                        course.firsts.getOrDefault(later, 0L) >= course.firsts.getOrDefault(earlier, 0L) ? 1 : 0)
                .average()
                .orElse(0);
    }
}
