package dev.hasten.solver.reschedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
class RescheduleTest {
    private static final SolveOptions EXACT = SolveOptions.defaults().withMethod(Method.EXACT);
    private static final SolveOptions APPROXIMATE = EXACT.withMethod(Method.APPROXIMATE);

    /** With odd seeds, the first two activities take their durations together. */
    static RescheduleModel random(int activities, int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        List<RescheduleModel.Scenario> scenarios = seed % 2 == 0
                ? List.of()
                : List.of(
                        new RescheduleModel.Scenario(2, Map.of("a0", 1, "a1", 1)),
                        new RescheduleModel.Scenario(1, Map.of("a0", 2, "a1", 2)));
        List<BookedActivity> tasks = IntStream.range(0, activities)
                .mapToObj(activity -> new BookedActivity(
                        "a" + activity,
                        "",
                        IntStream.range(0, activity)
                                .filter(before -> random.nextInt(activity + 1) == 0)
                                .mapToObj(before -> "a" + before)
                                .toList(),
                        Distribution.of(
                                Map.of(1, 2.0, 2, seed % 2 == 1 && activity < 2 ? 1.0 : 1.0 + random.nextInt(3))),
                        Map.of("crew", 1 + random.nextInt(2)),
                        new BookedActivity.Move(
                                random.nextInt(6), List.of(0.0, 0.4, 0.8, 1.0).get(random.nextInt(4))),
                        false))
                .toList();
        return new RescheduleModel(
                "random",
                Timing.of(Duration.ofDays(1)),
                new RescheduleModel.Terms(
                        activities * 2 / 3 + random.nextInt(3),
                        1 + random.nextInt(6),
                        Map.of("crew", activities < 9 ? 2 : 4)),
                tasks,
                scenarios);
    }

    static IntStream seeds() {
        return IntStream.rangeClosed(1, 8);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theExactValueIsThatOfTryingEverythingFromAnyBaseline(int seed) {
        RescheduleModel model = random(3, seed);
        ReschedulePolicy policy = model.solve(EXACT);
        PlainSearch search = new PlainSearch(model, 6);
        int[] baseline = new Random(seed).ints(3, 0, 4).toArray();

        assertThat(policy.value()).isCloseTo(search.value(null), within(1e-7));
        assertThat(policy.advise(model.opening().with(activity -> baseline[activity]))
                        .cost())
                .isCloseTo(search.value(baseline), within(1e-7));
    }

    @Test
    void thePolicyBySimulationIsWithinThreePercentOnAverage() {
        double optimum = 0;
        double approximate = 0;
        for (int seed = 1; seed <= 12; seed++) {
            RescheduleModel model = random(4, seed);
            optimum += model.solve(EXACT).compare(2000, 1, Progress.NONE).get(0).mean();
            approximate += model.solve(APPROXIMATE.withMemory(0))
                    .compare(2000, 1, Progress.NONE)
                    .get(0)
                    .mean();
        }
        assertThat(approximate).isCloseTo(optimum, withinPercentage(3));
    }

    @Test
    void aLargerProjectBeatsEveryRuleAndMeetsItsValue() {
        ReschedulePolicy policy = random(20, 2).solve(SolveOptions.defaults().withMemory(1 << 20));
        List<Performance> results = policy.compare(100, 5, Progress.NONE);
        Performance ours = results.get(0);

        assertThat(policy.method()).isEqualTo(Method.APPROXIMATE);
        assertThat(results.subList(1, 4))
                .allSatisfy(rule -> assertThat(rule.mean()).isGreaterThan(ours.mean()));
        assertThat(ours.mean())
                .isCloseTo(
                        policy.value(),
                        within(4
                                * Math.hypot(
                                        ours.standardError(),
                                        policy.estimate().orElseThrow().standardError())));
        assertThat(policy.estimate().orElseThrow().bound()).isLessThanOrEqualTo(policy.value());
    }

    @Test
    void anOrderWithMoreTimeGetsASteadierBaselineThanTheModels() {
        RescheduleModel model = random(20, 2);
        ReschedulePolicy policy = model.solve(APPROXIMATE.withSecondsLeft(() -> 0));
        Situation usual = model.opening();
        Situation later = Situation.of(
                model, usual.left() + 2, IntStream.range(0, 20).map(usual::age).toArray(), usual.scenarios());

        assertThat(policy.unaided(later).cost())
                .isLessThan(policy.unaided(later.with(policy.opening().booked()::get))
                                .cost()
                        / 2);
    }

    @Test
    void whereAnyNoticeIsFreeABookingIsKeptAheadOfAnUncertainEnd() {
        RescheduleModel model = new RescheduleModel(
                "two",
                Timing.of(Duration.ofDays(1)),
                new RescheduleModel.Terms(0, 5, Map.of()),
                List.of(
                        new BookedActivity(
                                "a",
                                "",
                                List.of(),
                                Distribution.of(Map.of(2, 3.0, 7, 2.0)),
                                Map.of(),
                                BookedActivity.Move.FREE,
                                false),
                        new BookedActivity(
                                "b",
                                "",
                                List.of("a"),
                                Distribution.of(1),
                                Map.of(),
                                new BookedActivity.Move(1, 0),
                                false)),
                List.of());

        // Booked for period 3, b is pulled in by one with a chance of 0.6, and else moved for nothing. The mean end is
        // 5.
        assertThat(model.solve(EXACT).value()).isCloseTo(0.6 + 5 * 5, within(1e-9));
        assertThat(model.solve(APPROXIMATE)
                        .compare(200, 1, Progress.NONE)
                        .get(0)
                        .mean())
                .isCloseTo(
                        model.solve(EXACT).compare(200, 1, Progress.NONE).get(0).mean(), within(1e-9));
    }

    @Test
    void aSimulatedRunRefusesWhatTheModelForbids() {
        BookedActivity.Move move = new BookedActivity.Move(8, 0.5);
        RescheduleModel model = new RescheduleModel(
                "three",
                Timing.of(Duration.ofDays(1)),
                new RescheduleModel.Terms(9, 1, Map.of("crew", 1)),
                List.of(
                        new BookedActivity("a", "", List.of(), Distribution.of(3), Map.of("crew", 1), move, false),
                        new BookedActivity("b", "", List.of(), Distribution.of(1), Map.of("crew", 1), move, false),
                        new BookedActivity("c", "", List.of("a"), Distribution.of(1), Map.of(), move, false)),
                List.of());
        SimulatedSchedule run = new SimulatedSchedule(model, 1, 0);
        run.book(2, 3);
        run.start(0);

        assertThatThrownBy(() -> run.start(1)).hasMessageContaining("without its resources");
        assertThatThrownBy(() -> run.start(2)).hasMessageContaining("against its links");
        run.advance();
        assertThatThrownBy(() -> run.move(2, 0)).hasMessageContaining("into the past");
        run.move(2, 6);
        assertThatThrownBy(() -> run.move(2, 7)).hasMessageContaining("twice in a period");
        assertThat(run.cost()).isEqualTo(8 * 0.5 * 0.5 * 3);
    }
}
