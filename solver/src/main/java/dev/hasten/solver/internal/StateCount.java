package dev.hasten.solver.internal;

import dev.hasten.solver.Network;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Counts the states of a network without listing them.
 *
 * <p>In a state each activity is finished, open at one of its positions, or held back by an unfinished one. Taking the
 * activities in order, all that matters about the choices so far is which later activities they hold back, so choices
 * that agree on that are counted together. Time is linear for chains and trees, and grows with the width otherwise;
 * past a fixed amount of work the rarest choices are dropped, which leaves a lower bound.
 *
 * @param sets the number of sets of finished activities
 */
public record StateCount(double states, double sets, boolean lowerBound) {
    private static final int CLOSURE_LIMIT = 4096;
    private static final long WORK = 12_000_000;
    private static final double CEILING = 1e290;

    /**
     * Counts.
     *
     * @param positions how many positions an open activity has; none for a milestone
     */
    public static StateCount of(Network network, IntUnaryOperator positions) {
        int size = network.size();
        int width = (int) Math.max(4, WORK / Math.max(1, size) / (4 + size / 64));
        BitSet[] closures = size <= CLOSURE_LIMIT ? descendants(network) : null;
        Map<BitSet, StateCount> choices = Map.of(new BitSet(), new StateCount(1, 1, false));
        boolean cut = false;
        for (int activity : network.order()) {
            BitSet behind = closures != null ? closures[activity] : successors(network, activity);
            int open = positions.applyAsInt(activity);
            Map<BitSet, StateCount> next = new LinkedHashMap<>();
            choices.forEach((held, count) -> {
                boolean free = !held.get(activity);
                if (!free || open > 0) {
                    BitSet more = (BitSet) held.clone();
                    more.or(behind);
                    more.clear(activity);
                    next.merge(more, count.times(free ? open : 1), StateCount::plus);
                }
                if (free) {
                    next.merge(held, count, StateCount::plus);
                }
            });
            cut |= next.size() > width;
            choices = next.size() > width ? commonest(next, width / 2) : next;
        }
        StateCount total = choices.values().stream().reduce(StateCount::plus).orElseThrow();
        return new StateCount(total.states, total.sets, cut || total.states >= CEILING);
    }

    private static Map<BitSet, StateCount> commonest(Map<BitSet, StateCount> choices, int keep) {
        Map<BitSet, StateCount> kept = new LinkedHashMap<>();
        choices.entrySet().stream()
                .sorted(Comparator.comparingDouble(choice -> -choice.getValue().states))
                .limit(keep)
                .forEach(choice -> kept.put(choice.getKey(), choice.getValue()));
        return kept;
    }

    private static BitSet successors(Network network, int activity) {
        BitSet set = new BitSet();
        Arrays.stream(network.successors(activity)).forEach(set::set);
        return set;
    }

    private static BitSet[] descendants(Network network) {
        BitSet[] sets = new BitSet[network.size()];
        for (int i = sets.length - 1; i >= 0; i--) {
            int activity = network.order()[i];
            sets[activity] = successors(network, activity);
            for (int next : network.successors(activity)) {
                sets[activity].or(sets[next]);
            }
        }
        return sets;
    }

    private StateCount times(int positions) {
        return new StateCount(Math.min(CEILING, states * positions), sets, false);
    }

    private StateCount plus(StateCount other) {
        return new StateCount(Math.min(CEILING, states + other.states), Math.min(CEILING, sets + other.sets), false);
    }
}
