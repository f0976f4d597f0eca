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

    /** The backlog with one more order of a type, which starts at once if the bottleneck is idle. */
    Backlog afterAccepting(int type) {
        return serving < 0 ? new Backlog(waiting, type) : new Backlog(waitingWith(type, 1), serving);
    }

    /** The backlog once a waiting order of a type is in service, in place of any order that was. */
    Backlog afterStarting(int type) {
        return new Backlog(waitingWith(type, -1), type);
    }

    private List<Integer> waitingWith(int type, int more) {
        List<Integer> changed = new ArrayList<>(waiting);
        changed.set(type, waiting.get(type) + more);
        return changed;
    }
}
