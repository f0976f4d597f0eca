package dev.hasten.solver;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Activities and the links between them, free of loops. Activities are numbered as they were listed. The arrays that
 * it returns are its own, for speed: do not change them.
 */
public final class Network {
    private final List<String> ids;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final int[][] predecessors;
    private final int[][] successors;
    private final int[] order;

    /**
     * Links activities.
     *
     * @param after for each activity, the ids that must finish first
     */
    public Network(List<String> ids, List<List<String>> after) {
        this.ids = List.copyOf(ids);
        for (String id : ids) {
            if (numbers.putIfAbsent(id, numbers.size()) != null) {
                throw new ModelException("Two activities have the id `" + id + "`. Rename one.", List.of(id));
            }
        }
        predecessors = new int[size()][];
        Arrays.setAll(
                predecessors,
                activity -> after.get(activity).stream()
                        .mapToInt(id -> linked(activity, id))
                        .distinct()
                        .sorted()
                        .toArray());
        successors = reversed(predecessors);
        order = sorted();
    }

    private int linked(int activity, String id) {
        int number = indexOf(id);
        if (number < 0) {
            throw new ModelException(
                    "`" + id(activity) + "` comes after `" + id + "`, which is not an activity.",
                    List.of(id(activity)));
        }
        return number;
    }

    private static int[][] reversed(int[][] links) {
        int[] counts = new int[links.length];
        Arrays.stream(links).flatMapToInt(Arrays::stream).forEach(other -> counts[other]++);
        int[][] reversed = new int[links.length][];
        Arrays.setAll(reversed, activity -> new int[counts[activity]]);
        for (int activity = links.length - 1; activity >= 0; activity--) {
            for (int other : links[activity]) {
                reversed[other][--counts[other]] = activity;
            }
        }
        return reversed;
    }

    /** Depth first, so that a chain stays together: that keeps the frontier small when states are counted. */
    private int[] sorted() {
        int[] waitingFor =
                Arrays.stream(predecessors).mapToInt(links -> links.length).toArray();
        Deque<Integer> ready = new ArrayDeque<>();
        IntStream.range(0, size()).filter(activity -> waitingFor[activity] == 0).forEach(ready::addLast);
        int[] sorted = new int[size()];
        for (int placed = 0; placed < size(); placed++) {
            if (ready.isEmpty()) {
                throw loop(waitingFor);
            }
            sorted[placed] = ready.pop();
            for (int next : successors[sorted[placed]]) {
                if (--waitingFor[next] == 0) {
                    ready.push(next);
                }
            }
        }
        return sorted;
    }

    private ModelException loop(int[] waitingFor) {
        Set<String> walk = new LinkedHashSet<>();
        int at = IntStream.range(0, size())
                .filter(activity -> waitingFor[activity] > 0)
                .findFirst()
                .orElseThrow();
        while (walk.add(id(at))) {
            at = Arrays.stream(predecessors[at])
                    .filter(activity -> waitingFor[activity] > 0)
                    .findFirst()
                    .orElseThrow();
        }
        String first = id(at);
        List<String> loop = walk.stream().dropWhile(id -> !id.equals(first)).toList();
        return new ModelException(
                "The links form a loop (a cycle): `" + String.join("` after `", loop) + "` after `" + first
                        + "`. Remove one of these links.",
                loop);
    }

    /** The number of activities. */
    public int size() {
        return ids.size();
    }

    /** The number of distinct links, redundant ones included. */
    public int links() {
        return Arrays.stream(predecessors).mapToInt(links -> links.length).sum();
    }

    /** The ids, by number. */
    public List<String> ids() {
        return ids;
    }

    /** An activity's id. */
    public String id(int activity) {
        return ids.get(activity);
    }

    /** An activity's number, or -1 if there is no such id. */
    public int indexOf(String id) {
        return numbers.getOrDefault(id, -1);
    }

    /** The activities directly before one. */
    public int[] predecessors(int activity) {
        return predecessors[activity];
    }

    /** The activities directly after one. */
    public int[] successors(int activity) {
        return successors[activity];
    }

    /** Every activity, each later than all that come before it. */
    public int[] order() {
        return order;
    }

    /** The unfinished activities whose predecessors have all finished. */
    public BitSet open(BitSet finished) {
        BitSet open = new BitSet();
        for (int activity = finished.nextClearBit(0);
                activity < size();
                activity = finished.nextClearBit(activity + 1)) {
            open.set(activity, isReady(activity, finished));
        }
        return open;
    }

    /** Moves an activity from the open to the finished ones, and opens what waited only for it. */
    public void finish(int activity, BitSet finished, BitSet open) {
        finished.set(activity);
        open.clear(activity);
        for (int next : successors[activity]) {
            open.set(next, isReady(next, finished));
        }
    }

    private boolean isReady(int activity, BitSet finished) {
        for (int before : predecessors[activity]) {
            if (!finished.get(before)) {
                return false;
            }
        }
        return true;
    }

    /** For each activity, the time from its start to the end of the longest chain that follows it. */
    public double[] tails(IntToDoubleFunction time) {
        double[] tails = new double[size()];
        for (int i = size() - 1; i >= 0; i--) {
            int activity = order[i];
            double rest = 0;
            for (int next : successors[activity]) {
                rest = Math.max(rest, tails[next]);
            }
            tails[activity] = time.applyAsDouble(activity) + rest;
        }
        return tails;
    }

    /** The time that the longest chain takes. */
    public double longestPath(IntToDoubleFunction time) {
        return Arrays.stream(tails(time)).max().orElse(0);
    }
}
