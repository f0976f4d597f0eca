package dev.hasten.solver.reschedule;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How long the activities take: each by its own distribution, or together as in one of the model's scenarios. A model
 * without scenarios has a single one, which names nothing. Work that has outlasted all that was foreseen is taken to
 * end within the period.
 */
public final class JointDurations {
    private final List<BookedActivity> tasks;
    private final List<RescheduleModel.Scenario> scenarios;
    private final double[] weights;

    /** For each activity, its duration in each scenario; empty if it is independent. */
    private final int[][] joint;

    /** One way in which a period can end: these activities finish, which leaves these scenarios possible. */
    public record Outcome(BitSet finishing, BitSet scenarios, double chance) {}

    JointDurations(List<BookedActivity> tasks, List<RescheduleModel.Scenario> scenarios) {
        this.tasks = tasks;
        this.scenarios = List.copyOf(scenarios);
        ModelException.require(
                scenarios.stream()
                        .allMatch(scenario -> scenario.weight() > 0
                                && scenario.durations()
                                        .keySet()
                                        .equals(scenarios.get(0).durations().keySet())),
                "Every scenario needs a weight above zero, and the durations of the same activities.");
        weights = scenarios.isEmpty()
                ? new double[] {1}
                : scenarios.stream()
                        .mapToDouble(RescheduleModel.Scenario::weight)
                        .toArray();
        joint = tasks.stream()
                .map(task -> scenarios.stream()
                        .map(scenario -> scenario.durations().get(task.id()))
                        .filter(Objects::nonNull)
                        .mapToInt(periods -> periods)
                        .toArray())
                .toArray(int[][]::new);
    }

    public List<RescheduleModel.Scenario> scenarios() {
        return scenarios;
    }

    BitSet all() {
        BitSet all = new BitSet();
        all.set(0, weights.length);
        return all;
    }

    /**
     * The scenarios that fit what has been seen, or else those that miss it by the fewest periods.
     *
     * @param ages as in a {@link Situation}
     * @param took the periods that each finished activity took; 0 where that is not known
     */
    public BitSet fitting(int[] ages, int[] took) {
        long[] misses = new long[weights.length];
        for (int activity = 0; activity < joint.length; activity++) {
            for (int scenario = 0; scenario < joint[activity].length; scenario++) {
                int periods = joint[activity][scenario];
                misses[scenario] += took[activity] > 0
                        ? Math.abs(took[activity] - periods)
                        : Math.max(0, ages[activity] + 1 - periods);
            }
        }
        long least = Arrays.stream(misses).min().orElseThrow();
        BitSet fitting = new BitSet();
        IntStream.range(0, misses.length)
                .filter(scenario -> misses[scenario] == least)
                .forEach(fitting::set);
        return fitting;
    }

    /** The periods that each activity has left to run, given a number from 0 up to 1 for each, and for -1. */
    public int[] draw(Situation situation, IntToDoubleFunction uniform) {
        BitSet possible = situation.scenarios();
        int scenario = possible.nextSetBit(0);
        double rest = uniform.applyAsDouble(-1) * weight(possible) - weights[scenario];
        while (rest >= 0 && scenario < possible.length() - 1) {
            scenario = possible.nextSetBit(scenario + 1);
            rest -= weights[scenario];
        }
        int[] left = new int[joint.length];
        for (int activity = 0; activity < left.length; activity++) {
            int age = Math.max(0, situation.age(activity));
            Distribution own = tasks.get(activity).duration();
            if (!situation.isFinished(activity) && own.max() > 0) {
                double passed = age == 0 ? 0 : 1 - own.chanceAbove(age);
                double periods = joint[activity].length > 0
                        ? joint[activity][scenario]
                        : own.quantile(passed + (1 - passed) * uniform.applyAsDouble(activity));
                left[activity] = Math.max(1, (int) periods - age);
            }
        }
        return left;
    }

    /** Every way in which the period can end, once these activities have started. */
    public List<Outcome> outcomes(Situation situation, BitSet starts) {
        int[] running = IntStream.concat(situation.running(), starts.stream()).toArray();
        Map<BitSet, BitSet> alike = new LinkedHashMap<>();
        situation.scenarios().stream().forEach(scenario -> {
            BitSet finishing = new BitSet();
            for (int activity : running) {
                finishing.set(
                        activity,
                        joint[activity].length > 0
                                && joint[activity][scenario] <= Math.max(0, situation.age(activity)) + 1);
            }
            alike.computeIfAbsent(finishing, added -> new BitSet()).set(scenario);
        });
        List<Outcome> outcomes = new ArrayList<>();
        alike.forEach((finishing, left) ->
                outcomes.add(new Outcome(finishing, left, weight(left) / weight(situation.scenarios()))));
        for (int activity : running) {
            if (joint[activity].length == 0) {
                split(outcomes, activity, Math.max(0, situation.age(activity)));
            }
        }
        return outcomes;
    }

    private void split(List<Outcome> outcomes, int activity, int age) {
        Distribution own = tasks.get(activity).duration();
        double goesOn = age + 1 >= own.max() ? 0 : own.chanceAbove(age + 1) / own.chanceAbove(age);
        for (int i = outcomes.size() - 1; i >= 0 && goesOn < 1; i--) {
            Outcome before = outcomes.get(i);
            BitSet finishing = (BitSet) before.finishing().clone();
            finishing.set(activity);
            outcomes.set(i, new Outcome(finishing, before.scenarios(), before.chance() * (1 - goesOn)));
            if (goesOn > 0) {
                outcomes.add(new Outcome(before.finishing(), before.scenarios(), before.chance() * goesOn));
            }
        }
    }

    private double weight(BitSet some) {
        return some.stream().mapToDouble(scenario -> weights[scenario]).sum();
    }
}
