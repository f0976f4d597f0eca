package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.expedite.ExpediteWorld;
import dev.hasten.controller.replay.Replay;
import dev.hasten.controller.replay.World;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs seeded orders through the engine, and holds its figures to what then happens. The world has a model of its own,
 * without the efforts and the work that its events decline and skip, and some of its scans are lost.
 */
@Tag("slow")
class CalibrationTest {
    private static final Instant START = Instant.parse("2026-01-05T00:00:00Z");

    private static final String EXPEDITE = """
 {name: m, kind: expedite, period: 1d, due: 13, confirm: %s, costs: {waiting: 3, late: 90}, pause: false,
  efforts: [{name: usual, cost: 5, progress: {0: 1, 1: 2, 2: 1}}%s],
  activities: [{id: cut, length: 4},
   {id: buy, duration: {2: 3, 4: 2, 7: 1}, efforts: [{name: usual, cost: 0, progress: 1}%s]},
   {id: test, after: [cut], length: %d},
   {id: sew, after: [test, buy], length: 3},
   {id: ship, after: [sew], duration: {3: 2, 5: 1}, efforts: [{name: usual, cost: 0, progress: 1}%s]}]}""";
    private static final String RUSH = ", {name: rush, cost: 30, progress: 2}";

    private static final String NPV = """
 {name: m, kind: npv, period: 1d, payoff: 1000, discount: 0.01, activities: [{id: a, mean: 6, cash: -20},
  {id: b, mean: 2, cash: -300}, {id: test, after: [a], mean: %d}, {id: c, after: [test, b], mean: 3, cash: -50}]}""";

    private static final String RISK = """
 {name: m, kind: risk, period: 1d, due: 11, activities: [{id: buy, duration: {2: 1, 5: 2, 9: 1}},
  {id: b, duration: {3: 1, 7: 1}}, {id: test, after: [b], duration: %d},
  {id: c, after: [buy, test], duration: {2: 1, 4: 1, 6: 1}}]}""";

    private static final String RESCHEDULE = """
 {name: m, kind: reschedule, period: 1d, due: 10, costs: {late: 30}, resources: {crew: 1}, activities: [
  {id: a, duration: {2: 2, 3: 2, 5: 1}, needs: {crew: 1}, move: {cost: 10, noticeFactor: 0.7}},
  {id: b, duration: {1: 1, 3: 1}, needs: {crew: 1}, move: {cost: 10, noticeFactor: 0.7}},
  {id: test, after: [a], duration: %d},
  {id: c, after: [test], duration: {2: 1, 3: 1, 4: 1}, move: {cost: 20, noticeFactor: 0.7}},
  {id: d, after: [b, c], duration: {2: 2, 4: 1}, move: {cost: 20, noticeFactor: 0.7}}]}""";

    @TempDir
    Path folder;

    private final Map<String, List<Snapshot>> statuses = new TreeMap<>();
    private final List<Map<String, Object>> atOpening =
            new ArrayList<>(List.of(Map.of("type", "skipped", "activity", "test")));
    private Predicate<Event> lost = event -> false;

    private Policy solve(String yaml, Method method) throws IOException {
        return Models.read(Files.writeString(folder.resolve("m.yaml"), yaml))
                .solve(SolveOptions.defaults().withMethod(method));
    }

    private Performance run(Policy policy, World world) {
        Replay replay = new Replay(
                Catalog.of(List.of(Kinds.name(policy))), Settings.HISTORY.withStatuses(), world::obey, rejection -> {
                    throw new AssertionError(rejection.reason());
                });
        replay.onStatus(status -> statuses.computeIfAbsent(status.snapshot().order(), order -> new ArrayList<>())
                .add(status.snapshot()));
        Origin origin = new Origin("test", new byte[0]);
        while (!world.ended()) {
            for (Event event : world.advance()) {
                if (!lost.test(event)) {
                    replay.accept(event, origin);
                }
                for (Map<String, Object> fields :
                        event.type() == EventType.OPENED ? atOpening : List.<Map<String, Object>>of()) {
                    Event.Builder more = Event.of(event.time(), event.order(), EventType.CHANGED);
                    fields.forEach(more::with);
                    replay.accept(more.build(), origin);
                }
            }
            replay.advanceTo(world.reviewTime());
        }
        return world.result();
    }

    private static World.Scenario orders(int count) {
        return new World.Scenario(count, count, 7, START);
    }

    private static Snapshot at(List<Snapshot> life, int day) {
        return life.stream()
                .filter(status -> !status.time().isAfter(START.plus(Duration.ofDays(day))))
                .reduce((older, newer) -> newer)
                .orElseThrow();
    }

    /** The forecasts of a day hold within three and a half standard errors. */
    private void assertCalibrated(int day, String chance, Function<Snapshot, Eta> eta) {
        Mean surprise = new Mean();
        List<Function<Eta, Instant>> points = List.of(Eta::p10, Eta::p50, Eta::p90);
        double[] before = new double[3];
        double[] by = new double[3];
        for (List<Snapshot> life : statuses.values()) {
            Snapshot then = at(life, day);
            Snapshot last = life.get(life.size() - 1);
            assertThat(last.phase()).isEqualTo(Phase.FINISHED);
            if (then.phase() == Phase.OPEN) {
                surprise.add((last.ended().isAfter(last.due()) ? 1 : 0)
                        - then.figures().get(chance));
                for (int i = 0; i < 3; i++) {
                    before[i] += last.ended().isBefore(points.get(i).apply(eta.apply(then))) ? 1 : 0;
                    by[i] += last.ended().isAfter(points.get(i).apply(eta.apply(then))) ? 0 : 1;
                }
            }
        }
        assertThat(surprise.count()).isGreaterThan(statuses.size() / 2);
        assertThat(surprise.standardError())
                .as("some are late, and some are not")
                .isPositive();
        assertThat(surprise.value())
                .as("%s on day %d", chance, day)
                .isCloseTo(0, within(3.5 * surprise.standardError()));
        for (int i = 0; i < 3; i++) {
            double share = 0.1 + 0.4 * i;
            double error = 3.5 * Math.sqrt(share * (1 - share) / surprise.count());
            assertThat(before[i] / surprise.count())
                    .as("ends before %s on day %d", share, day)
                    .isLessThan(share + error);
            assertThat(by[i] / surprise.count())
                    .as("ends by %s on day %d", share, day)
                    .isGreaterThan(share - error);
        }
    }

    private void assertMatches(Performance result, String... figures) {
        Snapshot first = at(statuses.get("PO-1"), 0);
        assertThat(Stream.of(figures).mapToDouble(first.figures()::get).sum())
                .isCloseTo(result.mean(), within(3.5 * result.standardError()));
    }

    @ParameterizedTest
    @CsvSource({"EXACT, true", "EXACT, false", "APPROXIMATE, true", "APPROXIMATE, false"})
    void expedite(Method method, boolean followed) throws IOException {
        String rush = followed ? RUSH : "";
        Policy real = solve(EXPEDITE.formatted(false, rush, rush, 0, ""), Method.EXACT);
        atOpening.add(Map.of("type", "declined", "activity", "ship", "effort", "rush"));
        lost = event -> (event.type() == EventType.EFFORT && !followed)
                || (event.type() == EventType.COMPLETED
                        && event.activity().equals("sew")
                        && event.order().endsWith("3"));
        Performance result = run(
                solve(EXPEDITE.formatted(!followed, RUSH, RUSH, 3, RUSH), method),
                ExpediteWorld.shared((ExpeditePolicy) real, orders(2000)));
        for (int day : new int[] {0, 3, 6}) {
            assertCalibrated(
                    day,
                    followed ? "lateChance" : "unaidedLateChance",
                    followed ? Snapshot::etaAdvised : Snapshot::eta);
        }
        assertMatches(result, followed ? new String[] {"expectedCost"} : new String[] {"expectedCost", "saving"});
    }

    @Test
    void npv() throws IOException {
        atOpening.add(Map.of("due", START.plus(Duration.ofDays(12))));
        Performance result = run(
                solve(NPV.formatted(5), Method.EXACT),
                Kinds.world(solve(NPV.formatted(0), Method.EXACT), orders(1500)));
        assertCalibrated(0, "lateChance", Snapshot::etaAdvised);
        assertCalibrated(3, "lateChance", Snapshot::etaAdvised);
        assertMatches(result, "expectedValue");
    }

    @Test
    void risk() throws IOException {
        lost = event -> "test".equals(event.activity());
        Performance result = run(
                solve(RISK.formatted(4), Method.EXACT),
                Kinds.world(solve(RISK.formatted(0), Method.EXACT), orders(500)));
        assertCalibrated(0, "lateChance", Snapshot::eta);
        assertCalibrated(4, "lateChance", Snapshot::eta);
        assertMatches(result, "expectedTardiness");
    }

    @ParameterizedTest
    @EnumSource(names = {"EXACT", "APPROXIMATE"})
    void reschedule(Method method) throws IOException {
        Performance result = run(
                solve(RESCHEDULE.formatted(3), method),
                Kinds.world(solve(RESCHEDULE.formatted(0), Method.EXACT), orders(3000)));
        assertCalibrated(0, "lateChance", Snapshot::etaAdvised);
        assertCalibrated(2, "lateChance", Snapshot::etaAdvised);
        assertMatches(result, "expectedCost");
        Mean surprise = new Mean();
        for (List<Snapshot> life : statuses.values()) {
            Snapshot last = life.get(life.size() - 1);
            double moves =
                    last.figures().get("moveCost") - at(life, 1).figures().get("moveCost");
            surprise.add(moves
                    + 30 * Math.max(0, -last.periodsLeft())
                    - at(life, 2).figures().get("expectedCost"));
        }
        assertThat(surprise.value()).isCloseTo(0, within(3.5 * surprise.standardError()));
    }
}
