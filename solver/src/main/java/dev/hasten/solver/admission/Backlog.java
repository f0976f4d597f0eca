package dev.hasten.solver.admission;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The accepted orders at a bottleneck.
 *
 * @param waiting by type, how many wait
 * @param serving the type in service, or -1
 */
public record Backlog(List<Integer> waiting, int serving) {
    /** The backlog of orders of these types, beside the one in service. */
    public static Backlog of(AdmissionModel model, IntStream types, int serving) {
        int[] counts = new int[model.types().size()];
        types.forEach(type -> counts[type]++);
        return new Backlog(Arrays.stream(counts).boxed().toList(), serving);
    }

    /** How many wait in all. */
    public int queue() {
        return waiting.stream().mapToInt(count -> count).sum();
    }

    /** The orders, the one in service included. */
    public int orders() {
        return queue() + (serving < 0 ? 0 : 1);
    }

    /** With so many more waiting of a type, and another type in service. */
    Backlog with(int type, int more, int nowServing) {
        List<Integer> changed = new ArrayList<>(waiting);
        changed.set(type, waiting.get(type) + more);
        return new Backlog(changed, nowServing);
    }
}
