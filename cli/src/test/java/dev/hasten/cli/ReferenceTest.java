package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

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

    private static void assertMatches(JsonNode status, JsonNode expected) {
        assertThat(status).as("%s", expected).isNotNull();
        String both = status + " against " + expected;
        assertThat(status.get("phase")).as(both).isEqualTo(expected.get("phase"));
        if (expected.has("state")) {
            assertThat(status.get("state")).as(both).isEqualTo(expected.get("state"));
            assertThat(status.get("periodsLeft")).as(both).isEqualTo(expected.get("periodsLeft"));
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
        byUntil(folder.resolve("expected.jsonl")).forEach((until, rows) -> {
            Map<String, JsonNode> statuses =
                    statuses(folder.resolve("jacket.yaml"), folder.resolve("events.jsonl"), until);
            assertThat(statuses).hasSameSizeAs(rows);
            rows.forEach(row -> assertMatches(statuses.get(row.get("order").asText()), row));
        });
    }

    @Test
    void everyOpenAirShipmentMatches() throws IOException {
        Path folder = Run.data("cargo2000");
        byUntil(folder.resolve("expected.jsonl")).forEach((until, rows) -> {
            Map<String, JsonNode> statuses = statuses(folder.resolve("models"), folder.resolve("events.csv"), until);
            assertThat(statuses.values().stream()
                            .filter(status -> status.get("phase").asText().equals("open")))
                    .hasSameSizeAs(rows);
            rows.forEach(row -> assertMatches(statuses.get(row.get("order").asText()), row));
        });
    }
}
