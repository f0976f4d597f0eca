package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A set of finished activities that the links allow. A milestone joins it as soon as all before it have. */
final class FinishedSet {
    private final ExpediteModel model;
    private final BitSet finished;
    private final int[] open;

    private FinishedSet(ExpediteModel model, BitSet finished, int[] open) {
        this.model = model;
        this.finished = finished;
        this.open = open;
    }

    static FinishedSet first(ExpediteModel model) {
        Network network = model.network();
        int[] first = IntStream.range(0, network.size())
                .filter(activity -> network.predecessors(activity).length == 0)
                .toArray();
        return opening(model, new BitSet(), new BitSet(), first);
    }

    /** The set after an open activity finishes. */
    FinishedSet with(int activity) {
        BitSet more = (BitSet) finished.clone();
        more.set(activity);
        BitSet stillOpen = new BitSet();
        for (int other : open) {
            stillOpen.set(other, other != activity);
        }
        return opening(model, more, stillOpen, model.network().successors(activity));
    }

    private static FinishedSet opening(ExpediteModel model, BitSet finished, BitSet open, int[] candidates) {
        Deque<int[]> waiting = new ArrayDeque<>();
        for (int[] next = candidates; next != null; next = waiting.poll()) {
            for (int activity : next) {
                if (finished.get(activity)
                        || !containsAll(finished, model.network().predecessors(activity))) {
                    continue;
                }
                if (model.activity(activity).length() > 0) {
                    open.set(activity);
                } else {
                    finished.set(activity);
                    waiting.add(model.network().successors(activity));
                }
            }
        }
        return new FinishedSet(model, finished, open.stream().toArray());
    }

    private static boolean containsAll(BitSet set, int[] activities) {
        for (int activity : activities) {
            if (!set.get(activity)) {
                return false;
            }
        }
        return true;
    }

    /** The open activities, by rising number. They determine the set. */
    int[] open() {
        return open;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FinishedSet that && Arrays.equals(open, that.open);
    }

    @Override
    public int hashCode() {
        int hash = 0;
        for (int activity : open) {
            hash = (hash + activity + 1) * 0x9E3779B1;
        }
        return hash;
    }
}
