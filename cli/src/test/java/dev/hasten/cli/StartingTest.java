package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The {@code npv} and {@code ssp} kinds, live. */
class StartingTest {
    /** Alone, b is worth 1000 × 0.5 / 0.6 − 100. */
    private static final String PROJECT = "{name: m, kind: npv, period: 1d, discount: 0.1, payoff: %d,"
            + " activities: [{id: a, mean: 10, cash: -1}, {id: b, mean: 2, cash: %d}]}";

    @TempDir
    Path folder;

    private List<JsonNode> replay(String model, String... rows) throws IOException {
        String log = IntStream.range(0, rows.length)
                .mapToObj(i -> "2026-03-02T0" + (i + 1) + ":00Z,P," + rows[i] + "\n")
                .collect(Collectors.joining());
        return Run.of(
                        "replay",
                        Files.writeString(folder.resolve("m.yaml"), model),
                        Files.writeString(
                                folder.resolve("log.csv"),
                                "time,order,type,activity,state,model\n2026-03-02T00:00Z,P,opened,,,m\n" + log),
                        "--json",
                        "--strict")
                .json();
    }

    private static String commands(JsonNode decision) {
        return decision.get("commands")
                .valueStream()
                .map(command -> command.get("action").asText() + " "
                        + command.get("activity").asText())
                .collect(Collectors.joining(", "));
    }

    @Test
    void theCostlyActivityWaitsForTheSlowOne() throws IOException {
        List<JsonNode> decisions = replay(PROJECT.formatted(1000, -300), "completed,a", "completed,b");
        assertThat(decisions).extracting(StartingTest::commands).containsExactly("start a", "start b", "");
        double afterA = 1000 * 0.5 / 0.6 - 300;
        // Both at once: the end is discounted by 1/2 + 5/6 − 6/7, the factors of a, b and the first of them.
        double early = 1000 * (1 / 2.0 + 5 / 6.0 - 6 / 7.0) - 301;
        assertThat(decisions.get(0).at("/figures/expectedValue").asDouble()).isCloseTo(afterA / 2 - 1, within(1e-3));
        assertThat(decisions.get(0).at("/figures/saving").asDouble()).isCloseTo(afterA / 2 - 1 - early, within(1e-3));
        assertThat(decisions.get(1).at("/figures/expectedValue").asDouble()).isCloseTo(afterA, within(1e-3));
        assertThat(decisions.get(2).at("/figures/expectedValue").asDouble(-1)).isZero();
    }

    @Test
    void afterAStartThatWasNotAskedForNothingIsInterruptedAndTheFiguresAreNotExact() throws IOException {
        assertThat(replay(PROJECT.formatted(1000, -300), "started,b"))
                .extracting(StartingTest::commands)
                .containsExactly("start a");
        JsonNode status = Run.of("replay", folder.resolve("m.yaml"), folder.resolve("log.csv"), "--status", "--json")
                .json()
                .get(0);
        assertThat(status.get("method").asText()).isEqualTo("approximate");
        assertThat(status.at("/figures/expectedValue").asDouble())
                .isCloseTo(1000 * (1 / 2.0 + 5 / 6.0 - 6 / 7.0) - 1, within(1e-3));
    }

    @Test
    void aProjectThatDoesNotPayIsAbandonedAtItsOpening() throws IOException {
        assertThat(replay(PROJECT.formatted(100, -300)))
                .extracting(StartingTest::commands)
                .containsExactly("abandon a, abandon b");
    }

    @Test
    void anImportedPlanWithLagsRunsThroughTheEngineAsInTheSimulator() {
        Path model = folder.resolve("fit-out.yaml");
        Run.of("import", Run.ROOT.resolve("examples/fit-out.csv"), "--kind", "npv", "-o", model, "--json")
                .json();
        assertThat(Run.of("simulate", model, "--runs", 200, "--events", folder.resolve("log"), "--json")
                        .json()
                        .get(0)
                        .get("mean")
                        .asDouble())
                .isPositive()
                .isCloseTo(
                        Run.of("simulate", model, "--runs", 200, "--json")
                                .json()
                                .get(0)
                                .get("mean")
                                .asDouble(),
                        withinPercentage(1e-3));
    }

    @Test
    void anObservedStateBringsItsActionAndWhatTheOthersWouldCost() throws IOException {
        List<JsonNode> decisions = replay(
                Files.readString(Run.MODELS.resolve("customs.yaml")).replace("name: customs", "name: m"),
                "observed,,inspection",
                "observed,,released");
        assertThat(decisions)
                .extracting(StartingTest::commands)
                .containsExactly("use-broker arrived", "queue inspection", "");
        // Queueing costs 4 × 120. Booking once costs 300, and half the time the queue follows.
        assertThat(decisions.get(1).at("/figures/expectedCost").asDouble()).isEqualTo(480);
        assertThat(decisions.get(1).at("/alternatives/0/extraCost").asDouble()).isEqualTo(60);
        assertThat(decisions.get(2).get("phase").asText()).isEqualTo("finished");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a: {x: {cost: 1, to: b}}, b: {x: {cost: 1, to: {a: 1, z: 1}}} | `b` to `a` to `b`",
                "a: {x: {cost: 1, to: {a: 1, z: 0}}} | cannot be left",
                "a: {x: {cost: 1, to: zz}} | Did you mean `z`?"
            })
    void aProcessThatNeedNotEndIsRefused(String states, String message) {
        assertThatThrownBy(() -> Models.parse("{kind: ssp, start: a, goal: z, states: {" + states + "}}", "m.yaml"))
                .hasMessageStartingWith("m.yaml:1")
                .hasMessageContaining(message);
    }
}
