package dev.hasten.solver.reschedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MoveCostTest {
    private static final SolveOptions EXACT = SolveOptions.defaults().withMethod(Method.EXACT);

    /** A flat fee; free from two periods before; a price that rises ever faster; and all at once. */
    private static final List<MoveCost> COSTS = List.of(
            new MoveCost(1, List.of(step(0, 3, 0))),
            new MoveCost(1, List.of(step(0, 0, 2), step(2, 0, 0))),
            new MoveCost(1, List.of(step(0, 0, 5, 0.5, 3.0))),
            new MoveCost(0.5, List.of(step(0, 2, 1, 2.0), step(1, 1, 1))));

    private static MoveCost.Step step(int notice, double fee, double cost, Double... bySize) {
        return new MoveCost.Step(notice, fee, List.of(bySize), cost);
    }

    /** The same prices, written out. */
    private static double price(int which, int notice, int size) {
        return switch (which) {
            case 0 -> 3;
            case 1 -> notice >= 2 ? 0 : 2 * size;
            case 2 -> size == 1 ? 0.5 : 3 + 5 * (size - 2);
            default -> notice == 0 ? 3 + size : 1 + Math.pow(0.5, notice) * size;
        };
    }

    private static RescheduleModel model(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        List<BookedActivity> tasks = new ArrayList<>();
        Map<String, MoveCost> costs = new HashMap<>();
        for (int activity = 0; activity < 3; activity++) {
            tasks.add(new BookedActivity(
                    "a" + activity,
                    "",
                    activity > 0 && random.nextInt(3) > 0 ? List.of("a" + random.nextInt(activity)) : List.of(),
                    Distribution.of(Map.of(1, 2.0, activity == 0 ? 4 : 2, 1.0 + random.nextInt(3))),
                    Map.of("crew", 1 + random.nextInt(2)),
                    BookedActivity.Move.FREE,
                    false));
            costs.put("a" + activity, COSTS.get((seed + activity) % COSTS.size()));
        }
        RescheduleModel.Terms terms =
                new RescheduleModel.Terms(2 + random.nextInt(3), 1 + random.nextInt(4), Map.of("crew", 2));
        return new RescheduleModel("random", Timing.of(Duration.ofDays(1)), terms, tasks, List.of(), costs);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void theExactValueIsThatOfTryingEverythingAndOfSimulation(int seed) {
        RescheduleModel model = model(seed);
        ReschedulePolicy policy = (ReschedulePolicy) PolicyFile.decode(PolicyFile.encode(model.solve(EXACT)));
        PlainSearch search = new PlainSearch(
                model, 7, (activity, notice, size) -> price((seed + activity) % COSTS.size(), notice, size));
        int[] baseline = new Random(seed).ints(3, 0, 4).toArray();
        Performance simulated = policy.compare(2000, 1, Progress.NONE).get(0);

        assertThat(policy.value()).isCloseTo(search.value(null), within(1e-7));
        assertThat(policy.advise(model.opening().with(activity -> baseline[activity]))
                        .cost())
                .isCloseTo(search.value(baseline), within(1e-7));
        assertThat(simulated.mean()).isCloseTo(policy.value(), within(4 * simulated.standardError() + 1e-9));
    }

    @Test
    void aMovePaysByItsSizeAndTheLastStepWhoseNoticeItGives() {
        for (int which = 0; which < COSTS.size(); which++) {
            for (int notice = 0; notice < 4; notice++) {
                for (int size = 1; size < 5; size++) {
                    assertThat(COSTS.get(which).price(notice + size, notice)).isEqualTo(price(which, notice, size));
                }
            }
            assertThat(COSTS.get(which).price(-2, 1)).isEqualTo(price(which, 0, 3));
            assertThat(COSTS.get(which).price(3, 3)).isZero();
        }
    }

    @Test
    void aPriceThatRisesWithNoticeOrFallsWithSizeIsRefused() {
        assertThatThrownBy(() -> new MoveCost(1, List.of(step(0, 100, 0), step(5, 0, 0.1))))
                .hasMessageContaining("cost more with a `notice` of 5");
        assertThatThrownBy(() -> step(0, 0, 1, 3.0, 2.0)).hasMessageContaining("must not fall");
    }

    @Test
    void onlyAModelWithSuchCostsNeedsTheSecondFormat() {
        RescheduleModel model = model(1);

        assertThat(model.fileFormat()).isEqualTo(2);
        assertThat(new RescheduleModel("plain", model.timing(), model.terms(), model.activities(), List.of())
                        .fileFormat())
                .isEqualTo(1);
    }
}
