package dev.hasten.solver.risk;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What a simulation says if nothing depends on anything else, as schedule-risk tools assume.
 *
 * @param ends of the simulated projects, in order
 */
public record Independence(List<Double> ends) {
    /** Simulates the given number of projects. The seed is fixed, so the result is always the same. */
    public static Independence of(Prospect prospect, int runs) {
        return new Independence(IntStream.range(0, runs)
                .mapToObj(run -> new SimulatedDelays(prospect, 0x5249534B, run).end())
                .sorted()
                .toList());
    }

    /** The periods within which a share of the projects end. */
    public double quantile(double share) {
        return ends.get((int) Math.ceil(share * ends.size()) - 1);
    }

    /** The share that end after a due date. */
    public double lateChance(double due) {
        return (double) ends.stream().filter(end -> end > due + 1e-9).count() / ends.size();
    }

    /** The mean periods beyond a due date. */
    public double tardiness(double due) {
        return ends.stream()
                .mapToDouble(end -> Math.max(0, end - due))
                .average()
                .orElseThrow();
    }
}
