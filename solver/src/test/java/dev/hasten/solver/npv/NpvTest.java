package dev.hasten.solver.npv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class NpvTest {
    private static NpvModel random(int size, double strength, long seed) {
        Random random = new Random(seed);
        List<NpvModel.Activity> tasks = new ArrayList<>();
        for (int[] before : RandomNetworks.withOrderStrength(size, strength, random)) {
            boolean atStart = random.nextBoolean();
            tasks.add(new NpvModel.Activity(
                    "a" + tasks.size(),
                    "",
                    Arrays.stream(before).mapToObj(other -> "a" + other).toList(),
                    1 + random.nextInt(9),
                    atStart ? -random.nextInt(40) : 0,
                    atStart ? 0 : -random.nextInt(8),
                    false));
        }
        Collections.shuffle(tasks, random);
        return new NpvModel(
                "m",
                Timing.of(Duration.ofDays(1)),
                new NpvModel.Terms(random.nextInt(80 * size), random.nextInt(4) * 0.005, random.nextBoolean()),
                tasks);
    }

    /** The optimality equation, with every subset of the open activities tried. */
    private static double plain(NpvModel model, BitSet finished, Map<BitSet, Double> known) {
        int[] open = model.network().open(finished).stream().toArray();
        if (open.length == 0 || known.containsKey(finished)) {
            return known.getOrDefault(finished, model.terms().payoff());
        }
        double[] flows = Arrays.stream(open)
                .mapToDouble(activity -> {
                    BitSet more = (BitSet) finished.clone();
                    more.set(activity);
                    return model.rate(activity) * plain(model, more, known) + model.cashRate(activity);
                })
                .toArray();
        double best = model.terms().abandon() ? 0 : Double.NEGATIVE_INFINITY;
        for (int subset = 1; subset < 1 << open.length; subset++) {
            double sum = 0;
            double rate = model.terms().discount();
            for (int i = 0; i < open.length; i++) {
                sum += (subset >> i & 1) * flows[i];
                rate += (subset >> i & 1) * model.rate(open[i]);
            }
            best = Math.max(best, sum / rate);
        }
        known.put(finished, best);
        return best;
    }

    static Stream<Arguments> shapes() {
        return IntStream.range(0, 24)
                .mapToObj(seed -> Arguments.of(
                        new int[] {6, 26, 45, 90}[seed % 4], new double[] {0.2, 0.45, 0.7, 0.88}[seed % 4], seed));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void everyStateHasTheValueOfThePlainRecursion(int size, double strength, long seed) {
        NpvModel model = random(size, strength, seed);
        Map<BitSet, Double> values = new HashMap<>();
        NpvPolicy policy = (NpvPolicy) PolicyFile.decode(PolicyFile.encode(model.solve(SolveOptions.defaults())));
        assertThat(policy.value()).isCloseTo(plain(model, new BitSet(), values), within(1e-7));
        assertThat(model.size().states()).isEqualTo(values.size() + 1);
        values.forEach((finished, value) ->
                assertThat(policy.forecast(finished, new BitSet()).value()).isCloseTo(value, within(1e-3)));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void simulationAgreesAndTheApproximatePolicyLiesBelowTheOptimumAndItsBoundAbove(long seed) {
        NpvModel model = random(14, 0.3, seed * 7919);
        NpvPolicy exact = model.solve(SolveOptions.defaults());
        Performance simulated = exact.compare(4000, seed, Progress.NONE).get(0);
        assertThat(simulated.mean()).isCloseTo(exact.value(), within(4 * simulated.standardError() + 1e-9));

        Policy approximate = PolicyFile.decode(
                PolicyFile.encode(model.solve(SolveOptions.defaults().withMethod(Method.APPROXIMATE))));
        Estimate estimate = approximate.estimate().orElseThrow();
        assertThat(approximate.value()).isLessThanOrEqualTo(exact.value() + 4 * estimate.standardError() + 1e-9);
        assertThat(estimate.bound()).isGreaterThanOrEqualTo(exact.value() - 1e-9);
    }

    @Test
    void aModelWithNoRoomIsRefusedIfExactIsAskedForAndElseBoundedFromAbove() {
        NpvModel model = random(120, 0.1, 3);
        assertThatThrownBy(() -> model.solve(SolveOptions.defaults().withMethod(Method.EXACT)))
                .isInstanceOf(ModelException.class)
                .hasMessageContaining("--method auto");
        NpvPolicy policy = model.solve(SolveOptions.defaults());
        assertThat(policy.estimate().orElseThrow().bound()).isGreaterThanOrEqualTo(policy.value());
    }
}
