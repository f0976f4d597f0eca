package dev.hasten.solver.expedite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.SolveOptions;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ApproximatePolicyTest {
    private static final SolveOptions APPROXIMATE = SolveOptions.defaults().withMethod(Method.APPROXIMATE);

    @net.jqwik.api.Tag("slow")
    @Property(tries = 40, seed = "1")
    void theOptimumLiesBetweenItsBoundAndItsValueAndItsValueIsItsTrueCost(@ForAll long seed) {
        ExpediteModel model = RandomModels.model(seed);
        ExpeditePolicy policy = model.solve(APPROXIMATE);
        Estimate estimate = policy.estimate().orElseThrow();
        PlainRecursion plain = new PlainRecursion(model.activities(), model.costs());
        List<Integer> start = PlainRecursion.list(new int[model.activities().size()]);
        double optimum = model.solve(SolveOptions.defaults()).value();
        double cost = plain.finished(start) ? 0 : plain.cost(start, model.due().orElse(0), policy);
        assertThat(estimate.bound()).isLessThanOrEqualTo(optimum + 1e-9);
        assertThat(cost).isBetween(optimum - 1e-6, 1.1 * optimum + 1e-6);
        assertThat(policy.value()).isCloseTo(cost, within(4 * estimate.standardError() + 0.02));
        for (List<Integer> state :
                plain.states().stream().filter(state -> !plain.finished(state)).toList()) {
            assertThat(plain.plans(state)).contains(PlainRecursion.list(policy.plan(PlainRecursion.array(state), 2)));
        }
    }

    @Test
    void itIsTheSameOnAnyNumberOfThreadsAndComesBackFromItsFile() {
        Random random = new Random(1);
        ExpediteModel model = GeneratedModels.on(RandomNetworks.withOrderStrength(6, 0.3, random), "m", true, random);
        ExpeditePolicy policy = model.solve(APPROXIMATE.withThreads(3));
        ExpeditePolicy read = (ExpeditePolicy) PolicyFile.decode(PolicyFile.encode(policy));
        assertThat(PolicyFile.id(read)).isEqualTo(PolicyFile.id(model.solve(APPROXIMATE.withThreads(1))));
        assertThat(read.forecast(new int[6], 0)).isEqualTo(policy.forecast(new int[6], 0));
        List<ExpeditePolicy.Choice> choices = read.choices(new int[6], 0, (activity, effort) -> effort != 0, 4);
        assertThat(choices)
                .isNotEmpty()
                .isSortedAccordingTo(Comparator.comparingDouble(ExpeditePolicy.Choice::expectedCost))
                .allSatisfy(choice -> assertThat(choice.plan()).doesNotContain(0));
        assertThat(read.choices(new int[6], 0, (activity, effort) -> effort == 2, 4))
                .isEmpty();
    }

    @Test
    void theCertaintyEquivalentControllerPlansAsIfNothingCouldGoWrong() {
        List<Effort> efforts = List.of(
                new Effort("regular", 10, Distribution.of(Map.of(0, 1, 2, 1))),
                new Effort("expedite", 40, Distribution.of(Map.of(2, 1, 3, 1))));
        Activity leg = Activity.hidden(
                "leg",
                List.of("a"),
                Distribution.of(Map.of(1, 3, 5, 1)),
                List.of(new Effort("standard", 0, Distribution.of(1)), new Effort("rush", 30, Distribution.of(2))));
        ExpediteModel model = new ExpediteModel(
                "m",
                RandomModels.DAILY,
                new Costs(0, 100, 99),
                OptionalInt.of(4),
                List.of(Activity.measured("a", List.of(), 2, efforts), leg));
        Rule rule = UsualRules.of(model).get("certainty-equivalent");
        // Two periods of regular work and a leg of two fit exactly; with two periods, both must be sped up.
        assertThat(rule.plan(new int[] {0, 0}, 4)).containsExactly(0, -1);
        assertThat(rule.plan(new int[] {0, 0}, 2)).containsExactly(1, -1);
        // A leg that has outlasted one period is a long one, with four to go.
        assertThat(rule.plan(new int[] {2, 1}, 4)).containsExactly(-1, 0);
        assertThat(rule.plan(new int[] {2, 1}, 2)).containsExactly(-1, 1);
    }
}
