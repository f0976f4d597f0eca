package dev.hasten.solver.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.portfolio.internal.PortfolioSolver;
import dev.hasten.solver.portfolio.internal.SolvedShops;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ApproximationsTest {
    private static OrderType.Activity work(String id, int resource, double mean, String... after) {
        return new OrderType.Activity(id, List.of(after), resource, mean, null);
    }

    private static PortfolioModel shop(int resources, int maxOrders, @Nullable PriorityRule rule, OrderType... types) {
        return new PortfolioModel(
                "m",
                Timing.of(Duration.ofHours(1)),
                IntStream.range(0, resources)
                        .mapToObj(resource -> new PortfolioModel.Resource("r" + resource, 1))
                        .toList(),
                List.of(types),
                new PortfolioModel.Regime(maxOrders, false, rule));
    }

    /** The example of Melchiors, section 7.1.3. */
    private static PortfolioModel diamond(double payoff) {
        return shop(
                3,
                20,
                null,
                new OrderType(
                        "job",
                        new OrderType.Terms(1, 1, payoff, Double.NaN, 0),
                        List.of(
                                work("a", 0, 0.45),
                                work("b", 1, 0.9, "a"),
                                work("c", 2, 0.9, "a"),
                                work("d", 0, 0.45, "b", "c"))));
    }

    /**
     * Each resource has 80% of the work that it can do. If last steps go first, those two exclude each other, at 140%.
     */
    private static PortfolioModel crossing(@Nullable PriorityRule rule) {
        OrderType.Terms terms = new OrderType.Terms(1, 1, 50, Double.NaN, 0);
        return shop(
                2,
                PortfolioModel.UNLIMITED,
                rule,
                new OrderType("A", terms, List.of(work("a", 0, 0.1), work("b", 1, 0.7, "a"))),
                new OrderType("B", terms, List.of(work("a", 1, 0.1), work("b", 0, 0.7, "a"))));
    }

    private static PortfolioPolicy stored(Policy policy) {
        return (PortfolioPolicy) PolicyFile.decode(PolicyFile.encode(policy));
    }

    private static Performance simulate(PortfolioModel model, Dispatcher dispatcher, int orders) {
        return new SimulatedShop(model, orders, 1).follow(dispatcher).result("");
    }

    @Tag("slow")
    @Test
    void everyApproximationIsStoredWholeAndFindsTheIndexRuleOfOneMachine() {
        PortfolioModel model = shop(
                1,
                PortfolioModel.UNLIMITED,
                null,
                new OrderType("slow", new OrderType.Terms(0.15, 1, 50, Double.NaN, 0), List.of(work("a", 0, 2))),
                new OrderType("quick", new OrderType.Terms(0.3, 1, 50, Double.NaN, 0), List.of(work("a", 0, 1))));
        // With one activity each, the shortest first is optimal.
        double optimum = simulate(model, PriorityRule.WSPT, 20_000).mean();

        Map<String, Dispatcher> methods = PortfolioSolver.approximations(model, SolveOptions.defaults());

        assertThat(simulate(model, PriorityRule.FCFS, 20_000).mean()).isGreaterThan(1.03 * optimum);
        assertThat(methods.keySet()).containsExactly("adp", "preemptive");
        methods.forEach((method, dispatcher) -> {
            Dispatcher stored =
                    stored(SolvedShops.of(model, method, dispatcher)).dispatcher();
            assertThat(simulate(model, stored, 20_000).mean())
                    .isEqualTo(simulate(model, dispatcher, 20_000).mean())
                    .isCloseTo(optimum, withinPercentage(1));
        });
    }

    @Test
    void aRuleUnderWhichOrdersPileUpIsSolvedAndStoredWithNoFiniteCost() {
        assertThat(simulate(crossing(null), PriorityRule.BD_GC_U, 20_000).mean())
                .isInfinite();
        assertThat(simulate(crossing(null), PriorityRule.FCFS, 20_000).mean()).isFinite();
        PortfolioPolicy policy = stored(crossing(PriorityRule.BD_GC_U).solve(SolveOptions.defaults()));

        assertThat(policy.dispatcher()).isEqualTo(PriorityRule.BD_GC_U);
        assertThat(policy.value()).isInfinite();
        assertThat(String.join(" ", policy.inWords())).contains("`BD-GC-U` is unstable", "Remove `rule`", "maxOrders");
        assertThat(policy.compare(50, 1, Progress.NONE))
                .filteredOn(result -> Double.isInfinite(result.mean()))
                .extracting(Performance::policy)
                .containsExactly("hasten", "BD-GC-U");
    }

    @Test
    void aHeavyLoadIsNotTakenForInstability() {
        PortfolioModel model = shop(
                1,
                PortfolioModel.UNLIMITED,
                null,
                new OrderType("t", new OrderType.Terms(0.98, 1, 0, Double.NaN, 0), List.of(work("a", 0, 1))));

        assertThat(simulate(model, PriorityRule.FCFS, 50_000).mean()).isFinite();
    }

    @Test
    void withNoTimeLeftTheBestStableRuleIsTakenAndAnExactPolicyIsRefused() {
        SolveOptions late = SolveOptions.defaults().withSecondsLeft(() -> 0);

        assertThat(PriorityRule.named(crossing(null).solve(late).methodName()))
                .isPresent()
                .isNotEqualTo(Optional.of(PriorityRule.BD_GC_U));
        assertThatThrownBy(() -> diamond(0).solve(late.withMethod(Method.EXACT)))
                .hasMessageContaining("time limit");
    }

    @Test
    void drawnDueDatesCostWhatTheFormulaOfAQueueSaysAndAreStored() {
        Distribution dues = Distribution.of(Map.of(0, 1, 6, 1));
        PortfolioModel model = shop(
                1,
                PortfolioModel.UNLIMITED,
                PriorityRule.FCFS,
                new OrderType("t", new OrderType.Terms(0.5, 0, 0, 3, 3), List.of(work("a", 0, 1)), dues));
        PortfolioPolicy policy = stored(model.solve(SolveOptions.defaults()));
        // In M/M/1 the time in the shop is exponential with rate 0.5, so it exceeds d by 2 × exp(−d / 2) on average.
        double cost = 0.5 * 3 * (1 + Math.exp(-3));

        assertThat(policy.model().types().get(0).dues()).contains(dues);
        assertThat(model.fileFormat()).isEqualTo(2);
        assertThat(policy.value())
                .isCloseTo(cost, within(4 * policy.estimate().orElseThrow().standardError()));
        // Were all due alike, the earliest due date would be the first come.
        assertThat(simulate(model, PriorityRule.WEDD, 50_000).mean())
                .isLessThan(simulate(model, PriorityRule.FCFS, 50_000).mean());
    }
}
