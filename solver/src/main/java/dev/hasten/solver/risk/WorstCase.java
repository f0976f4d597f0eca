package dev.hasten.solver.risk;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The worst expected tardiness that a prospect allows, between proven bounds.
 *
 * @param lateChance the chance of ending late in the worst case
 * @param criticalities by activity: the chance in the worst case that the project is late, with that activity on
 *     the critical path
 * @param prices by choice: the least by which the tardiness falls for each unit that the choice's chance falls.
 *     For the plans of a branch, only the differences between their prices mean anything.
 */
public record WorstCase(
        double lower, double upper, double lateChance, List<Double> criticalities, List<Double> prices) {
    /** Whether the bounds have met. */
    public boolean isExact() {
        return upper - lower <= 1e-7 * Math.max(1e-2, upper);
    }

    /** The activities that are ever critical, the most critical first. */
    public List<Integer> ranking() {
        return IntStream.range(0, criticalities.size())
                .boxed()
                .filter(activity -> criticalities.get(activity) > 1e-9)
                .sorted(Comparator.comparingDouble(activity -> -Math.rint(1e9 * criticalities.get(activity))))
                .toList();
    }
}
