package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A network cut into chains, longest first. A set of finished activities is then a <i>position</i> on each chain: the
 * number of its activities that have finished.
 */
final class Chains {
    /** The activities of each chain, in order. */
    final int[][] members;

    /** By chain and position, and then for each chain: the least position that it must have reached by then. */
    final int[][][] least;

    /**
     * By chain and position, and then for each chain: the greatest position that is possible while the activity at the
     * first position is unfinished.
     */
    final int[][][] most;

    /** Takes at most so many chains, and leaves the other activities out. */
    Chains(Network network, int limit) {
        int[] chainOf = new int[network.size()];
        int[] place = new int[network.size()];
        Arrays.fill(chainOf, -1);
        List<int[]> found = new ArrayList<>();
        for (int[] chain = longest(network, chainOf);
                chain.length > 0 && found.size() < limit;
                chain = longest(network, chainOf)) {
            for (int i = 0; i < chain.length; i++) {
                chainOf[chain[i]] = found.size();
                place[chain[i]] = i;
            }
            found.add(chain);
        }
        members = found.toArray(int[][]::new);
        int[] lengths = found.stream().mapToInt(chain -> chain.length).toArray();
        int[][] before = new int[network.size()][lengths.length];
        int[][] after = new int[network.size()][];
        for (int i = 0; i < before.length; i++) {
            int early = network.order()[i];
            int late = network.order()[before.length - 1 - i];
            for (int other : network.predecessors(early)) {
                Arrays.setAll(before[early], chain -> Math.max(before[early][chain], before[other][chain]));
            }
            after[late] = lengths.clone();
            for (int other : network.successors(late)) {
                Arrays.setAll(after[late], chain -> Math.min(after[late][chain], after[other][chain]));
            }
            if (chainOf[early] >= 0) {
                before[early][chainOf[early]] = place[early] + 1;
            }
            if (chainOf[late] >= 0) {
                after[late][chainOf[late]] = place[late];
            }
        }
        least = found.stream()
                .map(chain -> Stream.concat(
                                Stream.of(new int[lengths.length]),
                                Arrays.stream(chain).mapToObj(activity -> before[activity]))
                        .toArray(int[][]::new))
                .toArray(int[][][]::new);
        most = found.stream()
                .map(chain -> Stream.concat(
                                Arrays.stream(chain).mapToObj(activity -> after[activity]), Stream.of(lengths))
                        .toArray(int[][]::new))
                .toArray(int[][][]::new);
    }

    /** Finds the path with the most activities that have no chain yet, and returns those activities. */
    private static int[] longest(Network network, int[] chainOf) {
        double[] tails = network.tails(activity -> chainOf[activity] < 0 ? 1 : 0);
        IntStream.Builder chain = IntStream.builder();
        for (int[] next = network.order(); next.length > 0; ) {
            int best = next[0];
            for (int activity : next) {
                best = tails[activity] > tails[best] ? activity : best;
            }
            chain.add(best);
            next = network.successors(best);
        }
        return chain.build().filter(activity -> chainOf[activity] < 0).toArray();
    }

    int count() {
        return members.length;
    }

    /** How many of the longest chains span a box of at most so many cells; at least one. */
    int within(double cells) {
        int chains = 1;
        for (double box = members[0].length + 1.0;
                chains < count() && box * (members[chains].length + 1) <= cells;
                chains++) {
            box *= members[chains].length + 1;
        }
        return chains;
    }

    /** The positions of a set of finished activities. */
    int[] positions(BitSet finished) {
        int[] positions = new int[count()];
        for (int chain = 0; chain < positions.length; chain++) {
            while (positions[chain] < members[chain].length && finished.get(members[chain][positions[chain]])) {
                positions[chain]++;
            }
        }
        return positions;
    }
}
