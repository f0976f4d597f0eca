package dev.hasten.solver.risk;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The worst expected tardiness that a prospect allows, between proven bounds.
 *
 * @param lateChance in that worst case
 * @param criticalities by activity: the chance in that case that the project is late with it on the critical path
 * @param prices by choice: the least that the tardiness falls for each unit of its chance; among plans only differences
 * count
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
