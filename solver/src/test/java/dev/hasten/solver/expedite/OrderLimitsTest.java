package dev.hasten.solver.expedite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.internal.approximate.ApproximateSolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Capacities within one order, against the plain recursion and against cases that can be worked by hand. */
class OrderLimitsTest {
    private static final SolveOptions NO_TABLES =
            SolveOptions.defaults().withMethod(Method.APPROXIMATE).withMemory(0);
    private static final Map<String, Integer> CRANE = Map.of("crane", 1);
    private static final Map<String, Integer> LIMITS = Map.of("crane", 1, "hands", 3);
    private static final Effort BY_HAND = new Effort("by-hand", 0, Distribution.of(1));
    private static final Effort LIFT = new Effort("lift", 1, Distribution.of(2)).using(CRANE);

    private static ExpediteModel random(long seed) {
        Random random = new Random(seed);
        List<Activity> activities = new ArrayList<>();
        for (int number = 0; number < 4; number++) {
            List<Effort> efforts = new ArrayList<>(List.of(
                    new Effort("usual", random.nextInt(6), Distribution.of(Map.of(0, 1, 1, 2))),
                    new Effort("lift", random.nextInt(15), Distribution.of(Map.of(1, 1, 3, 2)))
                            .using(Map.of("crane", 1, "hands", random.nextInt(2))),
                    new Effort("gang", random.nextInt(15), Distribution.of(2))
                            .using(Map.of("hands", 1 + random.nextInt(3)))));
            efforts.addAll(random.nextBoolean() ? List.of(Effort.PAUSE) : List.of());
            List<String> after = number == 3 && random.nextBoolean() ? List.of("a0") : List.of();
            activities.add(Activity.measured("a" + number, after, 1 + random.nextInt(2), efforts));
        }
        Costs costs = new Costs(20, 90, seed % 2 == 0 ? 25 : Double.POSITIVE_INFINITY);
        return new ExpediteModel("m", RandomModels.DAILY, costs, OptionalInt.of(2), activities)
                .within(new Capacities(Map.of(), LIMITS));
    }

    private static ExpediteModel sideBySide(int count, Costs costs, UnaryOperator<Activity> change) {
        List<Activity> activities = IntStream.range(0, count)
                .mapToObj(number -> change.apply(Activity.measured("a" + number, List.of(), 6, List.of(BY_HAND, LIFT))))
                .toList();
        return new ExpediteModel("m", RandomModels.DAILY, costs, OptionalInt.empty(), activities)
                .within(new Capacities(Map.of(), CRANE));
    }

    private static List<List<Integer>> openStates(PlainRecursion plain) {
        return plain.states().stream().filter(state -> !plain.finished(state)).toList();
    }

    private static void assertKeepsTo(PlainRecursion plain, ExpeditePolicy policy) {
        for (List<Integer> state : openStates(plain)) {
            List<List<Integer>> possible = plain.plans(state);
            assertThat(possible).contains(PlainRecursion.list(policy.plan(PlainRecursion.array(state), 1)));
            assertThat(policy.choices(PlainRecursion.array(state), 1, ExpeditePolicy.Allowed.ALL, 6))
                    .isNotEmpty()
                    .allMatch(choice -> possible.contains(PlainRecursion.list(choice.plan())));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void exactPoliciesHaveThePlainValueAndEveryRuleKeepsToTheLimits(long seed) {
        ExpediteModel model = random(seed);
        PlainRecursion plain = new PlainRecursion(model.activities(), model.costs(), LIMITS);
        ExpeditePolicy table =
                (ExpeditePolicy) PolicyFile.decode(PolicyFile.encode(model.solve(SolveOptions.defaults())));
        for (ExpeditePolicy policy :
                List.of(table, new Variants(table).atAnyPrices(model).apply(Map.of()))) {
            assertThat(policy.value()).isCloseTo(plain.cost(List.of(0, 0, 0, 0), 2, null), within(1e-8));
            assertKeepsTo(plain, policy);
        }
        Map<String, Rule> rules = UsualRules.of(model);
        assertThat(rules).containsKey("certainty-equivalent");
        for (List<Integer> state : openStates(plain)) {
            assertThat(plain.plans(state))
                    .containsAll(rules.values().stream()
                            .map(rule -> PlainRecursion.list(rule.plan(PlainRecursion.array(state), 1)))
                            .toList());
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void soDoesTheApproximatePolicyWhichComesCloseAndIsAboveItsBound(long seed) {
        ExpediteModel model = random(seed);
        PlainRecursion plain = new PlainRecursion(model.activities(), model.costs(), LIMITS);
        ExpeditePolicy policy = model.solve(NO_TABLES);
        double optimum = plain.cost(List.of(0, 0, 0, 0), 2, null);
        assertKeepsTo(plain, policy);
        assertThat(plain.cost(List.of(0, 0, 0, 0), 2, policy)).isBetween(optimum - 1e-8, 1.05 * optimum);
        assertThat(policy.estimate().orElseThrow().bound()).isLessThanOrEqualTo(optimum);
    }

    @Test
    void twoActivitiesTakeTurnsAtOneCraneAndTheBoundKnowsIt() {
        ExpediteModel model = sideBySide(2, new Costs(100, 0, Double.POSITIVE_INFINITY), same -> same);
        // Twelve units at three a period take four periods, each with a lift. With two cranes it would be 206.
        assertThat(model.solve(SolveOptions.defaults()).value()).isCloseTo(304, within(1e-9));
        ExpeditePolicy approximate = ApproximateSolver.solveRoughly(model);
        assertThat(approximate.value()).isCloseTo(304, within(1e-6));
        assertThat(approximate.estimate().orElseThrow().bound()).isBetween(295.0, 304.0);
    }

    @Test
    void anUpgradeTakesItsUnitsOnlyInThePeriodOfItsPurchase() {
        Upgrade air = new Upgrade("air", 10, Distribution.of(2), 5).using(CRANE);
        ExpediteModel model = sideBySide(
                3,
                new Costs(100, 0, Double.POSITIVE_INFINITY),
                activity -> activity.with(List.of(BY_HAND)).offering(List.of(air)));
        // One purchase in each of three periods, and the last leg ends in the fourth.
        ExpeditePolicy exact = model.solve(SolveOptions.defaults());
        assertThat(exact.value()).isCloseTo(330, within(1e-9));
        assertThat(exact.compare(2, 1, Progress.NONE))
                .filteredOn(result -> result.policy().equals("upgrade-when-late"))
                .extracting(Performance::mean)
                .containsExactly(330.0);
        assertThat(ApproximateSolver.solveRoughly(model)
                        .compare(2, 1, Progress.NONE)
                        .get(0)
                        .mean())
                .isEqualTo(330);
    }

    @Test
    void aBudgetThatCountsOnTheCraneIsRefused() {
        Effort dear = new Effort("by-hand", 10, Distribution.of(1));
        assertThatThrownBy(() -> sideBySide(2, new Costs(1, 0, 5), activity -> activity.with(List.of(dear, LIFT))))
                .hasMessageContainingAll("`a0`", "Raise `costs.budget`", "`limits`");
    }

    @Test
    void anOrderWithNothingLeftButTheCraneTakesTurnsIfItCanPause() {
        ExpediteModel model = sideBySide(2, new Costs(100, 0, Double.POSITIVE_INFINITY), same -> same);
        Function<List<Effort>, ExpediteModel> left = efforts -> model.with(
                model.activities().stream().map(work -> work.with(efforts)).toList());
        assertThatThrownBy(() -> left.apply(List.of(LIFT))).hasMessageContainingAll("`a0`, `a1`", "`crane`");
        ExpeditePolicy policy = left.apply(List.of(LIFT, Effort.PAUSE)).solve(SolveOptions.defaults());
        // Six lifts one after another, which is also the usual plan.
        assertThat(policy.value()).isCloseTo(506, within(1e-9));
        assertThat(policy.forecast(new int[2], 0).saving()).isZero();
    }
}
