package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.internal.LongestPath;
import dev.hasten.solver.internal.Draws;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The periods until an order ends at the usual effort, for a model whose activities all have durations and never wait
 * for the budget. An order is then one longest path, so thousands are drawn in the time that a few dozen are simulated.
 */
final class UnaidedPaths {
    private static final int DRAWS = 24_000;
    private static final int MOST_EXACT_UNITS = 3000;

    private UnaidedPaths() {}

    /** The distribution of the periods to the end; null if the model is not of the sort that this class describes. */
    static @Nullable Distribution of(ExpediteModel model, int[] state, Draws luck) {
        List<Activity> work = model.activities().stream()
                .filter(activity -> activity.length() > 0)
                .toList();
        if (isUpgraded(model, state) || !runFreely(model, work)) {
            return null;
        }
        boolean branchesOut = IntStream.range(0, state.length)
                .anyMatch(number -> model.network().successors(number).length > 1);
        boolean small = work.stream().mapToLong(Activity::length).sum() <= MOST_EXACT_UNITS;
        return small && !branchesOut ? exact(model, state) : sampled(model, state, luck);
    }

    private static boolean isUpgraded(ExpediteModel model, int[] state) {
        return IntStream.range(0, state.length)
                .anyMatch(number -> state[number] >= model.activity(number).length()
                        && state[number] < model.activity(number).finished());
    }

    /** Whether all work has a duration, and can go on side by side at the usual effort. */
    private static boolean runFreely(ExpediteModel model, List<Activity> work) {
        double cost = work.stream().mapToDouble(activity -> activity.cost(0)).sum();
        return model.costs().affords(cost)
                && work.stream()
                        .allMatch(activity -> activity.duration() != null
                                && activity.efforts().get(0).uses().isEmpty());
    }

    private static Distribution sampled(ExpediteModel model, int[] state, Draws luck) {
        int runs = Math.max(200, DRAWS / state.length);
        int[][] ends = new int[state.length][runs];
        int[] last = new int[runs];
        for (int number : model.network().order()) {
            int[] end = ends[number];
            for (int before : model.network().predecessors(number)) {
                Arrays.setAll(end, run -> Math.max(end[run], ends[before][run]));
            }
            addPeriods(model.activity(number), state[number], end, luck.split(number));
            Arrays.setAll(last, run -> Math.max(last[run], end[run]));
        }
        return Distribution.ofSamples(Arrays.stream(last).asDoubleStream().toArray());
    }

    /**
     * The exact distribution, for a network in which no activity has two successors. Its branches are then independent.
     */
    private static Distribution exact(ExpediteModel model, int[] state) {
        LongestPath path = new LongestPath(model);
        int horizon = (int) path.of(number -> Math.max(0, model.activity(number).length() - state[number]));
        double[] chances = path.within(number -> unitsLeft(model.activity(number), state[number]), horizon);
        for (int periods = horizon; periods > 0; periods--) {
            chances[periods] -= chances[periods - 1];
        }
        return Distribution.ofWholes(chances);
    }

    private static double[] unitsLeft(Activity activity, int done) {
        Distribution duration = activity.duration();
        if (duration == null || done >= activity.length()) {
            return new double[] {1};
        }
        double[] chances = new double[activity.length() - done + 1];
        double above = done == 0 ? 1 : duration.chanceAbove(done);
        for (int i = duration.size() - 1; i >= 0 && (duration.value(i) > done || done == 0); i--) {
            chances[Math.max(1, (int) duration.value(i) - done)] += duration.chance(i) / above;
        }
        return chances;
    }

    /** Gives each run one of equally likely slices of the duration, in a shuffled order: a Latin hypercube. */
    private static void addPeriods(Activity activity, int done, int[] ends, Draws luck) {
        Distribution duration = activity.duration();
        if (duration == null || done >= activity.length()) {
            return;
        }
        int speed = activity.efforts().get(0).speed();
        double above = duration.chanceAbove(done);
        int[] periods = new int[ends.length];
        int index = 0;
        double reached = duration.chance(0);
        for (int run = 0; run < ends.length; run++) {
            while (index < duration.size() - 1 && reached < 1 - above * (1 - (run + 0.5) / ends.length)) {
                reached += duration.chance(++index);
            }
            int other = (int) (luck.uniform(0, run) * (run + 1));
            periods[run] = periods[other];
            periods[other] = (int) Math.max(1, Math.ceil((duration.value(index) - done) / speed));
        }
        Arrays.setAll(ends, run -> ends[run] + periods[run]);
    }
}
