package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Method;
import dev.hasten.solver.Policy;
import dev.hasten.solver.SolveOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models on which an estimate goes wrong easily, and limits within an order as the commands see them. */
class ApproximateExpeditingTest {
    private static final Path CASES = Run.ROOT.resolve("cli/src/test/resources/approximate");

    @TempDir
    Path folder;

    private static JsonNode solve(String name, String method) {
        return Run.of("solve", CASES.resolve(name + ".yaml"), "--method", method, "--json")
                .json()
                .get(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"expedite-rare-hold", "expedite-economy"})
    void aSmallModelIsAllEndgame(String name) {
        assertThat(solve(name, "approximate").get("value").asDouble())
                .isCloseTo(solve(name, "exact").get("value").asDouble(), withinPercentage(1e-6));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"expedite-rare-hold", "expedite-economy"})
    void andItIsWithinTwoPercentWithNoTables(String name) {
        Policy policy = Models.read(CASES.resolve(name + ".yaml"))
                .solve(SolveOptions.defaults().withMethod(Method.APPROXIMATE).withMemory(0));
        double optimum = solve(name, "exact").get("value").asDouble();
        assertThat(policy.value()).isCloseTo(optimum, withinPercentage(2));
        assertThat(policy.estimate().orElseThrow().standardError()).isLessThan(0.005 * optimum);
    }

    @Tag("slow")
    @Test
    void aTableThatWouldTakeMinutesIsNotTried() {
        JsonNode solved = solve("expedite-slow", "auto");
        assertThat(solved.get("method").asText()).isEqualTo("approximate");
        assertThat(solved.get("value").asDouble())
                .isLessThan(1.03 * solved.get("bound").asDouble());
    }

    @Tag("slow")
    @Test
    void anOrderThatIsFarBehindCostsLessThanAtTheUsualEffort() {
        Path model = folder.resolve("late.yaml");
        assertThat(Run.of("import", CASES.resolve("late-approximate.csv"), "--name", "late", "-o", model)
                        .status())
                .isZero();
        JsonNode figures = Run.of("replay", model, CASES.resolve("late-approximate.jsonl"), "--json")
                .json()
                .get(0)
                .get("figures");
        // The usual effort takes 106 periods on average, of which 66 are late at 200 each.
        assertThat(figures.get("expectedCost").asDouble()).isLessThan(13_000);
        assertThat(figures.get("saving").asDouble()).isPositive();
    }

    private static long count(JsonNode plan, String action) {
        return plan.properties().stream()
                .filter(entry -> entry.getValue().asText().equals(action))
                .count();
    }

    @Test
    void noPlanOrAlternativeHasTheOneCraneTwice() {
        Path model = Run.MODELS.resolve("warehouse.yaml");
        Path log = folder.resolve("orders.jsonl");
        Run.of("simulate", model, "--runs", 5, "--events", log, "--json").json();
        List<JsonNode> decisions =
                Run.of("replay", model, log, "--json", "--strict").json();
        assertThat(decisions)
                .anyMatch(decision -> !decision.path("alternatives").isEmpty());
        assertThat(decisions.stream()
                        .flatMap(decision -> decision.findValues("plan").stream())
                        .map(plan -> count(plan, "lift")))
                .containsOnly(0L, 1L);
    }

    @Test
    void aPurchaseHoldsItsUnitUntilTheNextPeriod() throws IOException {
        Path model = Files.writeString(folder.resolve("m.yaml"), """
            {name: m, kind: expedite, period: 1d, due: 4, pause: false, costs: {late: 100}, limits: {slot: 1},
             efforts: [{name: sea, cost: 0, progress: 1}],
             activities: [{id: a, duration: 9, upgrades: [%1$s]}, {id: b, duration: 9, upgrades: [%1$s]},
                          {id: c, duration: 2, efforts: [{name: sea, cost: 0, progress: 1}, %2$s]}]}
            """.formatted(
                "{name: air, fee: 10, duration: 3, until: 5, uses: {slot: 1}}", "{name: rush, cost: 1, progress: 2}"));
        Path log = OneOrder.log(
                folder, "0 'type':'opened','model':'m'", "0.5 'type':'declined','activity':'c','effort':'rush'");
        List<JsonNode> decisions = Run.of("replay", model, log, "--until", OneOrder.day(1.5), "--json", "--strict")
                .json();
        assertThat(decisions.stream()
                        .filter(decision -> decision.get("commands")
                                .findValuesAsText("action")
                                .contains("air"))
                        .map(decision -> decision.get("time").asText()))
                .containsExactly(OneOrder.day(0), OneOrder.day(1));
    }

    /** Priority halves the days to go, and each then costs 240 in place of 205: 41% less. */
    @Test
    void anOrderThatIsMonthsOverdueStillPaysForWhatHalvesItsWait() throws IOException {
        Path log = OneOrder.log(
                folder,
                "0 'type':'opened','model':'bicycle'",
                "1 'type':'completed','activity':'frame'",
                "1 'type':'completed','activity':'wheels'");
        JsonNode status = Run.of(
                        "replay",
                        Run.MODELS.resolve("bicycle.yaml"),
                        log,
                        "--until",
                        OneOrder.day(250),
                        "--status",
                        "--json")
                .json()
                .get(0);
        double saving = status.at("/figures/saving").asDouble();

        assertThat(status.get("method").asText()).isEqualTo("approximate");
        assertThat(status.at("/plan/ship-gears").asText()).isEqualTo("priority");
        assertThat(saving / (saving + status.at("/figures/expectedCost").asDouble()))
                .isBetween(0.36, 0.48);
    }
}
