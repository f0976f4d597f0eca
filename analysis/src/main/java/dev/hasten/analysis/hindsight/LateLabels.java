package dev.hasten.analysis.hindsight;

import dev.hasten.analysis.results.Evidence;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts late orders by the values of their labels, to find the suppliers and lanes that stand out. */
final class LateLabels {
    private static final int MOST_VALUES = 50_000;

    private final Map<LabelValue, Count> counts = new HashMap<>();
    private long orders;
    private long late;

    /** The orders with one value of a label; {@code excess} is how many more were late than at the overall share. */
    record Group(String label, String value, long orders, long late, double excess) {}

    private record LabelValue(String label, String value) {}

    private static final class Count {
        long orders;
        long late;
    }

    void add(Map<String, String> labels, boolean wasLate) {
        orders++;
        late += wasLate ? 1 : 0;
        labels.forEach((label, value) -> {
            Count count = counts.computeIfAbsent(
                    new LabelValue(label, value), first -> counts.size() < MOST_VALUES ? new Count() : null);
            if (count != null) {
                count.orders++;
                count.late += wasLate ? 1 : 0;
            }
        });
    }

    double lateShare() {
        return (double) late / (double) orders;
    }

    /** The groups that are late clearly more often than the rest, the greatest excess first. */
    List<Group> worst(int most) {
        double share = lateShare();
        return counts.entrySet().stream()
                .map(entry -> new Group(
                        entry.getKey().label,
                        entry.getKey().value,
                        entry.getValue().orders,
                        entry.getValue().late,
                        (double) entry.getValue().late - share * (double) entry.getValue().orders))
                .filter(group -> Evidence.isClearlyMore(group.late, group.orders, share))
                .sorted(Comparator.comparingDouble(Group::excess)
                        .reversed()
                        .thenComparing(Group::label)
                        .thenComparing(Group::value))
                .limit(most)
                .toList();
    }
}
