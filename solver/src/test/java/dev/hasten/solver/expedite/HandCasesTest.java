package dev.hasten.solver.expedite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HandCasesTest {
    private static final double NO_LIMIT = Double.POSITIVE_INFINITY;
    private static final Effort STEADY = new Effort("steady", 10, Distribution.of(1));
    private static final Effort COIN = new Effort("coin", 10, Distribution.of(Map.of(0, 1, 1, 1)));

    private static ExpediteModel model(Costs costs, int due, Activity... activities) {
        return new ExpediteModel(
                "m",
                RandomModels.DAILY,
                costs,
                due < 0 ? OptionalInt.empty() : OptionalInt.of(due),
                List.of(activities));
    }

    private static ExpeditePolicy solve(ExpediteModel model) {
        return model.solve(SolveOptions.defaults());
    }

    private static Activity task(String id, int length, Effort effort, String... after) {
        return Activity.measured(id, List.of(after), length, List.of(effort));
    }

    private static ExpediteModel sideBySide(int count, int length) {
        return model(
                new Costs(1, 0, NO_LIMIT),
                -1,
                IntStream.range(0, count)
                        .mapToObj(i -> task("a" + i, length, COIN))
                        .toArray(Activity[]::new));
    }

    @Test
    void milestonesKeepTheirLinksAndTakeNoTime() {
        ExpediteModel model = model(
                new Costs(7, 0, NO_LIMIT),
                -1,
                task("go", 0, STEADY),
                task("a", 2, STEADY, "go"),
                task("m1", 0, STEADY, "a"),
                task("m2", 0, STEADY, "m1"),
                task("b", 1, STEADY, "m2"),
                task("end", 0, STEADY, "b"));
        assertThat(solve(model).value()).isEqualTo(3 * 10 + 2 * 7);
        assertThat(model.size().states()).isEqualTo(4);
        assertThat(model.criticalPath()).isEqualTo(3);
    }

    @Test
    void aModelOfMilestonesCostsNothing() {
        ExpeditePolicy policy = solve(model(new Costs(7, 50, NO_LIMIT), 0, task("go", 0, STEADY)));
        assertThat(policy.value()).isZero();
        assertThat(policy.compare(2, 1, Progress.NONE).get(0).mean()).isZero();
    }

    @Test
    void progressMayDependOnTheUnitsDone() {
        Effort learning =
                new Effort("learning", 10, new TreeMap<>(Map.of(0, Distribution.of(1), 2, Distribution.of(3))));
        ExpediteModel model = model(new Costs(1, 0, NO_LIMIT), -1, task("a", 8, learning));
        // 0, 1, 2, 5, 8: four periods.
        assertThat(solve(model).value()).isEqualTo(43);
        assertThat(model.criticalPath()).isEqualTo(4);
    }

    @Test
    void anOrderPromisedLaterThanTheModelsDueHasItsOwnFigures() {
        ExpeditePolicy policy = solve(model(new Costs(0, 100, NO_LIMIT), 1, task("a", 1, COIN)));
        for (int left : new int[] {0, 1, 5, 20}) {
            // Two periods are expected, and two late ones if the first `left` tosses all fail.
            assertThat(policy.forecast(new int[1], left).expectedCost())
                    .isCloseTo(20 + 200 * Math.pow(0.5, left), within(1e-9));
            assertThat(policy.forecast(new int[1], left).lateChance()).isCloseTo(Math.pow(0.5, left), within(1e-9));
        }
        assertThat(policy.forecast(new int[1], Integer.MAX_VALUE).expectedCost())
                .isCloseTo(20, within(1e-7));
        assertThat(policy.forecast(new int[1], Integer.MIN_VALUE).expectedCost())
                .isEqualTo(220);
    }

    @Test
    void layersEndEvenIfWorkIsFree() {
        Effort free = new Effort("free", 0, COIN.progress(0));
        assertThat(solve(model(new Costs(0, 100, NO_LIMIT), 3, task("a", 1, free)))
                        .value())
                .isEqualTo(25);
    }

    @Test
    void tiesGoToTheCheaperPlan() {
        Activity work =
                Activity.measured("a", List.of(), 2, List.of(new Effort("fast", 20, Distribution.of(2)), STEADY));
        assertThat(solve(model(new Costs(0, 0, NO_LIMIT), -1, work)).plan(new int[1], 0))
                .containsExactly(1);
    }

    @Test
    void aBudgetForgivesTheRoundingOfSums() {
        ExpediteModel model = model(
                new Costs(0, 0, 0.3),
                -1,
                task("a", 1, new Effort("x", 0.1, Distribution.of(1))),
                task("b", 1, new Effort("x", 0.2, Distribution.of(1))));
        assertThat(solve(model).value()).isCloseTo(0.3, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"5, 5, 5, 5", "7.8, 7.9, 8, 7.9", "2, 3, 10, 4", "0, 0, 6, 1", "1, 400, 400, 333.5"})
    void aThreePointEstimateKeepsItsMeanInWholeUnits(double min, double likely, double max, double mean) {
        Distribution whole = Distribution.pert(min, likely, max).whole();
        assertThat(whole.mean()).isCloseTo(mean, within(1e-9));
        assertThat(whole.isWhole()).isTrue();
        assertThat(whole.value(0)).isGreaterThanOrEqualTo(Math.floor(min));
        assertThat(whole.max()).isLessThanOrEqualTo(Math.ceil(max));
    }

    @Test
    void aLoopIsListed() {
        assertThatThrownBy(() -> model(
                        new Costs(0, 0, NO_LIMIT),
                        -1,
                        task("d", 1, STEADY, "a"),
                        task("a", 1, STEADY, "c"),
                        task("b", 1, STEADY, "a"),
                        task("c", 1, STEADY, "b")))
                .hasMessageContaining("`a` after `c` after `b` after `a`")
                .hasMessageNotContaining("`d`");
    }

    @Test
    void aModelTooLargeIsRefusedWithItsStateCount() {
        assertThatThrownBy(() -> sideBySide(12, 9).solve(SolveOptions.defaults().withMethod(Method.EXACT)))
                .isInstanceOf(ModelException.class)
                .hasMessageContaining("1,000,000,000,000 states");
    }

    @Test
    void aChainOfFiftyThousandSolves() {
        Activity[] chain = new Activity[50_000];
        Arrays.setAll(chain, i -> i == 0 ? task("a0", 1, STEADY) : task("a" + i, 1, STEADY, "a" + (i - 1)));
        assertThat(solve(model(new Costs(0, 0, 10), -1, chain)).value()).isEqualTo(500_000);
    }

    @Test
    void thePolicyIsTheSameOnAnyNumberOfThreads() {
        ExpediteModel model = sideBySide(6, 5);
        assertThat(PolicyFile.id(model.solve(SolveOptions.defaults().withThreads(4))))
                .isEqualTo(PolicyFile.id(model.solve(SolveOptions.defaults().withThreads(1))));
    }

    @Test
    void theBlocksOfALargeCellObeyTheBellmanEquationInEveryLayer() {
        List<Effort> efforts =
                List.of(COIN, new Effort("fast", 25, Distribution.of(Map.of(1, 1, 2, 1, 6, 1, 9, 1))), Effort.PAUSE);
        Activity[] wide = IntStream.range(0, 3)
                .mapToObj(i -> Activity.measured("a" + i, List.of(), 27 + i, efforts))
                .toArray(Activity[]::new);
        ExpeditePolicy policy = solve(model(new Costs(2, 90, 55), 15, wide));
        Random random = new Random(1);
        for (int sample = 0; sample < 5000; sample++) {
            int[] state = {random.nextInt(27), random.nextInt(29), random.nextInt(30)};
            int left = random.nextInt(4) * random.nextInt(9);
            assertThat(policy.choices(state, left, ExpeditePolicy.Allowed.ALL, 1)
                            .get(0)
                            .expectedCost())
                    .isCloseTo(policy.forecast(state, left).expectedCost(), withinPercentage(1e-9));
        }
    }

    @Test
    void progressCanStopASolve() {
        SolveOptions stopping = SolveOptions.defaults().withProgress((stage, done, total) -> {
            throw new CancellationException();
        });
        assertThatThrownBy(() -> sideBySide(6, 5).solve(stopping)).isInstanceOf(CancellationException.class);
    }

    @Test
    void aDamagedOrNewerPolicyFileIsRefusedByName() {
        byte[] file = PolicyFile.encode(solve(sideBySide(2, 3)));
        for (int length = 8; length < file.length; length++) {
            byte[] cut = Arrays.copyOf(file, length);
            assertThatThrownBy(() -> PolicyFile.decode(cut)).hasMessageContaining("damaged or cut short");
        }
        file[11] = 99;
        assertThatThrownBy(() -> PolicyFile.decode(file))
                .hasMessageContaining("format 99")
                .hasMessageContaining("Upgrade");
    }
}
