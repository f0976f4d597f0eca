package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.ingest.Models;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.risk.RiskModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code fit} and {@code learn} for the kinds that have one duration for each activity. */
class FittedDurationsTest {
    private static final Instant START = Instant.parse("2026-03-02T00:00:00Z");

    @TempDir
    Path folder;

    /** Forty orders, with events given as day, type and activity. */
    private Path log(IntFunction<String> events) throws IOException {
        List<String> rows = new ArrayList<>(List.of("time,order,type,activity,model"));
        for (int order = 0; order < 40; order++) {
            rows.add(START + ",o" + order + ",opened,,m");
            for (String event : events.apply(order).split(";", -1)) {
                List<String> parts = List.of(event.split(" ", -1));
                Instant time = START.plusSeconds((long) (86_400 * Double.parseDouble(parts.get(0))));
                rows.add(time + ",o" + order + "," + parts.get(1) + "," + parts.get(2) + ",");
            }
        }
        return Files.write(folder.resolve("log.csv"), rows);
    }

    private Path fitted(String model, Path log) throws IOException {
        Run run = Run.of("fit", Files.writeString(folder.resolve("m.yaml"), model), log, "-o", folder.resolve("out"));
        assertThat(run.status()).as(run.err()).isZero();
        return folder.resolve("out/m.yaml");
    }

    @Test
    void aRiskDurationTakesInReworkAndSkipsAndPlansThatWereNotTakenAreLeftOut() throws IOException {
        Path log = log(order -> "0 started dig;4 completed dig;"
                + (order % 2 == 0 ? "5 reworked dig;8 completed dig;" : "")
                + "10 started slab;12 completed slab;"
                + (order % 4 == 0 ? "12 skipped paint" : "12 started paint;16 completed paint"));
        RiskModel model = (RiskModel) Models.read(fitted("""
                kind: risk
                period: 1d
                activities:
                  - {id: dig, duration: 5, rework: {chance: 0.2, atMost: 1}}
                  - {id: slab, duration: 2}
                  - {id: piles, duration: {9: 1, 11: 1}}
                  - {id: paint, name: "Paint: two coats", duration: 6, chance: 0.5}
                branches:
                  - after: dig
                    join: paint
                    plans: [{chance: 0.5, activities: slab}, {chance: 0.5, activities: piles}]
                """, log));

        // The tail for what was never seen adds a little.
        assertThat(model.meanPeriods(0)).isBetween(6.0, 6.2);
        assertThat(model.meanPeriods(1)).isBetween(2.0, 2.1);
        assertThat(model.activities().get(2).duration()).isEqualTo(Distribution.of(Map.of(9, 1, 11, 1)));
        assertThat(model.activities().get(3).duration().chanceAbove(0)).isCloseTo(0.75, within(0.01));
        assertThat(model.title(3)).isEqualTo("Paint: two coats");
        assertThat(model.branches()).hasSize(1);
    }

    @Test
    void bookedWorkCountsWholePeriodsFromItsStartAndKeepsItsCostsAndScenarios() throws IOException {
        Path log = log(order -> "0 started dig;1 completed dig;5 started wire;7.4 completed wire");
        RescheduleModel model = (RescheduleModel) Models.read(fitted("""
                {name: m, kind: reschedule, period: 1d, due: 9, costs: {late: 7}, resources: {lift: 1},
                 scenarios: [{durations: {dig: 1}}, {durations: {dig: 4}}],
                 activities: [{id: dig}, {id: wire, after: dig, duration: 1, needs: {lift: 1}, move: {cost: 30}}]}
                """, log));

        assertThat(model.activity(1).duration().quantile(0.1)).isEqualTo(3);
        assertThat(model.activity(1).duration().quantile(0.9)).isEqualTo(3);
        assertThat(model.activity(1).move().cost()).isEqualTo(30);
        assertThat(model.activity(1).needs()).containsEntry("lift", 1);
        assertThat(model.meanPeriods(0)).isEqualTo(2.5);
    }

    @Test
    void workThatIsStillRunningCountsAsLastingAtLeastThatLong() throws IOException {
        Path log = log(order -> order % 2 == 0 ? "0 started a;2 completed a" : "0 started a;6 started b");
        RiskModel model = (RiskModel) Models.read(fitted(
                "{name: m, kind: risk, period: 1d, activities: [{id: a,"
                        + " duration: {2: 1, 9: 1}}, {id: b, duration: 9}]}",
                log));

        assertThat(model.activities().get(0).duration().chanceAbove(6)).isCloseTo(0.5, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(strings = {"risk", "reschedule"})
    void anExportGivesAModelOfTheKindThatIsAskedForAndLearningAgainKeepsEdits(String kind) throws IOException {
        List<String> rows = new ArrayList<>(List.of("order id,ordered,shipped,delivered"));
        for (int order = 0; order < 24; order++) {
            LocalDate day = LocalDate.of(2026, 1, 13).plusDays(order);
            int making = 4 + 2 * (order % 2);
            rows.add("o" + order + "," + day + "," + day.plusDays(making) + "," + day.plusDays(making + 3L));
        }
        Object[] command = {"learn", Files.write(folder.resolve("past.csv"), rows), "-o", folder, "--kind", kind};
        Path file = folder.resolve("models/past.yaml");

        assertThat(Run.of(command).status()).isZero();
        Files.writeString(file, Files.readString(file).replace("due: 9", "due: 12"));
        assertThat(Run.of(command).status()).isZero();

        Model model = Models.read(file);
        assertThat(model.kind()).isEqualTo(kind);
        assertThat(model.due()).hasValue(12);
        assertThat(model.meanPeriods(0)).isBetween(5.0, 5.3);
        assertThat(model.meanPeriods(1)).isBetween(3.0, 3.2);
    }

    @Test
    void aKindThatCannotBeLearntAndAPolicyFileAreRefusedWithTheRemedy() throws IOException {
        Path model = Files.writeString(
                folder.resolve("m.yaml"), "{kind: risk, period: 1d, activities: [{id: a, duration: 1}]}");
        Path policy = folder.resolve("m.policy");
        Run.of("solve", model, "-o", policy);

        assertThat(Run.of("learn", model, "-o", folder, "--kind", "npv").err()).contains("expedite, reschedule, risk");
        assertThat(Run.of("fit", policy, log(order -> "1 completed a"), "-o", folder.resolve("out"))
                        .err())
                .contains("m.policy", "fitted from its model file");
    }
}
