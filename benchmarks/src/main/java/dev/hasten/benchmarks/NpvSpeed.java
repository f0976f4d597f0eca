package dev.hasten.benchmarks;

import dev.hasten.benchmarks.baseline.HermansLeus;
import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.Recipe;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.npv.NpvModel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The solvers for net present value, on generated networks of order strength 0.4. */
final class NpvSpeed {
    private NpvSpeed() {}

    static NpvModel generated(int activities, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        return (NpvModel) Models.parse(
                Models.generate(
                        NpvModel.KIND,
                        new Recipe(
                                "generated",
                                () -> RandomNetworks.withOrderStrength(activities, 0.4, random),
                                false,
                                random,
                                Recipe.Shop.USUAL)),
                "generated.yaml");
    }

    /** The approximate policy's loss against the exact one, and the bound, as shares of the optimum. */
    static void gaps(Terminal terminal) {
        NpvGaps.generated(terminal);
    }

    static void againstBaseline(Terminal terminal) {
        Tables.print(
                terminal,
                List.of(
                        ">Activities",
                        ">Seed",
                        ">States",
                        ">Hash map, s",
                        ">Hasten, s",
                        ">Ratio",
                        ">Ratio on one thread"),
                Stream.of(List.of(50, 1), List.of(60, 1), List.of(60, 2)).map(size -> {
                    NpvModel model = generated(size.get(0), size.get(1));
                    double[] values = new double[2];
                    double plain = Benchmarks.seconds(() -> values[0] = HermansLeus.solve(model));
                    double ours = Benchmarks.seconds(() ->
                            values[1] = model.solve(SolveOptions.defaults()).value());
                    double alone = Benchmarks.seconds(
                            () -> model.solve(SolveOptions.defaults().withThreads(1)));
                    if (Math.abs(values[0] - values[1]) > 1e-9 * values[0]) {
                        throw new IllegalStateException("The values differ: " + Arrays.toString(values));
                    }
                    return DoubleStream.of(
                                    size.get(0),
                                    size.get(1),
                                    model.size().states(),
                                    plain,
                                    ours,
                                    plain / ours,
                                    plain / alone)
                            .mapToObj(Benchmarks::figure)
                            .toList();
                }));
    }
}
