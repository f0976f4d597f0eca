package dev.hasten.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hasten.benchmarks.baseline.Baseline;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Method;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.GeneratedModels;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BaselinesTest {
    private static final Path MODELS = Path.of(System.getProperty("project.root"), "benchmarks", "models");

    private static ExpediteModel generated(int seed) {
        Random random = new Random(seed);
        return GeneratedModels.on(RandomNetworks.withOrderStrength(12, 0.5, random), "m", seed % 2 == 0, random);
    }

    @ParameterizedTest
    @EnumSource
    void theSolverAgreesWithEachOfThePapersAlgorithms(Baseline baseline) {
        for (int seed = 0; seed < 6; seed++) {
            ExpediteModel model = generated(seed);
            Baseline.Result plain = baseline.solve(model);
            assertThat(model.solve(SolveOptions.defaults()).value()).isCloseTo(plain.value(), withinPercentage(1e-8));
            assertThat(model.size().states()).isEqualTo(plain.states());
        }
    }

    @Test
    void aCellThatIsCutIntoBlocksAgreesWithTheRecursion() {
        ExpediteModel small = generated(1);
        List<Activity> wide = Stream.of(1, 30, 35, 25)
                .map(length -> Activity.measured(
                        "a" + length, List.of(), length, small.activity(0).efforts()))
                .toList();
        ExpediteModel model = new ExpediteModel("wide", small.timing(), small.costs(), small.due(), wide);
        assertThat(model.solve(SolveOptions.defaults()).value())
                .isCloseTo(Baseline.BACKWARD_RECURSION.solve(model).value(), withinPercentage(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"chains-5, 1199.116397743, 8260692", "garment, 2529.877913401, 18584124"})
    void largeModelsHaveTheirReferenceValuesAndTheApproximatePolicyComesClose(String name, double value, long pairs) {
        ExpediteModel model = (ExpediteModel) Models.read(MODELS.resolve(name + ".yaml"));
        ExpeditePolicy exact = model.solve(SolveOptions.defaults());
        assertThat(exact.value()).isCloseTo(value, withinPercentage(1e-8));
        assertThat(Baseline.pairs(model)).isEqualTo(pairs);
        assertThat(Approximation.gap(model.solve(SolveOptions.defaults().withMethod(Method.APPROXIMATE)), exact))
                .isBetween(0.0, 1.0);
    }
}
