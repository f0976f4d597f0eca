package dev.hasten.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.npv.StartRule;
import dev.hasten.solver.npv.internal.ApproximateNpvSolver;
import java.util.BitSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The generator of awkward {@code npv} models, the measure of regret, and the approximate policy on those models. */
class AwkwardProjectsTest {
    @Test
    void theRegretOfStartingEarlyIsWhatTheTwoExactValuesDifferBy() {
        NpvModel model = AwkwardProjects.GATES.model(200, 1);
        NpvPolicy.Forecast exact = model.solve(SolveOptions.defaults()).forecast(new BitSet(), new BitSet());

        assertThat(new Regret(model).of(StartRule.EARLY, 4000))
                .isCloseTo(exact.value() - exact.earlyValue(), withinPercentage(5));
    }

    @ParameterizedTest
    @EnumSource(AwkwardProjects.class)
    @Tag("slow")
    void tablesOfAPartOfTheProjectComeWithinFivePercentOfTheOptimum(AwkwardProjects sort) {
        NpvModel model = sort.model(2e4, 301);
        Regret regret = new Regret(model);
        NpvPolicy policy = ApproximateNpvSolver.solve(model, 1e4, SolveOptions.defaults());

        assertThat(regret.optimum()).isPositive();
        assertThat(regret.of(policy, 300)).isLessThan(0.05 * regret.optimum());
        assertThat(policy.estimate().orElseThrow().bound()).isGreaterThan(regret.optimum() * (1 - 1e-6));
    }

    /** The tables of its parts alone lose about 9% on this model. */
    @Test
    @Tag("slow")
    void addedLinksBringAThinMarginWithinOnePercentOfTheOptimum() {
        NpvModel model = AwkwardProjects.THIN.model(1e5, 21);
        Regret regret = new Regret(model);

        assertThat(regret.of(ApproximateNpvSolver.solve(model, 3e4, SolveOptions.defaults()), 300))
                .isLessThan(0.01 * regret.optimum());
    }
}
