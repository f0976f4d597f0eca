package dev.hasten.solver;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The waits of a network that count from the start of another activity, by the activities' numbers. */
public final class Anchors {
    private static final int[] NO_WAITS = {};

    private final int[] anchors;
    private final int[][] waits;
    private final BitSet leads = new BitSet();
    private boolean any;

    /** Finds the anchors of a model. An activity that takes no time has no start to count from, so it is no anchor. */
    public Anchors(Sequencing sequencing, Network network, IntPredicate takesTime) {
        int size = sequencing.anchors().isEmpty() ? 0 : network.size();
        anchors = new int[size];
        waits = new int[size][];
        Arrays.fill(anchors, -1);
        Arrays.fill(waits, NO_WAITS);
        sequencing.anchors().forEach((id, from) -> {
            int wait = network.indexOf(id);
            int anchor = network.indexOf(from.activity());
            if (wait >= 0 && anchor >= 0 && takesTime.test(anchor)) {
                anchors[wait] = anchor;
                waits[anchor] = IntStream.concat(Arrays.stream(waits[anchor]), IntStream.of(wait))
                        .toArray();
                leads.set(wait, from.isLead());
                any = true;
            }
        });
    }

    public boolean isEmpty() {
        return !any;
    }

    /** The activity from whose start a wait counts; -1 if there is none. */
    public int of(int wait) {
        return any ? anchors[wait] : -1;
    }

    /** The waits that count from an activity's start. Do not change it. */
    public int[] waitsOn(int activity) {
        return any ? waits[activity] : NO_WAITS;
    }

    /** Whether a wait is over, at the latest, when its anchor ends. */
    public boolean isLead(int wait) {
        return leads.get(wait);
    }
}
