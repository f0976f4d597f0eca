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
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.portfolio.internal.PortfolioSolver;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class PortfolioTest {
    private static OrderType type(
            String id, double rate, double holding, double due, OrderType.Activity... operations) {
        return new OrderType(
                id, new OrderType.Terms(rate, holding, 50, due, Double.isNaN(due) ? 0 : 3), List.of(operations));
    }

    private static OrderType.Activity work(String id, int resource, double mean, String... after) {
        return new OrderType.Activity(id, List.of(after), resource, mean, null);
    }

    private static PortfolioModel shop(int resources, int maxOrders, boolean preempt, OrderType... types) {
        return new PortfolioModel(
                "m",
                Timing.of(Duration.ofHours(1)),
                IntStream.range(0, resources)
                        .mapToObj(resource -> new PortfolioModel.Resource("r" + resource, 1))
                        .toList(),
                List.of(types),
                new PortfolioModel.Regime(maxOrders, preempt, null));
    }

    private static PortfolioPolicy stored(Policy policy) {
        return (PortfolioPolicy) PolicyFile.decode(PolicyFile.encode(policy));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 200})
    void oneMachineCostsWhatTheFormulaOfAFiniteQueueSays(int places) {
        double all = IntStream.rangeClosed(0, places)
                .mapToDouble(orders -> Math.pow(0.95, orders))
                .sum();
        double cost = (IntStream.rangeClosed(0, places)
                                .mapToDouble(orders -> 2 * orders * Math.pow(0.95, orders))
                                .sum()
                        + 0.95 * 50 * Math.pow(0.95, places))
                / all;
        assertThat(shop(1, places, false, type("t", 0.95, 2, Double.NaN, work("a", 0, 1)))
                        .solve(SolveOptions.defaults())
                        .value())
                .isCloseTo(cost, withinPercentage(1e-5));
    }

    @Test
    void theIndexRuleCostsWhatCobhamsFormulaSays() {
        PortfolioPolicy policy = stored(shop(
                        1,
                        PortfolioModel.UNLIMITED,
                        false,
                        type("slow", 0.15, 1, Double.NaN, work("a", 0, 2)),
                        type("quick", 0.3, 1, Double.NaN, work("a", 0, 1)))
                .solve(SolveOptions.defaults()));
        // The mean work left in service is 0.15 × 4 + 0.3 × 1.
        double cost = 0.3 * (1 + 0.9 / 0.7) + 0.15 * (2 + 0.9 / (0.7 * 0.4));
        assertThat(policy.methodName()).isEqualTo("index");
        assertThat(policy.value())
                .isCloseTo(cost, within(4 * policy.estimate().orElseThrow().standardError()));
    }

    @Test
    void tardinessAndFixedDurationsCostWhatTheirFormulasSay() {
        // In M/M/1 the time in the shop is exponential with rate 0.5, and in M/D/1 its mean is 1.5.
        Performance tardy = new SimulatedShop(
                        shop(1, PortfolioModel.UNLIMITED, false, type("t", 0.5, 0, 2, work("a", 0, 1))), 100_000, 1)
                .follow(PriorityRule.FCFS)
                .result("");
        assertThat(tardy.mean()).isCloseTo(0.5 * 3 * 2 / Math.E, within(4 * tardy.standardError()));
        assertThat(tardy.lateShare()).isCloseTo(1 / Math.E, within(0.015));
        OrderType steady =
                type("t", 0.5, 1, Double.NaN, new OrderType.Activity("a", List.of(), 0, 1, Distribution.of(1)));
        assertThat(new SimulatedShop(shop(1, PortfolioModel.UNLIMITED, false, steady), 100_000, 1)
                        .follow(PriorityRule.RAN)
                        .result("")
                        .meanPeriods())
                .isCloseTo(1.5, within(0.02));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void keepingOrdersInSequenceCostsNoLessThanTheOptimumAndWhatItsTableSays(boolean preempt) {
        PortfolioModel model = shop(
                3,
                6,
                preempt,
                type(
                        "t",
                        0.9,
                        1,
                        Double.NaN,
                        work("a", 0, 0.45),
                        work("b", 1, 0.9, "a"),
                        work("c", 2, 0.9, "a"),
                        work("d", 0, 0.45, "b", "c")));
        PortfolioPolicy policy = stored(model.solve(SolveOptions.defaults().withMethod(Method.APPROXIMATE)));
        double optimum = model.solve(SolveOptions.defaults()).value();
        Performance simulated =
                new SimulatedShop(model, 50_000, 1).follow(policy.dispatcher()).result("");
        assertThat(policy.methodName()).isEqualTo("sequence");
        assertThat(policy.value())
                .isBetween(optimum * (1 - 1e-6), optimum * 1.02)
                .isCloseTo(simulated.mean(), within(4 * simulated.standardError()));
        assertThat(policy.estimate().orElseThrow().bound()).isLessThan(optimum);
    }

    @Test
    void theApproximateValueIsStoredWholeAndBeatsFirstComeFirstServed() {
        PortfolioModel model = shop(
                2,
                PortfolioModel.UNLIMITED,
                false,
                type("s", 0.3, 1, 5, work("a", 0, 2), work("b", 1, 0.5, "a")),
                type("t", 0.3, 4, 3, work("a", 0, 0.5), work("b", 1, 2)));
        PortfolioPolicy policy = PortfolioSolver.approximateValue(model, SolveOptions.defaults());
        double cost = new SimulatedShop(model, 20_000, 1)
                .follow(stored(policy).dispatcher())
                .result("")
                .mean();
        assertThat(cost)
                .isEqualTo(new SimulatedShop(model, 20_000, 1)
                        .follow(policy.dispatcher())
                        .result("")
                        .mean())
                .isLessThan(0.97
                        * new SimulatedShop(model, 20_000, 1)
                                .follow(PriorityRule.FCFS)
                                .result("")
                                .mean());
    }

    /**
     * At time 10: A has waited longest; B weighs most; C is quickest but has a long way to go; D is the most overdue.
     */
    @ParameterizedTest
    @CsvSource({
        "FCFS, A",
        "MAXPEN, B",
        "WSPT, C",
        "BD-MC, C",
        "BD-GC-U, D",
        "BD-GC-D, C",
        "SASP-DD, C",
        "WEDD, D",
        "WMINSLK, D",
        "W(CR+SPT), C"
    })
    void eachRulePicksByItsFormula(String rule, String chosen) {
        PortfolioModel model = shop(
                2,
                9,
                false,
                type("A", 1, 1, Double.NaN, work("a", 0, 4)),
                type("B", 1, 5, Double.NaN, work("a", 0, 8)),
                type("C", 1, 1, Double.NaN, work("a", 0, 0.5), work("b", 1, 20, "a")),
                type("D", 1, 3, Double.NaN, work("a", 0, 2)));
        List<Job> jobs = List.of(
                new Job("A", model, 0, 0, 40),
                new Job("C", model, 2, 1, 2),
                new Job("D", model, 3, 2, 6),
                new Job("B", model, 1, 9, 30));
        PriorityRule.named(rule).orElseThrow().dispatch(model, jobs, 10);
        assertThat(jobs.stream().filter(job -> job.running() != 0).map(job -> job.name))
                .containsExactly(chosen);
    }

    @Test
    void anOverloadedShopWithoutALimitIsRefused() {
        assertThatThrownBy(
                        () -> shop(1, PortfolioModel.UNLIMITED, false, type("t", 1.2, 1, Double.NaN, work("a", 0, 1))))
                .hasMessageContaining("`r0` gets 120%")
                .hasMessageContaining("maxOrders");
    }
}
