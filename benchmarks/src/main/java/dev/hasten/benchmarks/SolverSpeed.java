package dev.hasten.benchmarks;

import dev.hasten.benchmarks.baseline.Baseline;
import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.solver.Method;
import dev.hasten.solver.Progress;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Vectors;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.GeneratedModels;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How fast the exact solver is. Every time includes listing the states. */
final class SolverSpeed {
    private static final double LARGE = 2e6;

    private SolverSpeed() {}

    private static double ours(ExpediteModel model, int threads, Vectors.Use vectors) {
        Vectors.use(vectors);
        Runnable solve = () ->
                model.solve(SolveOptions.defaults().withMethod(Method.EXACT).withThreads(threads));
        // A large model is timed after smaller ones, which have warmed up the same code.
        double seconds = model.size().states() > LARGE ? Benchmarks.once(solve) : Benchmarks.seconds(solve);
        Vectors.use(Vectors.Use.WHEN_WARM);
        return seconds;
    }

    static void againstBaselines(Terminal terminal) {
        List<List<String>> rows = new ArrayList<>();
        for (String name : List.of("chains-5", "garment")) {
            ExpediteModel model = Benchmarks.model(name);
            double value = model.solve(SolveOptions.defaults()).value();
            Map<String, Double> seconds = new LinkedHashMap<>();
            // Value iteration takes minutes on the larger model.
            for (Baseline baseline :
                    name.equals("garment") ? List.of(Baseline.BACKWARD_RECURSION) : List.of(Baseline.values())) {
                seconds.put(baseline.name().toLowerCase(Locale.ROOT).replace('_', ' '), Benchmarks.seconds(() -> {
                    if (Math.abs(baseline.solve(model).value() / value - 1) > 1e-9) {
                        throw new IllegalStateException(baseline + " disagrees on " + name);
                    }
                }));
            }
            seconds.put("Hasten, 1 thread, plain loops", ours(model, 1, Vectors.Use.NEVER));
            seconds.put("Hasten, 1 thread", ours(model, 1, Vectors.Use.ALWAYS));
            seconds.put(
                    "Hasten, all threads", ours(model, SolveOptions.defaults().threads(), Vectors.Use.ALWAYS));
            double paper = seconds.values().iterator().next();
            seconds.forEach((method, time) ->
                    rows.add(List.of(name, method, Benchmarks.figure(time), Benchmarks.figure(paper / time))));
        }
        Tables.print(terminal, List.of("Model", "Method", ">Seconds", ">Speed against the recursion"), rows.stream());
    }

    static void scaling(Terminal terminal) {
        List<List<String>> rows = new ArrayList<>();
        for (String name : List.of("chains-5", "chains-6", "chains-7")) {
            ExpediteModel model = Benchmarks.model(name);
            long pairs = Baseline.pairs(model);
            double plain = ours(model, 1, Vectors.Use.NEVER);
            double one = ours(model, 1, Vectors.Use.ALWAYS);
            double two = ours(model, 2, Vectors.Use.ALWAYS);
            ExpeditePolicy policy = model.solve(SolveOptions.defaults());
            double forecasts = Benchmarks.once(() -> policy.prepare(Progress.NONE));
            rows.add(Stream.concat(
                            Stream.of(
                                    name,
                                    Words.number(model.size().states()),
                                    Words.number((double) pairs),
                                    String.format(Locale.ROOT, "%.9f", policy.value())),
                            DoubleStream.of(one, two, one / two, plain / one, 1e9 * one / pairs, forecasts)
                                    .mapToObj(Benchmarks::figure))
                    .toList());
        }
        Tables.print(
                terminal,
                List.of(
                        "Model",
                        ">States",
                        ">Pairs",
                        ">Value",
                        ">1 thread, s",
                        ">2 threads, s",
                        ">Gain from 2",
                        ">Gain from vectors",
                        ">ns a pair",
                        ">Forecasts, s"),
                rows.stream());
        terminal.line("The heap is limited to "
                + Size.describeBytes((double) Runtime.getRuntime().maxMemory()) + ".");
    }

    /**
     * Each network is timed once. Run alone, the first is timed before any code is compiled, as a user would meet it.
     */
    static void listing(Terminal terminal) {
        Stream<List<String>> rows = IntStream.rangeClosed(1, 5).mapToObj(seed -> {
            Random random = new Random(seed);
            ExpediteModel model =
                    GeneratedModels.on(RandomNetworks.withSerialIndicator(300, 0.9, random), "serial", false, random);
            double solving =
                    Benchmarks.once(() -> model.solve(SolveOptions.defaults().withMethod(Method.EXACT)));
            return List.of(
                    String.valueOf(seed),
                    Words.number(model.size().finishedSets()),
                    Words.number(model.size().states()),
                    Benchmarks.figure(solving));
        });
        Tables.print(terminal, List.of(">Seed", ">Finished sets", ">States", ">Seconds to list and solve"), rows);
    }
}
