package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.risk.RiskModel;
import dev.hasten.solver.risk.RiskPolicy;
import dev.hasten.solver.risk.WorstCase;
import dev.hasten.solver.risk.internal.ShapeMaster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The worst case of small random networks, against linear programs over every joint outcome. */
class WorstCaseTest {
    private static final int SIZE = 6;

    /** A link; a chance of 1 makes it firm. */
    private record Link(int from, int to, double chance) {}

    /** Each activity is short, or else long with its chance. With a branch, exactly one of activities 1 and 2 runs. */
    private record Sample(
            double[] shorter,
            double[] longer,
            double[] chances,
            List<Link> firm,
            List<Link> doubtful,
            boolean branch,
            int due) {
        static Sample of(int seed, int doubts, boolean branch, double spread) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            List<Link> pairs = new ArrayList<>();
            for (int to = 1; to < SIZE; to++) {
                for (int from = 0; from < to; from++) {
                    pairs.add(new Link(from, to, random.nextInt(1, 10) / 10.0));
                }
            }
            pairs.removeIf(link -> branch && (link.from() == 1 || link.from() == 2 || link.to() <= 3));
            Collections.shuffle(pairs, random);
            double[] shorter =
                    random.ints(SIZE, 1, 9).mapToDouble(halves -> halves / 2.0).toArray();
            return new Sample(
                    shorter,
                    Arrays.stream(shorter)
                            .map(least -> least + spread * random.nextInt(1, 7))
                            .toArray(),
                    random.ints(SIZE, 1, 10)
                            .mapToDouble(tenths -> tenths / 10.0)
                            .toArray(),
                    pairs.subList(doubts, Math.min(pairs.size(), doubts + 4)),
                    pairs.subList(0, doubts),
                    branch,
                    random.nextInt(4, 16));
        }

        RiskModel model() {
            StringBuilder text = new StringBuilder("name: m\nkind: risk\nperiod: 1d\ndue: " + due + "\nactivities:\n");
            IntStream.range(0, SIZE)
                    .forEach(at -> text.append("  - {id: a%s, duration: %s, after: [%s], maybeAfter: {%s}}\n"
                            .formatted(
                                    at,
                                    shorter[at] == longer[at]
                                            ? shorter[at]
                                            : "{%s: %s, %s: %s}"
                                                    .formatted(shorter[at], 1 - chances[at], longer[at], chances[at]),
                                    firm.stream()
                                            .filter(link -> link.to() == at)
                                            .map(link -> "a" + link.from())
                                            .collect(Collectors.joining(", ")),
                                    doubtful.stream()
                                            .filter(link -> link.to() == at)
                                            .map(link -> "a" + link.from() + ": " + link.chance())
                                            .collect(Collectors.joining(", ")))));
            text.append(
                    branch
                            ? "branches: [{after: a0, join: a3, plans: [{chance:"
                                    + " 0.3, activities: a1}, {chance: 0.7, activities: a2}]}]"
                            : "");
            return (RiskModel) Models.parse(text.toString(), "m.yaml");
        }

        double tardiness(int shape, int slow) {
            List<Link> links = new ArrayList<>(firm);
            IntStream.range(0, doubtful.size())
                    .filter(doubt -> (shape >> doubt & 1) == 1)
                    .forEach(doubt -> links.add(doubtful.get(doubt)));
            int taken = 2 - (shape >> doubtful.size());
            links.addAll(branch ? List.of(new Link(0, taken, 1), new Link(taken, 3, 1)) : List.of());
            double[] ends = new double[SIZE];
            IntStream.range(0, SIZE)
                    .filter(at -> !branch || at != 3 - taken)
                    .forEach(at -> ends[at] = ((slow >> at & 1) == 1 ? longer : shorter)[at]
                            + links.stream()
                                    .filter(link -> link.to() == at)
                                    .mapToDouble(link -> ends[link.from()])
                                    .max()
                                    .orElse(0));
            return Math.max(0, Arrays.stream(ends).max().orElseThrow() - due);
        }

        double enumerated() {
            return worst(
                    DoubleStream.concat(
                                    doubtful.stream().mapToDouble(Link::chance),
                                    branch ? DoubleStream.of(0.3) : DoubleStream.empty())
                            .toArray(),
                    shape -> worst(chances, slow -> tardiness(shape, slow)));
        }
    }

    /** The greatest mean of a function of some bits, over all joint distributions in which each bit has its chance. */
    private static double worst(double[] chances, IntToDoubleFunction value) {
        Loader.loadNativeLibraries();
        MPSolver solver = MPSolver.createSolver("GLOP");
        MPConstraint whole = solver.makeConstraint(1, 1);
        List<MPConstraint> bits = Arrays.stream(chances)
                .mapToObj(chance -> solver.makeConstraint(chance, chance))
                .toList();
        for (int outcome = 0; outcome < 1 << chances.length; outcome++) {
            MPVariable share = solver.makeNumVar(0, 1, "");
            whole.setCoefficient(share, 1);
            solver.objective().setCoefficient(share, value.applyAsDouble(outcome));
            for (int bit = 0; bit < chances.length; bit++) {
                bits.get(bit).setCoefficient(share, outcome >> bit & 1);
            }
        }
        solver.objective().setMaximization();
        assertThat(solver.solve()).isEqualTo(MPSolver.ResultStatus.OPTIMAL);
        double most = solver.objective().value();
        solver.delete();
        return most;
    }

    /** With 11 doubtful links the shapes are too many to be listed, so columns are generated. */
    @ParameterizedTest
    @CsvSource({"0, false, 20", "4, false, 20", "3, true, 20", "11, false, 3"})
    void itEqualsEnumerationLiesWithinTheQuickBoundsAndAboveIndependence(int doubts, boolean branch, int samples) {
        for (int seed = 0; seed < samples; seed++) {
            Sample sample = Sample.of(seed, doubts, branch, 1);
            double expected = sample.enumerated();
            RiskPolicy policy = sample.model().solve(SolveOptions.defaults());
            WorstCase hurried = sample.model()
                    .solve(SolveOptions.defaults().withSecondsLeft(() -> 0))
                    .worst();
            Performance independent = policy.compare(2000, seed, Progress.NONE).get(0);

            assertThat(policy.value()).as("seed %s", seed).isCloseTo(expected, within(1e-6));
            assertThat(policy.method()).isEqualTo(Method.EXACT);
            assertThat(expected).isBetween(hurried.lower() - 1e-6, hurried.upper() + 1e-6);
            assertThat(ShapeMaster.above(sample.model().prospect()).upper()).isGreaterThan(expected - 1e-6);
            assertThat(independent.mean()).isLessThan(policy.value() + 4 * independent.standardError() + 1e-9);
        }
    }

    @Test
    void withNothingUncertainItIsTheCriticalPathsTardiness() {
        for (int seed = 0; seed < 30; seed++) {
            Sample sample = Sample.of(seed, 0, false, 0);
            assertThat(sample.model().solve(SolveOptions.defaults()).value())
                    .isCloseTo(sample.tardiness(0, 0), within(1e-9));
        }
    }
}
