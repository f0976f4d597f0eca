package dev.hasten.solver.portfolio.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.Priorities;
import dev.hasten.solver.portfolio.PriorityRule;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Melchiors' table 7.11, with every cost worked out exactly. The book's figures are simulated: its optimum of 52.382
 * there is 0.14% below its own exact 52.454 of table 7.2. It simulates all policies on the same orders, so the
 * difference between two of its figures is far more precise than either.
 */
@Tag("slow")
class PreemptivePrioritiesTest {
    /** The example of section 7.1.3. */
    private static PortfolioModel diamond(double payoff) {
        List<OrderType.Activity> activities = List.of(
                new OrderType.Activity("a", List.of(), 0, 0.45, null),
                new OrderType.Activity("b", List.of("a"), 1, 0.9, null),
                new OrderType.Activity("c", List.of("a"), 2, 0.9, null),
                new OrderType.Activity("d", List.of("b", "c"), 0, 0.45, null));
        return new PortfolioModel(
                "m",
                Timing.of(Duration.ofHours(1)),
                Stream.of("r1", "r2", "r3")
                        .map(id -> new PortfolioModel.Resource(id, 1))
                        .toList(),
                List.of(new OrderType("job", new OrderType.Terms(1, 1, payoff, Double.NaN, 0), activities)),
                new PortfolioModel.Regime(20, false, null));
    }

    /** The book sorts orders by their waiting activities, which puts one with nothing running first among equals. */
    private static Priorities withTheBooksTies(PreemptivePriorities ours) {
        return queues -> {
            Priorities.Priority gains = requireNonNull(ours.gains(queues.jobs));
            return (job, activity) -> gains.of(job, activity) - 1e-9 * Long.bitCount(job.running());
        };
    }

    /** The last column comes from a separate program, with its own value iteration and its own chain. */
    @ParameterizedTest
    @CsvSource({"0, 10.497, 10.399, 10.5753", "1000, 52.660, 52.382, 52.5173"})
    void theTableCostsWhatTheBookSays(double payoff, double book, double booksOptimum, double withOurTies) {
        PortfolioModel model = diamond(payoff);
        PreemptivePriorities ours = PreemptivePriorities.solve(
                        model, 0, Long.MAX_VALUE, PriorityRule.FCFS, SolveOptions.defaults())
                .orElseThrow();
        double optimum = model.solve(SolveOptions.defaults()).value();

        double cost = ShopChain.cost(model, withTheBooksTies(ours));

        assertThat(cost).isCloseTo(book, withinPercentage(0.15));
        assertThat(cost - optimum).isCloseTo(book - booksOptimum, within(0.005));
        assertThat(ShopChain.cost(model, ours)).isCloseTo(withOurTies, within(0.0005));
    }
}
