package dev.hasten.solver.expedite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.internal.ChainPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The quick policy for legs in a row against the general exact solver. */
class ChainPolicyTest {
    private static ExpediteModel chain(Random random) {
        List<Activity> legs = new ArrayList<>();
        for (int leg = 0, count = 1 + random.nextInt(4); leg < count; leg++) {
            Map<Integer, Integer> duration = new HashMap<>();
            random.ints(3, 1, 9).forEach(work -> duration.put(work, 1 + random.nextInt(4)));
            List<Effort> efforts = List.of(
                    new Effort("usual", random.nextInt(3), Distribution.of(1 + random.nextInt(2))),
                    new Effort("rush", 5 + random.nextInt(40), Distribution.of(2 + random.nextInt(2))),
                    Effort.PAUSE);
            legs.add(Activity.hidden(
                    "a" + leg, leg == 0 ? List.of() : List.of("a" + (leg - 1)), Distribution.of(duration), efforts));
        }
        return new ExpediteModel(
                "m", Timing.of(Duration.ofDays(1)), new Costs(random.nextInt(5), 50, 35), OptionalInt.of(6), legs);
    }

    @Test
    void bothGiveTheSamePlansFiguresAndEnds() {
        Random random = new Random(3);
        for (int trial = 0; trial < 60; trial++) {
            ExpediteModel model = chain(random);
            ExpeditePolicy table = model.solve(SolveOptions.defaults().withMethod(Method.EXACT));
            ExpeditePolicy chain = ChainPolicy.of(model).orElseThrow();
            int[] state = new int[model.activities().size()];
            for (int leg = 0; leg < state.length; leg++) {
                for (; state[leg] < model.activity(leg).length(); state[leg]++) {
                    int left = random.nextInt(16) - 2;
                    assertThat(chain.plan(state, left)).isEqualTo(table.plan(state, left));
                    assertThat(List.of(
                                    chain.forecast(state, left),
                                    chain.ending(state, left),
                                    chain.costOfWaiting(state, left)))
                            .usingRecursiveComparison()
                            .withEqualsForType((one, other) -> Math.abs(one - other) < 1e-4, Double.class)
                            .isEqualTo(List.of(
                                    table.forecast(state, left),
                                    table.ending(state, left),
                                    table.costOfWaiting(state, left)));
                }
            }
        }
    }
}
