package dev.hasten.solver.expedite.internal.approximate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.SimulatedOrder;
import dev.hasten.solver.expedite.Upgrade;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

/** The pieces of an approximate policy, on models that are small enough to work by hand or exactly. */
class StrategyTest {
    private static final Timing DAILY = Timing.of(Duration.ofDays(1));
    private static final SolveOptions OPTIONS = SolveOptions.defaults().withMethod(Method.APPROXIMATE);
    private static final List<Effort> STEADY =
            List.of(new Effort("usual", 0, Distribution.of(1)), new Effort("rush", 20, Distribution.of(2)));

    private static ExpediteModel model(double late, int due, List<Activity> activities) {
        return new ExpediteModel(
                "m", DAILY, new Costs(0, late, Double.POSITIVE_INFINITY), OptionalInt.of(due), activities);
    }

    /** Four periods of work, and then a leg that is held for eight more, three times in a thousand. */
    private static ExpediteModel held() {
        return model(
                1000,
                6,
                List.of(
                        Activity.measured("a", List.of(), 4, STEADY),
                        Activity.hidden(
                                "b", List.of("a"), Distribution.of(Map.of(2, 997, 10, 3)), STEADY.subList(0, 1))));
    }

    private static Strategy following(ExpediteModel model, String rule) {
        return new Strategy(
                new PreparedModel(model), List.of(new TimeBand(0, TunedParameter.CHAINS.settings(0), rule)));
    }

    /** Two chains that join, with stepped progress, a hidden leg, an upgrade, a milestone and a fine. */
    private static ExpediteModel joining() {
        Effort stepped = new Effort(
                "usual",
                3,
                new TreeMap<>(Map.of(0, Distribution.of(Map.of(0, 1, 1, 2)), 3, Distribution.of(Map.of(1, 1, 2, 1)))));
        List<Effort> efforts = List.of(stepped, STEADY.get(1));
        List<Activity> activities = List.of(
                Activity.measured("a", List.of(), 6, efforts),
                Activity.hidden("b", List.of(), Distribution.of(Map.of(4, 2, 7, 1)), STEADY)
                        .offering(List.of(new Upgrade("air", 30, Distribution.of(Map.of(1, 1, 3, 1)), 2))),
                Activity.measured("short", List.of(), 2, efforts),
                Activity.measured("joined", List.of("a", "b"), 0, List.of()),
                Activity.measured("c", List.of("joined"), 3, efforts));
        return new ExpediteModel("m", DAILY, new Costs(2, 40, 45, 70), OptionalInt.of(8), activities);
    }

    @Test
    void aFewHundredRunsValueARareHold() {
        Strategy usual = following(held(), "usual");
        try (Simulator simulator = new Simulator(usual.prepared, OPTIONS)) {
            assertThat(simulator.run("", usual, 6, 0, 400).mean()).isCloseTo(0.003 * 8 * 1000, withinPercentage(15));
        }
    }

    @Test
    void aChainsCostsAreExactForAnOrderThatIsOneChain() {
        ExpeditePolicy exact = held().solve(OPTIONS.withMethod(Method.EXACT));
        ChainCosts chains = ChainCosts.of(new PreparedModel(held())).orElseThrow();
        for (int left = 0; left < 30; left++) {
            assertThat(chains.at(0, left)[1])
                    .isCloseTo(exact.forecast(new int[] {1, 0}, left).expectedCost(), within(1e-6));
        }
    }

    @Test
    void anEndgamesTableHasTheCostsOfTheWholeModel() {
        ExpediteModel model = joining();
        ExpeditePolicy exact = model.solve(OPTIONS.withMethod(Method.EXACT));
        PartTable endgame = PartTable.known(new Part(model, new int[] {2, 2, Part.LEFT_OUT, Part.LEFT_OUT, 0}));
        assertThat(endgame.part.holdsRest(new int[] {1, 2, 2, 0, 0})).isFalse();
        assertThat(endgame.part.holdsRest(new int[] {2, 2, 1, 0, 0})).isFalse();
        for (int a = 2; a <= 6; a++) {
            for (int b = 2; b <= model.activity(1).finished(); b++) {
                int[] state = {a, b, 2, 0, 0};
                assertThat(endgame.part.holdsRest(state)).isTrue();
                assertThat(endgame.cost(state, 4))
                        .isCloseTo(exact.forecast(state, 4).expectedCost(), within(1e-8));
                assertThat(endgame.plan(state, 4)).isEqualTo(exact.plan(state, 4));
            }
        }
    }

    @Test
    void theCoreIsTheLongestChains() {
        ExpediteModel model = joining();
        Part core = new PartFinder(model, 1e9, (long) model.size().bytes() - 1)
                .core()
                .orElseThrow();
        assertThat(core.model.activities()).extracting(Activity::id).containsExactly("a", "b", "c");
        assertThat(core.model.activity(2).after()).containsExactly("a", "b");
    }

    @Test
    void aPolicyWithTablesAndARuleComesBackFromItsFileAndCostsWhatItForecasts() {
        ExpediteModel model = joining();
        double[] settings = TunedParameter.CHAINS.settings(1);
        Strategy strategy = new Strategy(
                        new PreparedModel(model),
                        List.of(new TimeBand(0, settings, "always-expedite"), new TimeBand(1, settings, null)))
                .withTables(
                        PartTable.known(new Part(model, new int[] {3, 2, Part.LEFT_OUT, Part.LEFT_OUT, 0})),
                        PartTable.known(new Part(model, new int[] {0, 0, Part.LEFT_OUT, Part.LEFT_OUT, 0})));
        ExpeditePolicy policy = new ApproximatePolicy(strategy, 1, new Estimate(0, 0));
        ExpeditePolicy read = (ExpeditePolicy) PolicyFile.decode(PolicyFile.encode(policy));
        Performance simulated = SimulatedOrder.compare(model, Map.of("read", read), 4000, 1, Progress.NONE)
                .get(0);
        assertThat(read.forecast(new int[5], 8)).isEqualTo(policy.forecast(new int[5], 8));
        assertThat(read.forecast(new int[5], 8).expectedCost()).isCloseTo(simulated.mean(), withinPercentage(5));
    }

    @Test
    void aLossIsShownAsALoss() {
        ExpediteModel model = model(1, 9, List.of(Activity.measured("a", List.of(), 4, STEADY)));
        ExpeditePolicy wasteful = new ApproximatePolicy(following(model, "always-expedite"), 40, new Estimate(0, 0));
        assertThat(wasteful.forecast(new int[1], 9).saving()).isCloseTo(-40, within(1e-9));
        assertThat(wasteful.costOfWaiting(new int[1], 9)).isZero();
    }

    @Test
    void theBestRuleIsTakenIfItCostsLess() {
        // Rushing costs 40 and is on time, where the usual effort is two periods late.
        ExpediteModel model = model(15, 2, List.of(Activity.measured("a", List.of(), 4, STEADY)));
        Strategy wasteful = following(model, "always-expedite");
        try (Simulator simulator = new Simulator(wasteful.prepared, OPTIONS)) {
            StrategyComparison comparison = new StrategyComparison(simulator, wasteful, 2, 100);
            assertThat(comparison.offerRules(wasteful, wasteful.prepared.rules.names()))
                    .isEqualTo("usual");
            assertThat(simulator.run("", comparison.best(), 2, 0, 4).mean()).isCloseTo(30, within(1e-9));
        }
    }

    @Test
    void withNoTimeLeftThereIsAPolicyWithoutTuningAndTheExactMethodSaysWhyNot() {
        Set<String> stages = ConcurrentHashMap.newKeySet();
        SolveOptions over = OPTIONS.withSecondsLeft(() -> 0).withProgress((stage, done, total) -> stages.add(stage));
        ExpeditePolicy policy = joining().solve(over.withMethod(Method.AUTO));
        assertThat(policy.method()).isEqualTo(Method.APPROXIMATE);
        assertThat(stages).containsExactlyInAnyOrder("Comparing", "Valuing");
        assertThat(joining().allows(new int[5], policy.plan(new int[5], 8))).isTrue();
        assertThatThrownBy(() -> joining().solve(over.withMethod(Method.EXACT)))
                .hasMessageContainingAll("time limit", "--method auto");
    }
}
