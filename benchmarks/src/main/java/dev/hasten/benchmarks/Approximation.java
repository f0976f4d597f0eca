package dev.hasten.benchmarks;

import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.GeneratedModels;
import dev.hasten.solver.expedite.Rule;
import dev.hasten.solver.expedite.SimulatedOrder;
import dev.hasten.solver.expedite.Upgrade;
import dev.hasten.solver.expedite.UsualRules;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How good the approximate policy is. */
final class Approximation {
    private static final SolveOptions APPROXIMATE = SolveOptions.defaults().withMethod(Method.APPROXIMATE);
    private static final int[] SIZES = {10, 20, 30};
    private static final int RUNS = 1000;

    /** A gap is a share of the optimum, so it means nothing where that is near zero. */
    private static final double LEAST_OPTIMUM = 1;

    private static final List<String> HEADINGS = List.of(
            "Models", ">Count", ">Mean gap, %", ">Worst, %", ">Certainty-equivalent, %", ">Bound, % of optimum");

    private Approximation() {}

    /** Against the optimum. The approximate solver gets no tables, which would hold most of these models whole. */
    static void gaps(Terminal terminal) {
        Map<String, List<ExpediteModel>> groups = new LinkedHashMap<>();
        groups.put("generated", generated(false, 100));
        groups.put("generated, high variance", generated(true, 200));
        groups.put(
                "generated, with due dates",
                generated(false, 300).stream().map(Approximation::dated).toList());
        groups.put(
                "chains-5, -6, -7 and garment",
                Stream.of("chains-5", "chains-6", "chains-7", "garment")
                        .map(Benchmarks::model)
                        .toList());
        Stream<List<String>> rows = groups.entrySet().stream().map(group -> gaps(group.getKey(), group.getValue()));
        Tables.print(terminal, HEADINGS, rows);
    }

    /**
     * The same on {@link AwkwardModels}: as {@code solve} does it, and with no exact tables, as for a model that is far
     * too large for them. {@code -Dseed} and {@code -Dmodels} choose others.
     */
    static void awkwardGaps(Terminal terminal) {
        long first = Long.getLong("seed", 9009);
        Map<String, DoubleSummaryStatistics[]> gaps = new TreeMap<>();
        for (long seed = first; seed < first + Integer.getInteger("models", 30); seed++) {
            ExpediteModel model = AwkwardModels.of(seed, 1000, 30_000);
            ExpeditePolicy exact = model.solve(SolveOptions.defaults().withMethod(Method.EXACT));
            if (exact.value() < LEAST_OPTIMUM) {
                continue;
            }
            double asSolved = gap(model.solve(APPROXIMATE), exact);
            double withoutTables = gap(model.solve(APPROXIMATE.withMemory(0)), exact);
            terminal.note(
                    model.name() + ": " + Benchmarks.figure(asSolved) + "%, " + Benchmarks.figure(withoutTables) + "%");
            String trait =
                    AwkwardModels.trait(seed).name().toLowerCase(Locale.ROOT).replace('_', ' ');
            for (String group : List.of(trait, "all")) {
                DoubleSummaryStatistics[] own = gaps.computeIfAbsent(group, added ->
                        new DoubleSummaryStatistics[] {new DoubleSummaryStatistics(), new DoubleSummaryStatistics()});
                own[0].accept(asSolved);
                own[1].accept(withoutTables);
            }
        }
        Tables.print(
                terminal,
                List.of("Trait", ">Count", ">Mean gap, %", ">Worst, %", ">With no tables: mean, %", ">Worst, %"),
                gaps.entrySet().stream().map(group -> row(group.getKey(), group.getValue()[0], group.getValue()[1])));
    }

    private static List<String> row(String name, DoubleSummaryStatistics one, DoubleSummaryStatistics other) {
        return Stream.concat(
                        Stream.of(name, String.valueOf(one.getCount())),
                        DoubleStream.of(one.getAverage(), one.getMax(), other.getAverage(), other.getMax())
                                .mapToObj(Benchmarks::figure))
                .toList();
    }

    /** The same on models with upgrades and fines. */
    static void leverGaps(Terminal terminal) {
        Random random = new Random(Long.getLong("seed", 700));
        List<ExpediteModel> models = IntStream.range(0, 24)
                .mapToObj(number -> withLevers(4 + 2 * (number % 4), number % 3, random))
                .toList();
        Tables.print(terminal, HEADINGS, Stream.of(gaps("generated, with upgrades and fines", models)));
    }

    /** A third of the activities are long legs with an upgrade, and the fine is worth one to three such. */
    private static ExpediteModel withLevers(int size, int slack, Random random) {
        ExpediteModel plain =
                GeneratedModels.on(RandomNetworks.withOrderStrength(size, 0.7, random), "levers", false, random);
        List<Activity> activities = new ArrayList<>(plain.activities());
        for (int number = random.nextInt(3); number < size; number += 3) {
            int usual = 4 + random.nextInt(6);
            Upgrade air = new Upgrade(
                    "air", 80 + random.nextInt(160), Distribution.of(Map.of(1, 1, 2, 2)), 3 * random.nextInt(2));
            activities.set(
                    number,
                    Activity.hidden(
                                    activities.get(number).id(),
                                    activities.get(number).after(),
                                    Distribution.of(Map.of(usual, 4, usual + 1, 3, usual + 4, 1)),
                                    List.of(new Effort("sea", 0, Distribution.of(1))))
                            .offering(List.of(air)));
        }
        int due = (int) Math.round(plain.with(activities).criticalPath() * (0.85 + 0.15 * slack));
        return new ExpediteModel(
                "levers",
                plain.timing(),
                new Costs(3, 20 * random.nextInt(3), 120, 200 + random.nextInt(400)),
                OptionalInt.of(due),
                activities);
    }

    private static List<String> gaps(String name, List<ExpediteModel> models) {
        DoubleSummaryStatistics ours = new DoubleSummaryStatistics();
        DoubleSummaryStatistics paper = new DoubleSummaryStatistics();
        DoubleSummaryStatistics bound = new DoubleSummaryStatistics();
        // Tuning needs little memory, so each core takes models of its own. Exact tables are made one at a time.
        List<ExpeditePolicy> policies = models.parallelStream()
                .map(model -> model.solve(APPROXIMATE.withMemory(0).withThreads(1)))
                .toList();
        for (ExpeditePolicy approximate : policies) {
            ExpediteModel model = approximate.model();
            ExpeditePolicy exact = model.solve(SolveOptions.defaults().withMethod(Method.EXACT));
            ours.accept(gap(approximate, exact));
            bound.accept(100 * approximate.estimate().orElseThrow().bound() / exact.value());
            Optional.ofNullable(UsualRules.of(model).get("certainty-equivalent"))
                    .ifPresent(rule -> paper.accept(gap(rule, exact)));
        }
        return Stream.concat(
                        Stream.of(name, String.valueOf(models.size())),
                        DoubleStream.of(ours.getAverage(), ours.getMax(), paper.getAverage(), bound.getAverage())
                                .mapToObj(Benchmarks::figure))
                .toList();
    }

    /**
     * The percentage that a rule costs above the optimum: the sum, over its simulated periods, of what each plan loses.
     */
    static double gap(Rule rule, ExpeditePolicy exact) {
        Map<IntBuffer, Double> losses = new HashMap<>();
        double lost = 0;
        for (int run = 0; run < RUNS; run++) {
            for (SimulatedOrder order = new SimulatedOrder(exact.model(), 1, run); !order.finished(); ) {
                int[] state = order.state();
                int left = order.periodsLeft();
                int[] plan = rule.plan(state, left);
                int[] best = exact.plan(state, left);
                if (!Arrays.equals(plan, best)) {
                    int[] key = Arrays.copyOf(state, state.length + 1);
                    key[state.length] = left;
                    lost += losses.computeIfAbsent(
                            IntBuffer.wrap(key), same -> costOf(plan, exact, order) - costOf(best, exact, order));
                }
                order.work(plan);
            }
        }
        return 100 * lost / RUNS / exact.value();
    }

    private static double costOf(int[] plan, ExpeditePolicy exact, SimulatedOrder order) {
        return exact.choices(order.state(), order.periodsLeft(), (activity, effort) -> effort == plan[activity], 1)
                .get(0)
                .expectedCost();
    }

    /** For each size, the paper's three serial indicators and two order strengths. */
    private static List<ExpediteModel> generated(boolean highVariance, long seed) {
        Random random = new Random(seed);
        List<ExpediteModel> models = new ArrayList<>();
        for (int size : SIZES) {
            Stream<int[][]> serial = Stream.of(0.3, 0.6, 0.9)
                    .map(indicator -> RandomNetworks.withSerialIndicator(size, indicator, random));
            Stream<int[][]> strong =
                    Stream.of(0.6, 0.8).map(strength -> RandomNetworks.withOrderStrength(size, strength, random));
            Stream.concat(serial, strong)
                    .forEach(network -> models.add(GeneratedModels.on(network, "generated", highVariance, random)));
        }
        return models;
    }

    /** Due when the critical path would end at the usual effort, with the costs of the bicycle example. */
    private static ExpediteModel dated(ExpediteModel model) {
        return new ExpediteModel(
                model.name(),
                model.timing(),
                new Costs(5, 200, 120),
                OptionalInt.of((int) Math.round(model.criticalPath())),
                model.activities());
    }

    /** Where no table fits: against the rules and the bound. */
    static void wide(Terminal terminal) {
        List<List<String>> rows = new ArrayList<>();
        for (int size : new int[] {120, 300}) {
            for (int seed = 1; seed <= 2; seed++) {
                Random random = new Random(seed);
                ExpediteModel model =
                        GeneratedModels.on(RandomNetworks.withOrderStrength(size, 0.3, random), "wide", false, random);
                rows.add(wide(model, size + ", seed " + seed));
                rows.add(wide(
                        new ExpediteModel(
                                "wide",
                                model.timing(),
                                new Costs(60, 0, Double.POSITIVE_INFINITY),
                                model.due(),
                                model.activities()),
                        size + ", seed " + seed + ", no budget"));
            }
        }
        Tables.print(
                terminal,
                List.of(
                        "Activities",
                        ">Value",
                        ">Above bound, %",
                        ">Solve, s",
                        ">Slowest decision, s",
                        "Best rule",
                        ">Its extra cost, %",
                        ">Standard error, %"),
                rows.stream());
    }

    private static List<String> wide(ExpediteModel model, String name) {
        long start = System.nanoTime();
        ExpeditePolicy policy = model.solve(SolveOptions.defaults());
        double solving = (System.nanoTime() - start) / 1e9;
        double slowest = 0;
        for (SimulatedOrder order = new SimulatedOrder(model, 1, 0);
                !order.finished();
                order.work(policy.plan(order.state(), 0))) {
            int[] state = order.state();
            slowest = Math.max(slowest, Benchmarks.once(() -> policy.choices(state, 0, ExpeditePolicy.Allowed.ALL, 4)));
        }
        List<Performance> results = policy.compare(RUNS, 1, Progress.NONE);
        double ours = results.get(0).mean();
        Performance rival = results.stream()
                .skip(1)
                .min(Comparator.comparingDouble(Performance::mean))
                .orElseThrow();
        return List.of(
                name,
                Words.number(Math.rint(policy.value())),
                Benchmarks.figure(
                        100 * (policy.value() / policy.estimate().orElseThrow().bound() - 1)),
                Benchmarks.figure(solving),
                Benchmarks.figure(slowest),
                rival.policy(),
                Benchmarks.figure(100 * (rival.mean() / ours - 1)),
                Benchmarks.figure(
                        100 * Math.hypot(rival.standardError(), results.get(0).standardError()) / ours));
    }
}
