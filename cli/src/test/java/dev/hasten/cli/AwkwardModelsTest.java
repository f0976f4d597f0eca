package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Method;
import dev.hasten.solver.Model;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PriorityRule;
import dev.hasten.solver.portfolio.SimulatedShop;
import dev.hasten.solver.portfolio.internal.PortfolioSolver;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small projects and shops that mislead a simple policy. */
class AwkwardModelsTest {
    private static final Path CASES = Run.ROOT.resolve("cli/src/test/resources/cases/approximate");
    private static final SolveOptions APPROXIMATE = SolveOptions.defaults().withMethod(Method.APPROXIMATE);

    /** From the exact solver, which {@code RescheduleTest} holds to a plain search. */
    private static final double SURVEY = 15.625;

    @TempDir
    Path folder;

    private static RescheduleModel project(String name) {
        return (RescheduleModel) Models.read(CASES.resolve(name + ".yaml"));
    }

    private static Performance simulated(Policy policy, int runs) {
        return PolicyFile.decode(PolicyFile.encode(policy))
                .compare(runs, 1, Progress.NONE)
                .get(0);
    }

    @Test
    void workOnTheSideDoesNotCostAProjectItsTable() {
        Policy policy = project("reschedule-survey-wide").solve(APPROXIMATE);
        Performance stored = simulated(policy, 400);

        assertThat(policy.value()).isCloseTo(SURVEY, within(1e-9));
        assertThat(stored.mean()).isCloseTo(SURVEY, within(4 * stored.standardError()));
        assertThat(stored.lateShare()).isZero();
    }

    @Test
    void sideWorkThatWaitsForTheSurveyIsBookedAsTheExactSolverWould() throws IOException {
        String text = Files.readString(CASES.resolve("reschedule-survey.yaml"))
                + "- {id: side, after: survey, duration: {1: 1, 7: 1}}\n";
        Model model = Models.parse(text, "m.yaml");
        Policy exact = model.solve(SolveOptions.defaults().withMethod(Method.EXACT));
        Policy policy = model.solve(APPROXIMATE);

        assertThat(policy.value()).isCloseTo(exact.value(), within(1e-9));
        assertThat(simulated(policy, 100).mean())
                .isCloseTo(simulated(exact, 100).mean(), within(1e-9));
    }

    @Test
    void workOnTheSideThatCanBeLateIsNotSolvedApart() {
        RescheduleModel model = (RescheduleModel) Models.parse("""
                {name: m, kind: reschedule, period: 1d, due: 2, costs: {late: 10}, activities: [
                  {id: a, duration: {2: 1, 4: 1}}, {id: b, duration: {1: 1, 4: 1}}]}""", "m.yaml");

        // Two periods late unless both are quick.
        assertThat(model.solve(APPROXIMATE).value()).isCloseTo(0.75 * 20, within(1e-9));
    }

    @Tag("slow")
    @Test
    void withNoTablesThePlannerStillLearnsFromTheSurvey() {
        RescheduleModel model = project("reschedule-survey");
        Performance planned = simulated(model.solve(APPROXIMATE.withMemory(0)), 400);

        assertThat(planned.lateShare()).isZero();
        assertThat(planned.mean())
                .isLessThan(1.15
                        * simulated(model.solve(SolveOptions.defaults()), 400).mean());
    }

    @Test
    void withNoTimeLeftAProjectGetsAPolicyUnlessItMustBeExact() {
        SolveOptions late = SolveOptions.defaults().withSecondsLeft(() -> 0);
        RescheduleModel model = project("reschedule-survey");
        List<Performance> results = model.solve(late).compare(100, 1, Progress.NONE);

        assertThat(results.get(0).mean())
                .isLessThanOrEqualTo(results.subList(1, 4).stream()
                        .mapToDouble(Performance::mean)
                        .min()
                        .orElseThrow());
        assertThatThrownBy(() -> model.solve(late.withMethod(Method.EXACT))).hasMessageContaining("time limit");
        assertThatThrownBy(() -> Models.read(Run.MODELS.resolve("foundry.yaml")).solve(late))
                .hasMessageContaining("time limit");
    }

    @Tag("slow")
    @Test
    void aTinyLateCostDoesNotCostAShopItsTable() {
        Policy policy = PolicyFile.decode(PolicyFile.encode(
                Models.read(CASES.resolve("portfolio-with-due.yaml")).solve(SolveOptions.defaults())));

        assertThat(policy.methodName()).isEqualTo("sequence");
        // Melchiors, table 7.11, for the same shop with no late cost.
        assertThat(policy.value()).isCloseTo(52.382, withinPercentage(0.5));
    }

    @Tag("slow")
    @Test
    void tuningInAShopWithAnUnstableRuleEndsAsGoodAsTheBestStableOne() {
        PortfolioModel model = (PortfolioModel) Models.read(CASES.resolve("portfolio-unstable-rule.yaml"));
        List<Performance> results =
                PortfolioSolver.approximateValue(model, SolveOptions.defaults()).compare(30_000, 1, Progress.NONE);

        assertThat(results)
                .filteredOn(result -> Double.isInfinite(result.mean()))
                .extracting(Performance::policy)
                .containsExactly("BD-GC-U");
        assertThat(results).allSatisfy(rule -> assertThat(results.get(0).mean()).isLessThan(1.03 * rule.mean()));
    }

    @Test
    void simulatedOrdersBringTheirOwnDueDatesToTheEngine() throws IOException {
        Path model = Files.writeString(folder.resolve("m.yaml"), """
                {name: m, kind: portfolio, period: 1h, rule: WEDD, resources: {saw: 1}, types: [
                  {id: t, arrivalRate: 0.7, due: {1: 1, 9: 1}, late: 1,
                   activities: [{id: cut, resource: saw, mean: 1}]}]}""");
        Path log = folder.resolve("log.jsonl");
        JsonNode closed = Run.of("simulate", model, "--runs", 300, "--events", log, "--json")
                .json()
                .get(0);
        JsonNode direct =
                Run.of("simulate", model, "--runs", 300, "--json").json().get(0);

        assertThat(closed.get("mean").asDouble())
                .isPositive()
                .isCloseTo(direct.get("mean").asDouble(), within(1e-6));
        assertThat(Files.readAllLines(log).stream()
                        .map(Run::parse)
                        .filter(event -> event.has("due"))
                        .map(event -> Math.round(Duration.between(
                                                Instant.parse(event.get("time").asText()),
                                                Instant.parse(event.get("due").asText()))
                                        .toSeconds()
                                / 3600.0))
                        .distinct())
                .containsExactlyInAnyOrder(1L, 9L);
    }

    @Test
    void simulateNamesAnUnstableRule() throws IOException {
        Path model = Files.writeString(
                folder.resolve("m.yaml"),
                Files.readString(CASES.resolve("portfolio-unstable-rule.yaml")) + "rule: WSPT\n");

        assertThat(Run.of("simulate", model, "--runs", 10_000).out())
                .containsPattern("BD-GC-U +unstable")
                .doesNotContain("Infinity");
        assertThat(Run.of("simulate", model, "--runs", 10_000, "--json").json())
                .filteredOn(row -> row.has("unstable"))
                .containsExactly(Run.parse("{\"policy\":\"BD-GC-U\",\"runs\":10000,\"unstable\":true}"));
    }

    @Test
    void aGeneratedShopMissesAboutAsManyDueDatesAsWasAskedFor() {
        String text = Run.of("generate", "--kind", "portfolio", "--activities", 4, "--tardy", 0.3)
                .out();
        PortfolioModel model = (PortfolioModel) Models.parse(text, "m.yaml");

        assertThat(model.types()).allMatch(type -> type.dues().isPresent());
        // The spread of the dates adds a little to the share that their mean would give.
        assertThat(new SimulatedShop(model, 20_000, 1)
                        .follow(PriorityRule.RAN)
                        .result("")
                        .lateShare())
                .isBetween(0.27, 0.4);
        assertThat(Run.of("generate", "--activities", 4, "--tardy", 0.3).err()).contains("`portfolio`");
    }

    @Test
    void aNewApproximateScheduleNeedsTheSecondFormat() {
        byte[] file = PolicyFile.encode(project("reschedule-survey").solve(APPROXIMATE));

        assertThat(ByteBuffer.wrap(file).getInt(8)).isEqualTo(2);
    }
}
