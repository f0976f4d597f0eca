package dev.hasten.solver.npv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.npv.internal.ApproximateNpvSolver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The approximate policy, against the optimum and against values worked out by hand. */
class ApproximateNpvTest {
    private static final SolveOptions APPROXIMATE = SolveOptions.defaults().withMethod(Method.APPROXIMATE);

    private static NpvModel.Activity work(String id, double mean, double cost, String... after) {
        return new NpvModel.Activity(id, "", List.of(after), mean, -cost, 0, false);
    }

    private static NpvModel.Activity waiting(String id, double periods) {
        return new NpvModel.Activity(id, "", List.of(), periods, 0, 0, true);
    }

    private static NpvModel model(double payoff, double discount, boolean abandon, List<NpvModel.Activity> tasks) {
        return new NpvModel("m", Timing.of(Duration.ofDays(1)), new NpvModel.Terms(payoff, discount, abandon), tasks);
    }

    /** A dear plant that should wait for a slow, cheap approval, beside some forms. */
    private static NpvModel gated(int forms) {
        List<NpvModel.Activity> tasks = new ArrayList<>(List.of(
                work("approval", 18, 10),
                work("design", 4, 20),
                work("plant", 20, 1000, "design"),
                work("launch", 1, 10, "approval", "plant")));
        IntStream.range(0, forms).forEach(form -> tasks.add(work("form" + form, 0.1, 0.01)));
        return model(1300, 0.01, true, tasks);
    }

    private static BitSet workAfter(NpvPolicy policy, int... done) {
        BitSet finished = new BitSet();
        Arrays.stream(done).forEach(finished::set);
        return policy.work(finished, policy.model().network().open(finished), new BitSet());
    }

    @Test
    void dearWorkWaitsForAGateThatIsNotInTheCoresTable() {
        NpvModel model = gated(6);
        // The core then holds one chain: 4 states, copied for each of 7 sides.
        NpvPolicy policy = ApproximateNpvSolver.solve(model, 60, APPROXIMATE);
        NpvPolicy stored = (NpvPolicy) PolicyFile.decode(PolicyFile.encode(policy));

        assertThat(policy.value())
                .isCloseTo(model.solve(SolveOptions.defaults()).value(), withinPercentage(1));
        assertThat(workAfter(stored, 1).get(2))
                .as("the plant, before the approval")
                .isFalse();
        assertThat(workAfter(stored, 0, 1).get(2)).as("the plant, after it").isTrue();
        assertThat(PolicyFile.id(stored)).isEqualTo(PolicyFile.id(policy));
        assertThat(stored.fileFormat()).isEqualTo(2);
    }

    @Test
    void theValueWithItsLuckTakenOutAgreesWithPlainSimulation() {
        List<NpvModel.Activity> tasks = List.of(
                waiting("permit", 12),
                work("a", 5, 100),
                new NpvModel.Activity("b", "", List.of("a"), 4, 0, -30, false),
                work("c", 7, 200),
                work("fee", 0, 50, "c"),
                work("d", 3, 80, "permit"));
        NpvPolicy policy = ApproximateNpvSolver.solve(model(1000, 0.02, true, tasks), 30, APPROXIMATE);
        List<Performance> plain = policy.compare(20_000, 7, Progress.NONE);
        Estimate estimate = policy.estimate().orElseThrow();

        assertThat(policy.value())
                .isCloseTo(
                        plain.get(0).mean(),
                        within(4 * Math.hypot(plain.get(0).standardError(), estimate.standardError())));
        assertThat(plain.get(0).mean()).isBetween(plain.get(1).mean(), estimate.bound());
    }

    @Test
    void aProjectIsNotAbandonedBecauseItsWaitsAreTakenForExponential() {
        List<NpvModel.Activity> tasks = new ArrayList<>(List.of(work("deposit", 0, 80)));
        IntStream.range(0, 6)
                .forEach(wait -> tasks.add(new NpvModel.Activity("w" + wait, "", List.of("deposit"), 10, 0, 0, true)));
        NpvModel model = model(100, 0.02, true, tasks);

        assertThat(model.solve(SolveOptions.defaults().withMethod(Method.EXACT)).value())
                .isZero();
        assertThat(model.solve(SolveOptions.defaults()).value()).isCloseTo(100 * Math.exp(-0.2) - 80, within(1e-6));
    }

    @Test
    void aProjectThatCannotPayStartsNothingWhileAWaitRunsOrElseShowsItsLoss() {
        List<NpvModel.Activity> tasks = List.of(waiting("notice", 1), work("build", 10, 100));
        BitSet notice = BitSet.valueOf(new long[] {1});
        BitSet both = BitSet.valueOf(new long[] {3});
        NpvPolicy free = model(50, 0.1, true, tasks).solve(APPROXIMATE);

        assertThat(free.value()).isZero();
        assertThat(free.work(new BitSet(), both, notice)).isEqualTo(notice);
        // Alone, the building is worth 50 × 0.1 / 0.2 − 100.
        assertThat(model(50, 0.1, false, tasks.subList(1, 2)).solve(APPROXIMATE).value())
                .isCloseTo(-75, within(1e-3));
    }

    @Test
    void withNoTimeAutoGivesAnApproximatePolicyAndExactIsRefused() {
        SolveOptions late = SolveOptions.defaults().withSecondsLeft(() -> 0);
        NpvPolicy policy = gated(0).solve(late);

        assertThat(policy.method()).isEqualTo(Method.APPROXIMATE);
        assertThat(policy.value()).isCloseTo(25.43, within(0.01));
        assertThatThrownBy(() -> gated(0).solve(late.withMethod(Method.EXACT))).hasMessageContaining("--time-limit");
    }
}
