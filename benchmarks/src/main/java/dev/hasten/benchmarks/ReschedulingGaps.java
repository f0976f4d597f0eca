package dev.hasten.benchmarks;

import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.BookedActivity;
import dev.hasten.solver.reschedule.JointDurations;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import dev.hasten.solver.reschedule.Situation;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The expected cost of rescheduling by simulation alone, with no tables, summed over every outcome, against the
 * optimum.
 */
final class ReschedulingGaps {
    private ReschedulingGaps() {}

    static void measure(Terminal terminal) {
        Tables.print(
                terminal,
                List.of("Moves", ">Activities", ">Models", ">Mean gap, %", ">Worst, %"),
                Stream.of(false, true)
                        .flatMap(mixed -> IntStream.rangeClosed(4, 6).mapToObj(activities -> gaps(mixed, activities))));
    }

    private static List<String> gaps(boolean mixed, int activities) {
        DoubleSummaryStatistics gaps = IntStream.rangeClosed(101, 130)
                .parallel()
                .mapToObj(seed -> {
                    RescheduleModel model = Rescheduling.generated(activities, seed);
                    return mixed ? mixed(model, seed) : model;
                })
                .flatMapToDouble(ReschedulingGaps::gap)
                .summaryStatistics();
        return List.of(
                mixed ? "mixed" : "generated",
                String.valueOf(activities),
                String.valueOf(gaps.getCount()),
                Benchmarks.figure(gaps.getAverage()),
                Benchmarks.figure(gaps.getMax()));
    }

    /** In percent. A model whose optimum is 0 has none. */
    private static DoubleStream gap(RescheduleModel model) {
        double optimum = model.solve(
                        SolveOptions.defaults().withMethod(Method.EXACT).withThreads(1))
                .value();
        return optimum < 1e-9
                ? DoubleStream.empty()
                : DoubleStream.of(100
                        * (cost(
                                                model.solve(SolveOptions.defaults()
                                                        .withMethod(Method.APPROXIMATE)
                                                        .withMemory(0)),
                                                model.opening(),
                                                new HashMap<>())
                                        / optimum
                                - 1));
    }

    /** The same network with cheaper lateness, and with moves that may be free, or free at any notice. */
    private static RescheduleModel mixed(RescheduleModel model, int seed) {
        SplittableRandom random = new SplittableRandom(-seed);
        List<Double> factors = List.of(0.0, 0.4, 0.8, 1.0);
        List<BookedActivity> tasks = IntStream.range(0, model.network().size())
                .mapToObj(model::activity)
                .map(task -> new BookedActivity(
                        task.id(),
                        task.name(),
                        task.after(),
                        task.duration(),
                        task.needs(),
                        new BookedActivity.Move(random.nextInt(6), factors.get(random.nextInt(factors.size()))),
                        false))
                .toList();
        RescheduleModel.Terms terms = new RescheduleModel.Terms(
                model.terms().due() + random.nextInt(3),
                1 + random.nextInt(10),
                model.terms().resources());
        return new RescheduleModel(model.name(), model.timing(), terms, tasks, List.of());
    }

    /** The expected cost of following a policy from a situation. */
    static double cost(ReschedulePolicy policy, Situation situation, Map<Situation, Double> known) {
        if (situation.isOver() || known.containsKey(situation)) {
            return known.getOrDefault(situation, 0.0);
        }
        RescheduleModel model = policy.model();
        Advice advice = policy.advise(situation);
        double cost = situation.left() == 0 ? model.terms().late() : 0;
        for (int activity : situation.waiting().toArray()) {
            int from = situation.isBooked()
                    ? situation.booked(activity)
                    : advice.booked().get(activity);
            int to = advice.moved(model, activity, from);
            // The next situation forgets some of a slip into the past, so that is charged here.
            cost += model.moveCost(activity).price(from, to)
                    + (advice.starts().get(activity)
                            ? 0
                            : model.moveCost(activity).slip(to));
        }
        for (JointDurations.Outcome outcome : model.durations().outcomes(situation, advice.starts())) {
            cost += outcome.chance()
                    * cost(
                            policy,
                            situation
                                    .after(model, advice.starts(), outcome)
                                    .with(activity -> advice.booked().get(activity) - 1),
                            known);
        }
        known.put(situation, cost);
        return cost;
    }
}
