package dev.hasten.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.planner.PlannerFiles;
import dev.hasten.ingest.planner.Project;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.BookedActivity;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import dev.hasten.solver.reschedule.SchedulingRule;
import dev.hasten.solver.reschedule.SchedulingRules;
import dev.hasten.solver.reschedule.SimulatedSchedule;
import dev.hasten.solver.reschedule.Situation;
import dev.hasten.solver.reschedule.internal.TreeSolver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The {@code reschedule} kind: how far the exact solver reaches, and how good the policy by simulation is. */
final class Rescheduling {
    private static final int RUNS = 10;

    private Rescheduling() {}

    /** The benchmark measures the policy itself, so the solver's time is up once it begins to. */
    private static ReschedulePolicy unvalued(RescheduleModel model) {
        AtomicBoolean planned = new AtomicBoolean();
        return model.solve(SolveOptions.defaults()
                .withMethod(Method.APPROXIMATE)
                .withProgress((stage, done, total) -> planned.compareAndSet(false, stage.equals("Simulating")))
                .withSecondsLeft(() -> planned.get() ? 0 : Double.POSITIVE_INFINITY));
    }

    /**
     * The policy against the rules on the PSPLIB sets in the folder that {@code PSPLIB} names. Each network has draws
     * of its own, the same for all rules. The intervals are over networks.
     */
    static void psplib(Terminal terminal) {
        Path folder =
                Path.of(requireNonNull(System.getenv("PSPLIB"), "Set PSPLIB to a folder that holds j30 and j120."));
        Tables.print(
                terminal,
                List.of(
                        "Set",
                        ">Notice factor",
                        "Against",
                        ">Its cost",
                        ">Hasten",
                        ">Saved, with 95% interval",
                        ">Networks won"),
                Stream.of("j30", "j120")
                        .flatMap(set -> Stream.of(0.8, 1.0).flatMap(factor -> compare(folder.resolve(set), factor))));
    }

    private static Stream<List<String>> compare(Path set, double noticeFactor) {
        List<List<Performance>> results = files(set).parallelStream()
                .map(file -> {
                    RescheduleModel model = psplib(file, noticeFactor);
                    ReschedulePolicy policy = unvalued(model);
                    return policy.compare(RUNS, file.getFileName().toString().hashCode(), Progress.NONE);
                })
                .toList();
        return IntStream.range(1, results.get(0).size()).mapToObj(rule -> {
            Mean ours = new Mean();
            Mean saved = new Mean();
            results.forEach(all -> {
                ours.add(all.get(0).mean());
                saved.add(all.get(rule).mean() - all.get(0).mean());
            });
            long won = results.stream()
                    .filter(all -> all.get(rule).mean() > all.get(0).mean())
                    .count();
            return List.of(
                    set.getFileName().toString(),
                    String.valueOf(noticeFactor),
                    results.get(0).get(rule).policy(),
                    Benchmarks.figure(ours.value() + saved.value()),
                    Benchmarks.figure(ours.value()),
                    Benchmarks.figure(saved.value()) + " ± "
                            + Benchmarks.figure(student(saved.count() - 1) * saved.standardError()),
                    won + " of " + saved.count());
        });
    }

    /** The 97.5% point of Student's distribution, by the first terms of Fisher's series. */
    private static double student(double degrees) {
        return 1.96 + 2.372 / degrees + 2.823 / (degrees * degrees);
    }

    private static List<Path> files(Path set) {
        try (Stream<Path> files = Files.list(set)) {
            return files.filter(file -> file.toString().endsWith(".sm"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The seconds that solving and deciding take at 120 activities, on generated projects. */
    static void speed(Terminal terminal) {
        Tables.print(
                terminal,
                List.of(
                        ">Seed",
                        ">Solve, s",
                        ">Baseline for another due date, s",
                        ">Mean review, s",
                        ">Slowest review, s"),
                IntStream.rangeClosed(1, 3).mapToObj(seed -> {
                    RescheduleModel model = generated(120, seed);
                    List<ReschedulePolicy> solved = new ArrayList<>();
                    double solving = Benchmarks.once(() -> solved.add(model.solve(SolveOptions.defaults())));
                    Situation opening = model.opening();
                    Situation later = Situation.of(
                            model,
                            opening.left() + 5,
                            IntStream.range(0, 120).map(opening::age).toArray(),
                            opening.scenarios());
                    double booking = Benchmarks.once(() -> solved.get(0).advise(later));
                    DoubleSummaryStatistics reviews = new DoubleSummaryStatistics();
                    new SimulatedSchedule(model, seed, 0).follow(situation -> {
                        List<Advice> advice = new ArrayList<>();
                        reviews.accept(
                                Benchmarks.once(() -> advice.add(solved.get(0).advise(situation))));
                        return advice.get(0);
                    });
                    return DoubleStream.of(seed, solving, booking, reviews.getAverage(), reviews.getMax())
                            .mapToObj(Benchmarks::figure)
                            .toList();
                }));
    }

    static RescheduleModel generated(int activities, int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Recipe recipe = new Recipe(
                "generated",
                () -> RandomNetworks.withOrderStrength(activities, 0.5, random),
                seed % 2 == 0,
                random,
                new Recipe.Shop(1, 2, 1, 0));
        return (RescheduleModel) Models.parse(Models.generate(RescheduleModel.KIND, recipe), "generated.yaml");
    }

    /** Exact solutions of five generated models of each size. */
    static void reach(Terminal terminal) {
        Tables.print(
                terminal,
                List.of(">Activities", ">Solved", ">Most states", ">Most seconds"),
                IntStream.rangeClosed(5, 9).mapToObj(activities -> {
                    DoubleSummaryStatistics states = new DoubleSummaryStatistics();
                    DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();
                    for (int seed = 1; seed <= 5; seed++) {
                        RescheduleModel model = generated(activities, seed);
                        try {
                            seconds.accept(Benchmarks.once(() -> states.accept(
                                    model.solve(SolveOptions.defaults().withMethod(Method.EXACT))
                                            .size()
                                            .states())));
                        } catch (ModelException e) {
                            terminal.note(String.valueOf(e.getMessage()));
                        }
                    }
                    return List.of(
                            String.valueOf(activities),
                            states.getCount() + " of 5",
                            Benchmarks.figure(Math.max(0, states.getMax())),
                            Benchmarks.figure(Math.max(0, seconds.getMax())));
                }));
    }

    /** How many of five generated models of each size get the tree solver's table, which has a computed value. */
    static void treeReach(Terminal terminal) {
        Tables.print(
                terminal,
                List.of(">Activities", ">Solved", ">Most seconds"),
                IntStream.of(10, 15, 20, 25).mapToObj(activities -> {
                    DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();
                    for (int seed = 101; seed <= 105; seed++) {
                        RescheduleModel model = generated(activities, seed);
                        AtomicBoolean solved = new AtomicBoolean();
                        double taken = Benchmarks.once(() -> solved.set(!TreeSolver.solve(
                                        model, model.opening(), SolveOptions.defaults(), TreeSolver.Budget.OPENING)
                                .isEmpty()));
                        if (solved.get()) {
                            seconds.accept(taken);
                        }
                    }
                    return List.of(
                            String.valueOf(activities),
                            seconds.getCount() + " of 5",
                            Benchmarks.figure(Math.max(0, seconds.getMax())));
                }));
    }

    /**
     * A PSPLIB network with the settings of Van de Vonder, Demeulemeester and Herroelen, "Proactive Heuristic
     * Procedures for Robust Project Scheduling": durations from half to 2.25 times the file's, move costs from 1 to 10
     * that are mostly low, and 38 for a late period. It is due 5% after the mean end under the rule that starts early.
     */
    static RescheduleModel psplib(Path file, double noticeFactor) {
        Project project =
                PlannerFiles.read(file, new PlannerFiles.Options(ReadOptions.DEFAULTS, null, 8, Instant.EPOCH));
        Random random = new Random(file.getFileName().toString().hashCode());
        List<BookedActivity> tasks = project.steps().stream()
                .map(step -> new BookedActivity(
                        step.id(),
                        step.name(),
                        step.after(),
                        step.days() == 0
                                ? Distribution.of(0)
                                : Distribution.pert(0.5 * step.days(), 0.8125 * step.days(), 2.25 * step.days())
                                        .map(days -> Math.max(1, days))
                                        .whole(),
                        step.needs(),
                        step.days() == 0
                                ? BookedActivity.Move.FREE
                                : new BookedActivity.Move(
                                        Math.ceil(10 * (1 - Math.sqrt(random.nextDouble()))), noticeFactor),
                        false))
                .toList();
        IntFunction<RescheduleModel> dueIn = due -> new RescheduleModel(
                project.name(),
                project.timing(),
                new RescheduleModel.Terms(due, 38, project.resources()),
                tasks,
                List.of());
        RescheduleModel loose = dueIn.apply(0);
        SchedulingRule early = SchedulingRules.all(loose).get("early-start");
        double length = IntStream.range(0, 100)
                .map(run -> new SimulatedSchedule(loose, 0, run)
                        .follow(requireNonNull(early))
                        .now())
                .average()
                .orElseThrow();
        return dueIn.apply((int) Math.round(1.05 * length));
    }
}
