package dev.hasten.solver.npv.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.npv.SimulatedProject;
import dev.hasten.solver.npv.StartRule;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The exact policy of a project with added links, and the choice of those links. */
class LinkedRuleTest {
    private static final NpvModel THREE_UNLINKED = model(work("a", 10), work("b", 10), work("c", 10));

    /** The links a → b → c. */
    private static final AddedLinks IN_A_ROW = new AddedLinks(List.of(set(), set(0), set(1)));

    private static final StartRule ONE_AT_A_TIME = (finished, open, running) -> {
        BitSet work = (BitSet) running.clone();
        work.set(open.nextSetBit(0));
        return work;
    };

    private static NpvModel.Activity work(String id, double mean) {
        return new NpvModel.Activity(id, "", List.of(), mean, -10, 0, false);
    }

    private static NpvModel model(NpvModel.Activity... tasks) {
        return new NpvModel("m", Timing.of(Duration.ofDays(1)), new NpvModel.Terms(800, 0.1, true), List.of(tasks));
    }

    private static BitSet set(int... activities) {
        return Arrays.stream(activities).collect(BitSet::new, BitSet::set, BitSet::or);
    }

    private static BitSet work(StartRule rule, BitSet finished, BitSet running) {
        return rule.work(finished, THREE_UNLINKED.network().open(finished), running);
    }

    @Test
    void everyRunHasTheLinkedProjectsValueOnceItsLuckIsTakenOut() {
        LinkedRule rule = new LinkedRule(THREE_UNLINKED, IN_A_ROW);
        for (int run = 0; run < 5; run++) {
            // Each activity halves what comes after it: 800 / 8 − 10 − 10 / 2 − 10 / 4.
            assertThat(LowVarianceRun.value(new SimulatedProject(THREE_UNLINKED, 1, run), rule, rule))
                    .isCloseTo(82.5, within(1e-3));
        }
    }

    @Test
    void aStoredPolicyGoesOnAfterWorkThatWasDoneAheadOfItsTurn() {
        NpvPolicy policy = new ApproximateNpv(
                THREE_UNLINKED, new LinkedRule(THREE_UNLINKED, IN_A_ROW), 82.5, new Estimate(0, 800));
        NpvPolicy stored = (NpvPolicy) PolicyFile.decode(PolicyFile.encode(policy));

        assertThat(work(stored, set(), set())).isEqualTo(set(0));
        assertThat(work(stored, set(), set(2))).isEqualTo(set(0, 2));
        assertThat(work(stored, set(1), set())).isEqualTo(set(0));
        assertThat(work(stored, set(0, 1), set())).isEqualTo(set(2));
        assertThat(work(stored, set(0, 2), set())).isEqualTo(set(1));
    }

    @Test
    void linksFollowTheOrderInWhichARuleWorks() {
        assertThat(AddedLinks.within(THREE_UNLINKED, ONE_AT_A_TIME, 4, SolveOptions.defaults()))
                .contains(IN_A_ROW);
    }

    @Test
    void activitiesThatRunSideBySideAreNotLinked() {
        assertThat(AddedLinks.within(THREE_UNLINKED, StartRule.EARLY, 7, SolveOptions.defaults()))
                .isEmpty();
    }

    @Test
    void aWaitIsNeverPutOff() {
        NpvModel model = model(work("a", 0.01), new NpvModel.Activity("cure", "", List.of(), 10, 0, 0, true));

        assertThat(AddedLinks.within(model, ONE_AT_A_TIME, 3, SolveOptions.defaults()))
                .isEmpty();
    }
}
