package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.risk.RiskModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@code risk} kind as its users meet it. */
class RiskTest {
    private static final String MODEL = """
            name: dig
            kind: risk
            period: 1d
            due: 6
            alertAbove: 3
            activities:
              - {id: survey, duration: 1}
              - {id: slab, duration: 2}
              - {id: piles, duration: 10}
              - {id: frame, duration: 3}
            branches:
              - {after: survey, join: frame,
                 plans: [{chance: 0.75, activities: slab}, {chance: 0.25, activities: piles}]}
            """;

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void theLongPlanRaisesAnAlertAndItsEarlyEndClearsIt() throws IOException {
        Path log = file("log.csv", """
                time,order,type,model,activity
                2026-03-01T00:00:00Z,A,opened,dig,
                2026-03-02T00:00:00Z,A,completed,,survey
                2026-03-02T00:00:00Z,A,started,,piles
                2026-03-05T00:00:00Z,A,completed,,piles
                """);
        List<JsonNode> decisions = Run.of("replay", file("dig.yaml", MODEL), log, "--json", "--strict")
                .json();
        List<JsonNode> acting = decisions.stream()
                .filter(decision -> !decision.path("commands").isEmpty())
                .toList();

        // By piles the project ends on day 14, which is 8 late; by slab it is on time.
        assertThat(decisions.get(0).at("/figures/worstTardiness").asDouble()).isCloseTo(2, within(1e-6));
        assertThat(acting.get(0).at("/figures/worstTardiness").asDouble()).isCloseTo(8, within(0.1));
        assertThat(acting.get(0).get("commands").findValuesAsText("action")).containsExactly("alert", "alert");
        assertThat(acting.get(0).get("commands").findValuesAsText("activity"))
                .containsExactlyInAnyOrder("piles", "frame");
        assertThat(acting.get(1).at("/figures/worstTardiness").asDouble()).isCloseTo(1, within(0.1));
        assertThat(acting.get(1).get("commands").findValuesAsText("action")).containsOnly("clear");
    }

    @Test
    void thePromiseLeavesTheToleratedTardinessAndNamesStayTextInTheReport() throws IOException {
        Path report = folder.resolve("risk.html");
        JsonNode solved = Run.of(
                        "solve",
                        file("dig.yaml", MODEL.replace("survey", "'</script><b>'")),
                        "--tolerate",
                        1,
                        "--report",
                        report,
                        "--json")
                .json()
                .get(0);

        // A quarter of the projects end on day 14.
        assertThat(solved.findPath("promise").asDouble()).isCloseTo(10, within(0.011));
        assertThat(solved.findPath("criticality").get("piles").asDouble()).isEqualTo(1);
        assertThat(solved.findPath("criticality").get("slab").asDouble()).isZero();
        assertThat(Files.readString(report))
                .contains("Tardiness against the due date", "&lt;b&gt;")
                .doesNotContain("</script><b>");
    }

    @Test
    void reworkAndAChanceOfBeingNeededChangeOnlyTheDistribution() throws IOException {
        Path model = file("m.yaml", """
                {name: m, kind: risk, period: 1d, due: 1, activities: [
                  {id: a, duration: 3, rework: {chance: 0.5, duration: 2}},
                  {id: b, after: a, duration: 10, chance: 0.2}]}
                """);

        // On average there is one more pass, so 3 + 2 + 0.2 * 10 - 1.
        assertThat(Run.of("solve", model, "--json").json().get(0).get("value").asDouble())
                .isCloseTo(6, within(1e-6));
    }

    @Test
    void aTaskTablesThreePointEstimatesAreImported() throws IOException {
        Path model = folder.resolve("m.yaml");
        Run.of(
                "import",
                file("tasks.csv", "id,name,optimistic,most likely,pessimistic\n1,Dig,2,4,12\n"),
                "--kind",
                "risk",
                "-o",
                model);

        Distribution duration =
                ((RiskModel) Models.read(model)).activities().get(0).duration();
        assertThat(duration.value(0)).isBetween(2.0, 4.0);
        assertThat(duration.max()).isBetween(8.0, 12.0);
    }
}
