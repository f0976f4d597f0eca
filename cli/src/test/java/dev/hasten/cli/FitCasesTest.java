package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Histories on which a fitted model could mislead. */
class FitCasesTest {
    private static final Path CASES = Run.ROOT.resolve("cli/src/test/resources/history");

    @TempDir
    Path folder;

    /** Fits and replays a case, and gives each order's forecasts. */
    private List<JsonNode> forecasts(String name) throws IOException {
        Path log = CASES.resolve(name + ".csv");
        Run.of("fit", CASES.resolve(name + ".yaml"), log, "-o", folder.resolve("fitted"), "--strict", "--json")
                .json();
        Path rows = folder.resolve("forecasts.jsonl");
        Run.of(
                        "replay",
                        folder.resolve("fitted"),
                        log,
                        "--shadow",
                        "--strict",
                        "--forecasts",
                        rows,
                        "--report",
                        folder.resolve("r.html"))
                .json();
        return Files.readAllLines(rows).stream().map(Run::parse).toList();
    }

    @Test
    void theWaitBeforeAStartCountsUntilItIsOver() throws IOException {
        assertThat(forecasts("queue"))
                .hasSize(30)
                .allMatch(row -> row.at("/atOpening/lateChance").asDouble() > 0.9);
        JsonNode started = Run.of(
                        "replay",
                        folder.resolve("fitted"),
                        CASES.resolve("queue.csv"),
                        "--status",
                        "--json",
                        "--until",
                        "2026-01-16T00:00:00Z")
                .json()
                .get(0);
        assertThat(started.at("/eta/p50").asText()).isEqualTo("2026-01-17T00:00:00Z");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rounding", "short-steps"})
    void ordersThatAreAlwaysOnTimeAreNotRoundedIntoLateness(String name) throws IOException {
        assertThat(forecasts(name))
                .hasSize(30)
                .allMatch(row -> row.at("/atOpening/lateChance").asDouble(1) < 0.1);
        assertThat(Run.of("replay", folder.resolve("fitted"), CASES.resolve(name + ".csv"), "--shadow")
                        .out())
                .contains("a: carry on at the usual effort")
                .doesNotContain("rush");
    }

    @Test
    void aHistoryOfManyYearsIsUsedWhole() throws IOException {
        assertThat(forecasts("long-history")).hasSize(13);
    }

    @Test
    void ordersThatHadEndedByHalfTimeCountForNeitherSide() throws IOException {
        assertThat(forecasts("flattering-report").stream().filter(row -> row.has("atHalf")))
                .hasSize(5)
                .allMatch(row -> row.get("late").asBoolean());
        assertThat(Files.readString(folder.resolve("r.html")).replaceAll("<[^>]*>", " "))
                .containsPattern("Halfway to the due time +5 +\\S+ +0\\.000");
    }

    @Test
    void aCarrierThatAlwaysNeedsHalfAsLongAgainIsNotTakenAtItsWord() throws IOException {
        List<String> lines = new ArrayList<>(List.of("time,order,type,activity,model,remaining"));
        LocalDate day = LocalDate.of(2026, 1, 1);
        for (int i = 0; i < 41; i++, day = day.plusDays(20)) {
            lines.addAll(List.of(
                    day + "," + i + ",opened,,rounding,",
                    day + "," + i + ",estimated,a,,10d",
                    day.plusDays(15) + "," + i + ",completed,a,,"));
        }
        Path log = Files.write(folder.resolve("log.csv"), lines);
        Run.of("fit", CASES.resolve("rounding.yaml"), log, "-o", folder.resolve("fitted"), "--zone", "UTC", "--json")
                .json();
        Path next = Files.write(
                folder.resolve("next.csv"),
                List.of(lines.get(0), "2026-01-01,A,opened,,rounding,", "2026-01-01,A,estimated,a,,20d"));
        assertThat(Run.of("replay", folder.resolve("fitted"), next, "--zone", "UTC", "--status", "--json")
                        .json()
                        .get(0)
                        .at("/eta/p50")
                        .asText())
                .isEqualTo("2026-01-31T00:00:00Z");
    }
}
