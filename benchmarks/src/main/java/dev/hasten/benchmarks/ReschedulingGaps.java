package dev.hasten.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.BookedActivity;
import dev.hasten.solver.reschedule.JointDurations;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.SchedulingRule;
import dev.hasten.solver.reschedule.Situation;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import dev.hasten.solver.reschedule.internal.TreeSolver;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The expected cost of the two approximate ways to reschedule, above the optimum: the tree solver's table, and the
 * planner that decides by simulation. Each is used alone, with no exact table to help. Costs are sums over every
 * outcome. {@code -Dmodels=N} sets the models of each shape.
 */
final class ReschedulingGaps {
    /** No seed from here on was used in tuning. */
    private static final int FIRST_SEED = 2001;

    /** A model whose optimum takes more steps than these is left out. */
    private static final double REFERENCE_STEPS = 3e9;

    private static final SolveOptions OPTIONS = SolveOptions.defaults().withThreads(1);

    /** One model's gaps, in percent. */
    private record Gaps(double tree, double planner) {}

    private ReschedulingGaps() {}

    /** Projects of four to nine activities: as generated, with mixed move costs, and of each awkward shape. */
    static void measure(Terminal terminal) {
        Map<String, IntFunction<RescheduleModel>> shapes = new LinkedHashMap<>();
        shapes.put("generated", seed -> Rescheduling.generated(4 + seed % 3, seed));
        shapes.put("mixed", seed -> mixed(Rescheduling.generated(4 + seed % 3, seed), seed));
        for (AwkwardSchedules.Shape shape : AwkwardSchedules.Shape.values()) {
            shapes.put(
                    shape.name().toLowerCase(Locale.ROOT),
                    seed -> AwkwardSchedules.model(shape, 5 + seed % 3, seed % 2 * 2, seed));
        }
        List<Gaps> all = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        shapes.forEach((name, models) -> {
            List<Gaps> own = IntStream.range(FIRST_SEED, FIRST_SEED + Integer.getInteger("models", 6))
                    .parallel()
                    .mapToObj(models)
                    .flatMap(model -> gaps(model).stream())
                    .toList();
            all.addAll(own);
            rows.add(row(name, own));
        });
        rows.add(row("all", all));
        Tables.print(
                terminal,
                List.of("Shape", ">Models", ">Tree, mean %", ">Worst", ">Planner, mean %", ">Worst"),
                rows.stream());
    }

    private static List<String> row(String name, List<Gaps> gaps) {
        DoubleSummaryStatistics tree = gaps.stream().mapToDouble(Gaps::tree).summaryStatistics();
        DoubleSummaryStatistics planner =
                gaps.stream().mapToDouble(Gaps::planner).summaryStatistics();
        Stream<String> figures = DoubleStream.of(
                        tree.getAverage(), tree.getMax(), planner.getAverage(), planner.getMax())
                .mapToObj(percent -> String.format(Locale.ROOT, "%.2f", percent));
        return Stream.concat(Stream.of(name, String.valueOf(gaps.size())), figures)
                .toList();
    }

    /** Empty if the optimum is out of reach, or is 0. */
    private static Optional<Gaps> gaps(RescheduleModel model) {
        Situation opening = model.opening();
        Advice best = ExactSolver.solve(model, opening, OPTIONS, REFERENCE_STEPS)
                .table()
                .get(opening);
        if (best == null || best.cost() < 1e-9) {
            return Optional.empty();
        }
        Map<Situation, Advice> table = TreeSolver.solve(model, opening, OPTIONS, TreeSolver.Budget.OPENING);
        SchedulingRule tree = situation -> requireNonNull(table.get(ExactSolver.key(model, situation)));
        SchedulingRule planner =
                model.solve(OPTIONS.withMethod(Method.APPROXIMATE).withMemory(0));
        return Optional.of(new Gaps(
                100 * (cost(model, tree, opening, new HashMap<>()) / best.cost() - 1),
                100 * (cost(model, planner, opening, new HashMap<>()) / best.cost() - 1)));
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

    /** The expected cost of following a rule from a situation. */
    private static double cost(
            RescheduleModel model, SchedulingRule rule, Situation situation, Map<Situation, Double> known) {
        if (situation.isOver() || known.containsKey(situation)) {
            return known.getOrDefault(situation, 0.0);
        }
        Advice advice = rule.advise(situation);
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
                            model,
                            rule,
                            situation
                                    .after(model, advice.starts(), outcome)
                                    .with(activity -> advice.booked().get(activity) - 1),
                            known);
        }
        known.put(situation, cost);
        return cost;
    }
}
