package dev.hasten.solver.expedite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.solver.ModelException;
import dev.hasten.solver.Performance;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Vectors;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SolverPropertiesTest {
    private static final int MOST_LEFT = 4;

    private static void assertClose(double actual, double expected, double tolerance) {
        assertThat(actual).isCloseTo(expected, within(tolerance * Math.max(1, expected)));
    }

    @Property(tries = 150, seed = "1")
    void costsPlansAndForecastsEqualAPlainRecursion(@ForAll long seed) {
        ExpediteModel model = RandomModels.model(seed);
        ExpeditePolicy policy = model.solve(SolveOptions.defaults());
        PlainRecursion plain = new PlainRecursion(model.activities(), model.costs());
        Rule usual = UsualRules.of(model).get("usual");
        boolean usualIsAffordable = model.costs()
                .affords(model.activities().stream()
                        .filter(work -> work.length() > 0)
                        .mapToDouble(work -> work.cost(0))
                        .sum());
        assertThat(model.size().states()).isEqualTo(plain.states().size());
        for (List<Integer> state :
                plain.states().stream().filter(state -> !plain.finished(state)).toList()) {
            for (int left = 0; left <= MOST_LEFT; left++) {
                int[] units = PlainRecursion.array(state);
                ExpeditePolicy.Forecast forecast = policy.forecast(units, left);
                double best = plain.cost(state, left, null);
                assertClose(forecast.expectedCost(), best, 1e-8);
                assertClose(plain.cost(state, left, policy), best, 1e-8);
                assertThat(plain.plans(state))
                        .contains(
                                PlainRecursion.list(policy.plan(units, left)),
                                PlainRecursion.list(usual.plan(units, left)));
                assertThat(forecast.saving()).isFinite().isNotNegative();
                if (usualIsAffordable) {
                    assertClose(best + forecast.saving(), plain.cost(state, left, usual), 1e-6);
                }
                if (model.due().isPresent()) {
                    assertClose(forecast.lateChance(), plain.lateChance(state, left, policy), 1e-6);
                }
                if (model.due().isPresent() && usualIsAffordable) {
                    assertClose(forecast.unaidedLateChance(), plain.lateChance(state, left, usual), 1e-6);
                }
            }
        }
    }

    @Property(tries = 100, seed = "2")
    void choicesRankEveryAllowedPlan(@ForAll long seed) {
        ExpediteModel model = RandomModels.model(seed);
        ExpeditePolicy policy = model.solve(SolveOptions.defaults());
        PlainRecursion plain = new PlainRecursion(model.activities(), model.costs());
        int left = Math.floorMod(seed, MOST_LEFT);
        for (List<Integer> state :
                plain.states().stream().filter(state -> !plain.finished(state)).toList()) {
            List<ExpeditePolicy.Choice> choices =
                    policy.choices(PlainRecursion.array(state), left, (activity, effort) -> effort != 1, 10_000);
            assertThat(choices.stream().map(choice -> PlainRecursion.list(choice.plan())))
                    .containsExactlyInAnyOrderElementsOf(plain.plans(state).stream()
                            .filter(plan -> !plan.contains(1))
                            .toList());
            double previous = -1;
            for (ExpeditePolicy.Choice choice : choices) {
                assertClose(
                        choice.expectedCost(), plain.costOfPlan(state, left, PlainRecursion.list(choice.plan())), 1e-8);
                assertThat(choice.expectedCost()).isGreaterThan(previous - 1e-7);
                previous = choice.expectedCost();
            }
        }
    }

    @Property(tries = 1000, seed = "3")
    void aModelIsRefusedExactlyWhenSomeStateHasNoAffordablePlan(@ForAll long seed) {
        Random random = new Random(seed);
        List<Activity> activities = RandomModels.activities(random);
        Costs costs = new Costs(1, 0, 5 * random.nextInt(14));
        Supplier<ExpediteModel> model =
                () -> new ExpediteModel("m", RandomModels.DAILY, costs, OptionalInt.empty(), activities);
        if (new PlainRecursion(activities, costs).everyStateHasAPlan()) {
            assertThat(model.get().solve(SolveOptions.defaults()).value()).isFinite();
        } else {
            assertThatThrownBy(model::get)
                    .isInstanceOf(ModelException.class)
                    .hasMessageContaining("No plan is affordable");
        }
    }

    @Property(tries = 50, seed = "4")
    void aPolicyComesBackFromItsFileUnchanged(@ForAll long seed) {
        ExpediteModel model = RandomModels.model(seed);
        ExpeditePolicy policy = model.solve(SolveOptions.defaults());
        ExpeditePolicy read = (ExpeditePolicy) PolicyFile.decode(PolicyFile.encode(policy));
        assertThat(PolicyFile.id(read)).isEqualTo(PolicyFile.id(policy));
        assertThat(read.value()).isEqualTo(policy.value());
        assertThat(read.compare(20, seed, Progress.NONE)).isEqualTo(policy.compare(20, seed, Progress.NONE));
    }

    @Property(tries = 100, seed = "6")
    void vectorsChangeNoBit(@ForAll long seed) {
        ExpediteModel model = RandomModels.model(seed);
        try {
            assertThat(Stream.of(Vectors.Use.NEVER, Vectors.Use.ALWAYS)
                            .map(use -> {
                                Vectors.use(use);
                                return PolicyFile.id(model.solve(SolveOptions.defaults()));
                            })
                            .distinct())
                    .hasSize(1);
        } finally {
            Vectors.use(Vectors.Use.WHEN_WARM);
        }
    }

    @Property(tries = 30, seed = "5")
    void simulationAgreesWithTheValueAndNoRuleBeatsIt(@ForAll long seed) {
        ExpeditePolicy policy = RandomModels.model(seed).solve(SolveOptions.defaults());
        List<Performance> results = policy.compare(4000, seed, Progress.NONE);
        assertThat(results.get(0).mean())
                .isCloseTo(policy.value(), within(4 * results.get(0).standardError() + 0.05));
        assertThat(results)
                .allSatisfy(rule ->
                        assertThat(rule.mean()).isGreaterThan(policy.value() - 4 * rule.standardError() - 0.05));
    }
}
