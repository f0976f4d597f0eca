package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A rule for starting work: the waiting activities in order of priority, each with a release period before which it
 * does not start. It is the rule that {@link DispatchRun} simulates, in a form that can be a key.
 */
final class StartList {
    private final int[] activities;
    private final int[] releases;
    private final int hash;

    private StartList(int[] activities, int[] releases) {
        this.activities = activities;
        this.releases = releases;
        hash = 31 * Arrays.hashCode(activities) + Arrays.hashCode(releases);
    }

    /** A list of a state's waiting activities. The lowest priority number goes first. */
    static StartList of(WorkGraph.State state, IntToDoubleFunction priority, IntUnaryOperator release) {
        int[] activities = Arrays.stream(state.waiting)
                .boxed()
                .sorted(Comparator.comparingDouble(priority::applyAsDouble))
                .mapToInt(activity -> activity)
                .toArray();
        return new StartList(activities, Arrays.stream(activities).map(release).toArray()).from(state);
    }

    /** What is left of the list in a later state. Lists that differ only in the past come out equal. */
    StartList from(WorkGraph.State state) {
        int[] left = new int[state.waiting.length];
        int[] leftReleases = new int[left.length];
        int count = 0;
        for (int place = 0; place < activities.length; place++) {
            if (state.work.isWaiting(activities[place])) {
                left[count] = activities[place];
                leftReleases[count++] = Math.max(state.period, releases[place]);
            }
        }
        return new StartList(left, leftReleases);
    }

    /** Goes down the list, and starts each activity that is ready and released, and for which there are resources. */
    BitSet starts(RescheduleModel model, WorkGraph.State state) {
        BitSet starts = new BitSet();
        int[] free = state.freeUnits.clone();
        for (int place = 0; place < activities.length; place++) {
            int activity = activities[place];
            if (state.ready.get(activity) && releases[place] <= state.period && model.fits(activity, free)) {
                model.hold(activity, free, 1);
                starts.set(activity);
            }
        }
        return starts;
    }

    /** An activity's place in the list, from 0. */
    int place(int activity) {
        int place = 0;
        while (activities[place] != activity) {
            place++;
        }
        return place;
    }

    int release(int activity) {
        return releases[place(activity)];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StartList that
                && Arrays.equals(activities, that.activities)
                && Arrays.equals(releases, that.releases);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
