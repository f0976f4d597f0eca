package dev.hasten.solver.reschedule.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * One answer to a question that the work will soon settle: which scenario holds, or whether an activity is held up.
 *
 * @param scenarios the scenarios that this answer leaves possible
 * @param activity the activity that may be held up, or -1 if the question is about scenarios. In this branch its
 *     duration lies between the quantiles {@code from} and {@code to}.
 * @param known the period in which the answer is seen
 * @param starts each activity's start if all take their median time, under the plan that is followed until then
 */
record Branch(double chance, BitSet scenarios, int activity, double from, double to, int known, List<Integer> starts) {
    private static final int MOST_BRANCHES = 4;
    private static final int MOST_SCENARIOS = 200;

    /** A gap between two possible durations is a hold if it has so many periods, and at least doubles the shorter. */
    private static final int HOLD = 3;

    /** The answers to the question that matters most under a plan; none if there is no such question. */
    static List<Branch> under(SampledFutures futures, SampledFutures.Plan plan) {
        int scenarios = futures.situation.scenarios().cardinality();
        List<Branch> branches = scenarios > 1 && scenarios <= MOST_SCENARIOS ? byScenario(futures, plan) : List.of();
        if (branches.stream().noneMatch(branch -> branch.leavesChoice(futures))) {
            branches = byHold(futures, plan);
        }
        return branches.stream().anyMatch(branch -> branch.leavesChoice(futures)) ? branches : List.of();
    }

    private boolean leavesChoice(SampledFutures futures) {
        return Arrays.stream(futures.waiting).anyMatch(waiting -> !isCommitted(waiting));
    }

    /** Whether an activity starts before the answer is known. */
    boolean isCommitted(int waiting) {
        return starts.get(waiting) < known;
    }

    /** Narrows the random number from which an activity's duration is drawn, so that the duration fits this answer. */
    double luck(int subject, double uniform) {
        return subject >= 0 && subject == activity ? from + (to - from) * uniform : uniform;
    }

    /** Splits the scenarios as their first differences show, for as long as the groups stay few. */
    private static List<Branch> byScenario(SampledFutures futures, SampledFutures.Plan plan) {
        BitSet all = futures.situation.scenarios();
        Map<Integer, TypicalRun> typical = new HashMap<>();
        all.stream().forEach(scenario -> typical.put(scenario, TypicalRun.of(futures, plan, single(scenario))));
        IntFunction<TypicalRun> typicalRun = scenario -> requireNonNull(typical.get(scenario));
        List<Branch> branches = List.of(new Branch(1, all, -1, 0, 1, 0, List.of()));
        int[] periods = all.stream()
                .flatMap(scenario -> Arrays.stream(typicalRun.apply(scenario).ends))
                .distinct()
                .sorted()
                .toArray();
        for (int period : periods) {
            List<Branch> finer = new ArrayList<>();
            for (Branch branch : branches) {
                Map<BitSet, BitSet> alike = new LinkedHashMap<>();
                branch.scenarios.stream()
                        .forEach(scenario -> alike.computeIfAbsent(
                                        typicalRun.apply(scenario).ending(period), seen -> new BitSet())
                                .set(scenario));
                for (BitSet group : alike.values()) {
                    double chance = weight(futures.model, group) / weight(futures.model, all);
                    finer.add(
                            alike.size() == 1
                                    ? branch
                                    : new Branch(
                                            chance,
                                            group,
                                            -1,
                                            0,
                                            1,
                                            period,
                                            typicalRun.apply(group.nextSetBit(0)).starts));
                }
            }
            if (finer.size() > MOST_BRANCHES) {
                break;
            }
            branches = finer;
        }
        return branches.size() > 1 ? branches : List.of();
    }

    private static BitSet single(int scenario) {
        BitSet single = new BitSet();
        single.set(scenario);
        return single;
    }

    private static double weight(RescheduleModel model, BitSet scenarios) {
        return scenarios.stream()
                .mapToDouble(
                        scenario -> model.durations().scenarios().get(scenario).weight())
                .sum();
    }

    /** Splits at the hold that adds most to an activity's spread. */
    private static List<Branch> byHold(SampledFutures futures, SampledFutures.Plan plan) {
        RescheduleModel model = futures.model;
        BitSet scenarios = futures.situation.scenarios();
        List<Integer> starts = TypicalRun.of(futures, plan, scenarios).starts;
        Set<String> joint = model.durations().scenarios().stream()
                .findFirst()
                .map(first -> first.durations().keySet())
                .orElse(Set.of());
        List<Branch> branches = List.of();
        double greatest = 0;
        for (int activity : futures.dispatch.order.clone()) {
            Distribution periods = model.activity(activity).duration();
            int age = Math.max(0, futures.situation.age(activity));
            for (int i = 0;
                    i + 1 < periods.size() && !joint.contains(model.network().id(activity));
                    i++) {
                double jump = periods.value(i + 1) - periods.value(i);
                if (periods.value(i) <= age || jump < Math.max(HOLD, periods.value(i))) {
                    continue;
                }
                double held = periods.chanceAbove(periods.value(i)) / periods.chanceAbove(age);
                int known = starts.get(activity) + (int) periods.value(i) - age;
                List<Branch> split = List.of(
                        new Branch(1 - held, scenarios, activity, 0, 1 - held, known, starts),
                        new Branch(held, scenarios, activity, 1 - held, 1, known, starts));
                if (held * (1 - held) * jump > greatest && split.get(0).leavesChoice(futures)) {
                    greatest = held * (1 - held) * jump;
                    branches = split;
                }
            }
        }
        return branches;
    }

    /** When activities start and end under a plan, if each takes its median time. */
    private static final class TypicalRun {
        final List<Integer> starts;
        final int[] ends;

        private TypicalRun(int[] starts, int[] takes) {
            this.starts = Arrays.stream(starts).boxed().toList();
            ends = IntStream.range(0, takes.length)
                    .map(activity -> starts[activity] + takes[activity])
                    .toArray();
        }

        static TypicalRun of(SampledFutures futures, SampledFutures.Plan plan, BitSet scenarios) {
            int[] takes = futures.model
                    .durations()
                    .draw(SampledFutures.within(futures.model, futures.situation, scenarios), activity -> 0.5);
            futures.dispatch.run(takes, plan.rank, DispatchRun.times(plan.release), 0);
            return new TypicalRun(
                    Arrays.stream(futures.dispatch.start)
                            .map(DispatchRun::period)
                            .toArray(),
                    takes);
        }

        BitSet ending(int period) {
            BitSet ending = new BitSet();
            IntStream.range(0, ends.length)
                    .filter(activity -> ends[activity] == period)
                    .forEach(ending::set);
            return ending;
        }
    }
}
