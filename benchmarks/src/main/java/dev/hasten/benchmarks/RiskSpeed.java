package dev.hasten.benchmarks;

import dev.hasten.benchmarks.baseline.ColumnGeneration;
import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.Recipe;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.risk.Independence;
import dev.hasten.solver.risk.RiskModel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The worst-case solver, on generated networks of order strength 0.4. */
final class RiskSpeed {
    private static final List<String> SIZE = List.of(">Activities", ">Doubtful links", ">Branches", ">Seed");

    private RiskSpeed() {}

    /** A model of a size, which is given as in the columns of {@link #SIZE}. */
    private static RiskModel generated(List<Integer> size) {
        Random random = new Random(new SplittableRandom(size.get(3)).nextLong());
        Recipe recipe = new Recipe(
                "generated",
                () -> RandomNetworks.withOrderStrength(size.get(0), 0.4, random),
                false,
                random,
                Recipe.Shop.USUAL,
                new Recipe.Doubts(size.get(1), size.get(2)));
        return (RiskModel) Models.parse(Models.generate(RiskModel.KIND, recipe), "generated.yaml");
    }

    private static void print(
            Terminal terminal,
            List<String> columns,
            Stream<List<Integer>> sizes,
            Function<RiskModel, DoubleStream> measure) {
        Tables.print(
                terminal,
                Stream.concat(SIZE.stream(), columns.stream()).toList(),
                sizes.map(size -> Stream.concat(
                                size.stream().map(String::valueOf),
                                measure.apply(generated(size)).mapToObj(Benchmarks::figure))
                        .toList()));
    }

    static void againstBaseline(Terminal terminal) {
        print(
                terminal,
                List.of(">Plain, s", ">Hasten, s", ">Ratio"),
                Stream.of(List.of(142, 0, 4, 1), List.of(124, 20, 0, 1), List.of(124, 35, 0, 1)),
                model -> {
                    double[] values = new double[2];
                    double plain = Benchmarks.seconds(() -> values[0] = ColumnGeneration.solve(model.prospect()));
                    double ours = Benchmarks.seconds(() ->
                            values[1] = model.solve(SolveOptions.defaults()).value());
                    if (Math.abs(values[0] - values[1]) > 1e-6 * values[0]) {
                        throw new IllegalStateException("The values differ: " + Arrays.toString(values));
                    }
                    return DoubleStream.of(plain, ours, plain / ours);
                });
    }

    /** Times one solve at each of the two sizes in Chen's thesis, and the slowest live look, which is the first. */
    static void large(Terminal terminal) {
        print(
                terminal,
                List.of(">Solved, s", ">Live, s"),
                Stream.of(1, 2, 3).flatMap(seed -> Stream.of(List.of(142, 0, 4, seed), List.of(124, 74, 0, seed))),
                model -> DoubleStream.of(
                        Benchmarks.once(() -> {
                            if (!model.solve(SolveOptions.defaults()).worst().isExact()) {
                                throw new IllegalStateException("The bounds did not meet.");
                            }
                        }),
                        Benchmarks.once(() -> {
                            model.prospect().quickly();
                            Independence.of(model.prospect(), 300);
                        })));
    }
}
