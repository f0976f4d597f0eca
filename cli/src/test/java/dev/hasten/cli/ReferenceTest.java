package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Network;
import dev.hasten.solver.SolveOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceTest {
    private static Map<String, List<JsonNode>> byUntil(Path expected) throws IOException {
        return Files.readAllLines(expected).stream()
                .map(Run::parse)
                .collect(Collectors.groupingBy(row -> row.get("until").asText()));
    }

    private static Map<String, JsonNode> statuses(Path models, Path events, String until) {
        return Run.of("replay", models, events, "--shadow", "--status", "--until", until, "--json").json().stream()
                .collect(Collectors.toMap(status -> status.get("order").asText(), status -> status));
    }

    private static void assertMatches(JsonNode status, JsonNode expected, boolean skipsAhead) {
        assertThat(status).as("%s", expected).isNotNull();
        String both = status + " against " + expected;
        assertThat(status.get("phase")).as(both).isEqualTo(expected.get("phase"));
        if (expected.has("state")) {
            assertThat(status.get("state")).as(both).isEqualTo(expected.get("state"));
            assertThat(status.get("periodsLeft")).as(both).isEqualTo(expected.get("periodsLeft"));
        }
        // The reference's figures know of no overrun, and of no skip that lies ahead.
        if (expected.has("state") && !status.get("flags").toString().contains("overdue") && !skipsAhead) {
            assertThat(status.at("/figures/expectedCost").asDouble())
                    .as(both)
                    .isCloseTo(expected.get("expectedCost").asDouble(), withinPercentage(1e-4));
            assertThat(expected.get("bestPlans").valueStream().toList())
                    .as(both)
                    .contains(status.get("bestPlan"));
        }
    }

    static Stream<Arguments> values() throws IOException {
        return Run.parse(Files.readString(Run.REFERENCE.resolve("values.json")))
                .propertyStream()
                .map(entry -> Arguments.of(entry.getKey(), entry.getValue()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("values")
    void valuesAndStateCountsMatch(String file, JsonNode expected) {
        JsonNode solved =
                Run.of("solve", Run.REFERENCE.resolve(file), "--json").json().get(0);
        assertThat(solved.get("value").asDouble())
                .isCloseTo(expected.get("value").asDouble(), withinPercentage(1e-4));
        if (expected.has("states")) {
            assertThat(solved.get("states")).isEqualTo(expected.get("states"));
        }
    }

    @Test
    void everyStatusOfTheDisorderlyLogMatches() throws IOException {
        Path folder = Run.REFERENCE.resolve("tracking");
        Network jacket = Models.read(folder.resolve("jacket.yaml")).network();
        List<JsonNode> events = Files.readAllLines(folder.resolve("events.jsonl")).stream()
                .map(Run::parse)
                .toList();
        byUntil(folder.resolve("expected.jsonl")).forEach((until, rows) -> {
            Map<String, JsonNode> statuses =
                    statuses(folder.resolve("jacket.yaml"), folder.resolve("events.jsonl"), until);
            assertThat(statuses).hasSameSizeAs(rows);
            rows.forEach(row ->
                    assertMatches(statuses.get(row.get("order").asText()), row, skipsAhead(jacket, events, row)));
        });
    }

    private static boolean skipsAhead(Network network, List<JsonNode> events, JsonNode row) {
        BitSet ahead = new BitSet();
        for (int activity : network.order()) {
            ahead.set(
                    activity,
                    Arrays.stream(network.predecessors(activity))
                            .anyMatch(before ->
                                    ahead.get(before) || row.path("state").has(network.id(before))));
        }
        return events.stream()
                .filter(event -> event.get("order").equals(row.get("order"))
                        && event.get("type").asText().equals("skipped"))
                .filter(event -> !OffsetDateTime.parse(event.get("time").asText())
                        .isAfter(OffsetDateTime.parse(row.get("until").asText())))
                .anyMatch(
                        event -> ahead.get(network.indexOf(event.get("activity").asText())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"forecasts", "levers"})
    void everyForecastMatches(String name) throws IOException {
        Path folder = Run.REFERENCE.resolve(name);
        Run.parse(Files.readString(folder.resolve("values.json")))
                .forEachEntry((model, value) -> assertThat(Models.read(folder.resolve("models/" + model + ".yaml"))
                                .solve(SolveOptions.defaults())
                                .value())
                        .isCloseTo(value.asDouble(), withinPercentage(1e-4)));
        Instant now = Instant.parse("2026-03-06T00:00:00Z");
        Map<String, JsonNode> statuses =
                statuses(folder.resolve("models"), folder.resolve("events.jsonl"), now.toString());
        for (String line : Files.readAllLines(folder.resolve("expected.jsonl"))) {
            JsonNode expected = Run.parse(line);
            JsonNode status = statuses.get(expected.get("order").asText());
            for (String figure : List.of("expectedCost", "saving", "costOfWaiting", "unaidedLateChance")) {
                double right = expected.get(figure).asDouble();
                assertThat(status.get("figures").get(figure).asDouble())
                        .as("%s of %s", figure, line)
                        .isCloseTo(right, within(1e-6 * (1 + right)));
            }
            expected.get("periodsToEnd")
                    .forEachEntry((point, days) -> assertThat(
                                    status.get("eta").get(point).asText())
                            .as(line)
                            .isEqualTo(now.plus(Duration.ofDays(days.asInt())).toString()));
            assertThat(expected.get("bestPlans").valueStream().toList()).contains(status.get("bestPlan"));
        }
    }

    @Test
    void everyOpenAirShipmentMatches() throws IOException {
        Path folder = Run.data("cargo2000");
        byUntil(folder.resolve("expected.jsonl")).forEach((until, rows) -> {
            Map<String, JsonNode> statuses = statuses(folder.resolve("models"), folder.resolve("events.csv"), until);
            assertThat(statuses.values().stream()
                            .filter(status -> status.get("phase").asText().equals("open")))
                    .hasSameSizeAs(rows);
            rows.forEach(row -> assertMatches(statuses.get(row.get("order").asText()), row, false));
        });
    }
}
