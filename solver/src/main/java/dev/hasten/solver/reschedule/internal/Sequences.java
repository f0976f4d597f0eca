package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Network;
import dev.hasten.solver.internal.Draws;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Short schedules for fixed durations. It places activities one by one, each as early as fits, and then pushes all to
 * the right and to the left again, as in Valls, Ballestín and Quintanilla, "Justification and RCPSP: A Technique That
 * Pays".
 */
public final class Sequences {
    private final RescheduleModel model;
    private final int[] takes;
    private final int[] units;
    private final int[][] used;

    /** For the periods that each activity takes. */
    public Sequences(RescheduleModel model, int[] takes) {
        this.model = model;
        this.takes = takes;
        units = model.free(model.opening());
        used = new int[units.length][Arrays.stream(takes).sum() + 1];
    }

    /** What is left of each activity's mean duration, in whole periods. */
    public static int[] means(RescheduleModel model, Situation situation) {
        return IntStream.range(0, model.network().size())
                .map(activity -> situation.isFinished(activity)
                        ? 0
                        : (int) Math.round(
                                situation.age(activity) > 0
                                        ? model.activity(activity)
                                                .duration()
                                                .beyond(situation.age(activity))
                                                .mean()
                                        : model.meanPeriods(activity)))
                .toArray();
    }

    /** Each activity's place when they are sorted by a key. */
    static int[] ranks(int size, IntToDoubleFunction key) {
        int[] sorted = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(key::applyAsDouble))
                .mapToInt(activity -> activity)
                .toArray();
        int[] ranks = new int[size];
        for (int place = 0; place < size; place++) {
            ranks[sorted[place]] = place;
        }
        return ranks;
    }

    /** The starts of the shortest schedule found in about a second, or less. */
    public int[] shortest(Draws draws) {
        return IntStream.range(0, 4)
                .mapToObj(number -> search(tries(), draws.split(number)))
                .min(Comparator.comparingInt(this::length))
                .orElseThrow();
    }

    /** The starts of a schedule's activities, placed in the same order with no buffers. */
    int[] pack(int[] starts) {
        return place(activity -> starts[activity], true);
    }

    /** The starts of a schedule that has running work first, and the rest by the least key that links allow. */
    int[] from(Situation situation, IntToDoubleFunction key) {
        return place(
                activity -> situation.isWaiting(activity) ? key.applyAsDouble(activity) : Double.NEGATIVE_INFINITY,
                true);
    }

    /** The changes that a search can afford. */
    int tries() {
        return (int) Math.min(
                10.0 * takes.length,
                3e7 / takes.length / (1 + Arrays.stream(takes).sum()));
    }

    /** The starts of the shortest schedule found in so many random changes to a random one. */
    int[] search(int tries, Draws draws) {
        double[] tails = model.network().tails(activity -> takes[activity]);
        double usual =
                Arrays.stream(takes).filter(periods -> periods > 0).average().orElse(1);
        int[] best = place(activity -> 3 * usual * draws.uniform(activity, -1) - tails[activity], true);
        for (int turn = 0; turn < tries; turn++) {
            int[] from = best;
            Draws noise = draws.split(turn);
            int[] left = place(
                    activity -> from[activity]
                            + (noise.uniform(activity, 0) < 0.3 ? 4 * usual * (noise.uniform(activity, 1) - 0.5) : 0),
                    true);
            int[] right = place(activity -> noise.uniform(activity, 2) - left[activity] - takes[activity], false);
            int[] again = place(activity -> noise.uniform(activity, 3) - right[activity] - takes[activity], true);
            best = length(again) <= length(best) ? again : best;
        }
        return best;
    }

    private int length(int[] starts) {
        return IntStream.range(0, starts.length)
                .map(activity -> starts[activity] + takes[activity])
                .max()
                .orElse(0);
    }

    /** Takes the least key whose links allow it next. Backward, times count from the project's end. */
    private int[] place(IntToDoubleFunction key, boolean forward) {
        Network network = model.network();
        double[] keys = IntStream.range(0, takes.length).mapToDouble(key).toArray();
        int[] starts = new int[takes.length];
        int[] waitingFor = new int[takes.length];
        Queue<Integer> ready = new PriorityQueue<>(Comparator.comparingDouble(activity -> keys[activity]));
        for (int activity = 0; activity < takes.length; activity++) {
            waitingFor[activity] = (forward ? network.predecessors(activity) : network.successors(activity)).length;
            if (waitingFor[activity] == 0) {
                ready.add(activity);
            }
        }
        Arrays.stream(used).forEach(periods -> Arrays.fill(periods, 0));
        while (!ready.isEmpty()) {
            int activity = ready.remove();
            starts[activity] = occupy(activity, starts[activity]);
            for (int next : forward ? network.successors(activity) : network.predecessors(activity)) {
                starts[next] = Math.max(starts[next], starts[activity] + takes[activity]);
                if (--waitingFor[next] == 0) {
                    ready.add(next);
                }
            }
        }
        return starts;
    }

    private int occupy(int activity, int earliest) {
        int[] needs = model.needs(activity);
        int start = earliest;
        for (int period = start; period < start + takes[activity]; period++) {
            for (int resource = 0; resource < needs.length; resource++) {
                start = used[resource][period] + needs[resource] > units[resource] ? period + 1 : start;
            }
        }
        for (int resource = 0; resource < needs.length; resource++) {
            for (int period = start; period < start + takes[activity]; period++) {
                used[resource][period] += needs[resource];
            }
        }
        return start;
    }
}
