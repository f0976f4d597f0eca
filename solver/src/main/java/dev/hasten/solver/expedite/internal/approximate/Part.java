package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.PlannedDurations;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Some of a model's work as a model of its own: each activity from some number of units on, or not at all. Links that
 * pass through work which is left out still hold.
 */
final class Part {
    /** In the place of an activity's units. */
    static final int LEFT_OUT = -1;

    final ExpediteModel whole;
    final ExpediteModel model;

    /** By activity of the whole: the units done at which the part takes it up. */
    final int[] from;

    /** By activity of the part: its number in the whole. */
    final int[] numbers;

    /** By activity of the whole: its number in the part, or -1. */
    private final int[] places;

    /**
     * The part must keep at least one activity. It may not take an activity up after one of its upgrades has gone off
     * offer.
     */
    Part(ExpediteModel whole, int[] from) {
        this.whole = whole;
        this.from = from;
        numbers = IntStream.range(0, from.length)
                .filter(number -> from[number] != LEFT_OUT)
                .toArray();
        places = new int[from.length];
        Arrays.fill(places, -1);
        for (int place = 0; place < numbers.length; place++) {
            places[numbers[place]] = place;
        }
        BitSet[] before = keptBefore();
        List<Activity> kept = Arrays.stream(numbers)
                .mapToObj(number -> rest(
                        whole.activity(number),
                        from[number],
                        before[number].stream().mapToObj(whole.network()::id).toList()))
                .toList();
        model = whole.with(kept);
    }

    /** By activity: the nearest kept ones that it waits for. */
    private BitSet[] keptBefore() {
        BitSet[] before = new BitSet[from.length];
        for (int number : whole.network().order()) {
            before[number] = new BitSet();
            for (int earlier : whole.network().predecessors(number)) {
                if (has(earlier)) {
                    before[number].set(earlier);
                } else {
                    before[number].or(before[earlier]);
                }
            }
        }
        return before;
    }

    private static Activity rest(Activity activity, int done, List<String> after) {
        List<Effort> efforts =
                activity.efforts().stream().map(effort -> rest(effort, done)).toList();
        Distribution duration = activity.duration();
        return new Activity(
                activity.id(),
                activity.name(),
                after,
                activity.length() - done,
                duration == null || done == 0 ? duration : duration.beyond(done),
                efforts,
                PlannedDurations.NONE,
                activity.upgrades().stream()
                        .map(upgrade -> upgrade.until(upgrade.until() - done))
                        .toList());
    }

    private static Effort rest(Effort effort, int done) {
        NavigableMap<Integer, Distribution> progress = new TreeMap<>(Map.of(0, effort.progress(done)));
        effort.progressFrom().tailMap(done, false).forEach((units, gain) -> progress.put(units - done, gain));
        return new Effort(effort.name(), effort.cost(), progress, effort.uses());
    }

    boolean has(int activity) {
        return places[activity] >= 0;
    }

    /** Whether the part has all the work that a state has left. */
    boolean holdsRest(int[] state) {
        for (int number = 0; number < state.length; number++) {
            if (state[number]
                    < (has(number) ? from[number] : whole.activity(number).finished())) {
                return false;
            }
        }
        return true;
    }

    /** The part's state within a state of the whole, which has done at least what the part starts from. */
    int[] state(int[] state) {
        int[] own = new int[numbers.length];
        for (int place = 0; place < own.length; place++) {
            own[place] = state[numbers[place]] - from[numbers[place]];
        }
        return own;
    }

    /** A plan of the part as one of the whole, in which what is left out is idle. */
    int[] wholePlan(int[] plan) {
        int[] all = whole.emptyPlan();
        for (int place = 0; place < plan.length; place++) {
            all[numbers[place]] = plan[place];
        }
        return all;
    }
}
