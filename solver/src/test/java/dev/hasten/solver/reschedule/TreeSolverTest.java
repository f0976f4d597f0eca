package dev.hasten.solver.reschedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import dev.hasten.solver.reschedule.internal.TreeSolver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TreeSolverTest {
    private static final SolveOptions OPTIONS = SolveOptions.defaults().withThreads(1);

    private static Map<Situation, Advice> table(RescheduleModel model, Situation from) {
        return TreeSolver.solve(model, from, OPTIONS, TreeSolver.Budget.REVIEW);
    }

    /** The same project, where a1 has a flat fee and a2 may be moved for nothing with two periods' notice. */
    private static RescheduleModel withFees(RescheduleModel model) {
        return new RescheduleModel(
                model.name(),
                model.timing(),
                model.terms(),
                model.activities(),
                model.durations().scenarios(),
                Map.of(
                        "a1", new MoveCost(1, List.of(new MoveCost.Step(0, 4, List.of(), 1))),
                        "a2",
                                new MoveCost(
                                        1,
                                        List.of(
                                                new MoveCost.Step(0, 0, List.of(2.0, 7.0), 6),
                                                new MoveCost.Step(2, 0, List.of(), 0)))));
    }

    /**
     * A survey shows which of two chains needs the crane first. A row of steps follows each chain, and each of those
     * steps has a booking of its own, which is far too much for the exact solver.
     */
    private static RescheduleModel surveyWithRows(int steps) {
        BookedActivity.Move move = new BookedActivity.Move(10, 0.5);
        List<BookedActivity> tasks = new ArrayList<>();
        tasks.add(task("survey", List.of(), Distribution.of(Map.of(1, 1.0, 2, 1.0)), Map.of(), move));
        for (String chain : List.of("x", "y")) {
            tasks.add(task(chain, List.of("survey"), Distribution.of(2), Map.of("crane", 1), move));
            tasks.add(task(chain + 0, List.of(chain), Distribution.of(Map.of(1, 1.0, 6, 1.0)), Map.of(), move));
            for (int step = 1; step <= steps; step++) {
                tasks.add(task(chain + step, List.of(chain + (step - 1)), Distribution.of(1), Map.of(), move));
            }
        }
        return new RescheduleModel(
                "rows",
                Timing.of(Duration.ofDays(1)),
                new RescheduleModel.Terms(10 + steps, 100, Map.of("crane", 1)),
                tasks,
                List.of(
                        new RescheduleModel.Scenario(1, Map.of("survey", 1, "x0", 6, "y0", 1)),
                        new RescheduleModel.Scenario(1, Map.of("survey", 2, "x0", 1, "y0", 6))));
    }

    private static BookedActivity task(
            String id, List<String> after, Distribution takes, Map<String, Integer> needs, BookedActivity.Move move) {
        return new BookedActivity(id, "", after, takes, needs, move, false);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void itComesWithinOnePercentOfTheOptimumFromAnyBaseline(int seed) {
        RescheduleModel plain = RescheduleTest.random(4, seed);
        RescheduleModel model = seed % 3 == 0 ? withFees(plain) : plain;
        int[] baseline = new Random(seed).ints(4, -1, 5).toArray();

        for (Situation from : List.of(model.opening(), model.opening().with(activity -> baseline[activity]))) {
            Situation key = ExactSolver.key(model, from);
            double optimum =
                    ExactSolver.solve(model, from, OPTIONS).table().get(key).cost();

            assertThat(table(model, from).get(key).cost()).isBetween(optimum - 1e-7, 1.01 * optimum + 1e-7);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void itsFiguresAreThoseOfSimulatedProjectsThatFollowIt(int seed) {
        RescheduleModel model = withFees(RescheduleTest.random(7, seed));
        Map<Situation, Advice> table = table(model, model.opening());
        Mean cost = new Mean();
        Mean late = new Mean();
        for (int run = 0; run < 5000; run++) {
            SimulatedSchedule project =
                    new SimulatedSchedule(model, 1, run).follow(at -> table.get(ExactSolver.key(model, at)));
            cost.add(project.cost());
            late.add(project.now() > model.terms().due() ? 1 : 0);
        }

        Advice opening = table.get(model.opening());
        assertThat(opening.cost()).isCloseTo(cost.value(), within(4 * cost.standardError()));
        assertThat(opening.lateChance()).isCloseTo(late.value(), within(4 * late.standardError() + 1e-3));
    }

    @Tag("slow")
    @Test
    void itCostsNoMoreThanKeepingToItsOwnBaseline() {
        RescheduleModel model = RescheduleTest.random(20, 2);
        Map<Situation, Advice> table = TreeSolver.solve(model, model.opening(), OPTIONS, TreeSolver.Budget.OPENING);
        SchedulingRule kept =
                ListRule.buffered(table.get(model.opening()).booked()).on(model);
        Mean loss = new Mean();
        for (int run = 0; run < 2000; run++) {
            SimulatedSchedule ours =
                    new SimulatedSchedule(model, 1, run).follow(at -> table.get(ExactSolver.key(model, at)));
            loss.add(ours.cost()
                    - new SimulatedSchedule(model, 1, run).follow(kept).cost());
        }

        assertThat(loss.value()).isLessThanOrEqualTo(0);
    }

    @Test
    void aProjectWithTooManyOutcomesGetsNoTable() {
        RescheduleModel model = RescheduleTest.random(40, 2);

        assertThat(table(model, model.opening())).isEmpty();
    }

    @Tag("slow")
    @Test
    void aProjectOfTwentyFiveActivitiesLearnsFromItsSurveyAndIsNeverLate() {
        RescheduleModel model = surveyWithRows(10);
        Policy policy = PolicyFile.decode(PolicyFile.encode(model.solve(OPTIONS)));
        Performance simulated = policy.compare(400, 1, Progress.NONE).get(0);
        Policy planner = model.solve(OPTIONS.withMethod(Method.APPROXIMATE).withMemory(0));

        assertThat(policy.estimate().orElseThrow().standardError()).isZero();
        // In the second scenario it is on time only if y gets the crane at once: 2 + 2 + 6 periods, and the row.
        assertThat(simulated.lateShare()).isZero();
        assertThat(policy.value()).isCloseTo(simulated.mean(), within(4 * simulated.standardError() + 1e-9));
        assertThat(simulated.mean())
                .isLessThanOrEqualTo(
                        planner.compare(400, 1, Progress.NONE).get(0).mean());
    }

    @Test
    void aProjectThatHasLeftItsTableStillGivesTheCraneToTheLongChain() {
        RescheduleModel model = surveyWithRows(6);
        int survey = model.network().indexOf("survey");
        int x = model.network().indexOf("x");
        int y = model.network().indexOf("y");
        int[] ages = IntStream.range(0, model.network().size())
                .map(activity -> activity == survey ? Situation.FINISHED : Situation.WAITING)
                .toArray();
        int[] took = new int[ages.length];
        took[survey] = 2;
        Situation late = Situation.of(
                        model, model.terms().due() - 2, ages, model.durations().fitting(ages, took))
                .with(activity -> activity == x ? 0 : 2);

        assertThat(table(model, late).get(late).starts().stream()).containsExactly(y);
    }
}
