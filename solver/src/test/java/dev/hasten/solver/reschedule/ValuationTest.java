package dev.hasten.solver.reschedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ValuationTest {
    @Test
    void aRuleThatBeatsThePolicyIsTakenAndStored() {
        BookedActivity.Move move = new BookedActivity.Move(100, 1);
        RescheduleModel model = new RescheduleModel(
                "two",
                Timing.of(Duration.ofDays(1)),
                new RescheduleModel.Terms(0, 5, Map.of()),
                List.of(
                        new BookedActivity("a", "", List.of(), Distribution.of(2), Map.of(), move, false),
                        new BookedActivity("b", "", List.of("a"), Distribution.of(1), Map.of(), move, false)),
                List.of());
        BitSet first = new BitSet();
        first.set(0);
        Advice dawdling = new Advice(first, List.of(0, 9), 0, 1, Method.APPROXIMATE);

        ReschedulePolicy policy = (ReschedulePolicy) PolicyFile.decode(
                PolicyFile.encode(new Valuation(model, dawdling, Replanning.USUAL, SolveOptions.defaults()).best()));

        // Three periods of work, all late.
        assertThat(policy.methodName()).isEqualTo("shift-right");
        assertThat(policy.value()).isEqualTo(15);
        assertThat(policy.opening().booked()).containsExactly(0, 2);
        assertThat(policy.compare(2, 1, Progress.NONE).get(0).mean()).isEqualTo(15);
    }
}
