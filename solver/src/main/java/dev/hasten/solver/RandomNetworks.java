package dev.hasten.solver;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Random networks of a given shape. Each is, for every activity, the earlier-numbered ones directly before it. */
public final class RandomNetworks {
    /** The most activities that are generated. */
    public static final int MAX_ACTIVITIES = 5000;

    private final BitSet[] before;
    private long pairs;

    private RandomNetworks(int size) {
        before = new BitSet[size];
        Arrays.setAll(before, activity -> new BitSet());
    }

    /** A network in which about this share of all pairs of activities are linked, directly or not. */
    public static int[][] withOrderStrength(int size, double strength, Random random) {
        RandomNetworks network = new RandomNetworks(size);
        long wanted = Math.round(strength * size * (size - 1) / 2);
        for (int overshoots = 0; network.pairs < wanted; ) {
            int later = random.nextInt(size);
            int earlier = network.before[later].nextClearBit(random.nextInt(size));
            if (earlier < later) {
                // Some link always adds exactly one pair, but finding it can take long, so a near miss will do.
                long room = wanted - network.pairs + overshoots / 200;
                overshoots = network.link(earlier, later, room) ? 0 : overshoots + 1;
            }
        }
        return network.direct();
    }

    /**
     * A network whose longest chain has 1 + indicator × (size − 1) activities: the indicator I2 of Vanhoucke and
     * others, "An Evaluation of the Adequacy of Project Network Generators with Systematically Sampled Networks".
     */
    public static int[][] withSerialIndicator(int size, double indicator, Random random) {
        int depth = 1 + (int) Math.round(indicator * (size - 1));
        int[] level = IntStream.range(0, size)
                .map(activity -> activity < depth ? activity : random.nextInt(depth))
                .sorted()
                .toArray();
        int[] first = new int[depth + 1];
        for (int activity = size - 1; activity >= 0; activity--) {
            first[level[activity]] = activity;
        }
        first[depth] = size;
        IntUnaryOperator anyAt = at -> first[at] + random.nextInt(first[at + 1] - first[at]);
        RandomNetworks network = new RandomNetworks(size);
        BitSet followed = new BitSet();
        for (int activity = first[1]; activity < size; activity++) {
            int earlier = anyAt.applyAsInt(level[activity] - 1);
            network.link(earlier, activity, Long.MAX_VALUE);
            followed.set(earlier);
        }
        // A side branch rejoins within a stretch of levels that keeps a few branches alive at a time.
        int stretch = Math.max(4, 4 * depth / Math.max(1, size - depth));
        for (int activity = followed.nextClearBit(0); activity < size; activity = followed.nextClearBit(activity + 1)) {
            int rejoins = level[activity] + 1 + random.nextInt(stretch);
            if (rejoins < depth) {
                network.link(activity, anyAt.applyAsInt(rejoins), Long.MAX_VALUE);
            }
        }
        return network.direct();
    }

    /** Adds a link unless that relates more than {@code room} further pairs. */
    private boolean link(int earlier, int later, long room) {
        BitSet gained = (BitSet) before[earlier].clone();
        gained.set(earlier);
        int[] affected = IntStream.range(later, before.length)
                .filter(other -> (other == later || before[other].get(later)) && !before[other].get(earlier))
                .toArray();
        long more = 0;
        for (int i = 0; i < affected.length && more <= room; i++) {
            BitSet added = (BitSet) gained.clone();
            added.andNot(before[affected[i]]);
            more += added.cardinality();
        }
        if (more <= room) {
            Arrays.stream(affected).forEach(other -> before[other].or(gained));
            pairs += more;
        }
        return more <= room;
    }

    private int[][] direct() {
        int[][] links = new int[before.length][];
        for (int activity = 0; activity < before.length; activity++) {
            BitSet direct = (BitSet) before[activity].clone();
            for (int earlier = direct.length() - 1; earlier >= 0; earlier = direct.previousSetBit(earlier - 1)) {
                direct.andNot(before[earlier]);
            }
            links[activity] = direct.stream().toArray();
        }
        return links;
    }
}
