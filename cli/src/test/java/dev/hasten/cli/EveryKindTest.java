package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The contract that every kind of model keeps, each with its example. */
@Tag("slow")
class EveryKindTest extends WithBroker {
    static Stream<Path> examples() throws IOException {
        Map<String, Path> byKind = new TreeMap<>();
        Models.openAll(Run.MODELS, ReadOptions.DEFAULTS)
                .forEach(file -> byKind.putIfAbsent(file.model().kind(), file.path()));
        assertThat(byKind.keySet()).isEqualTo(Models.kinds());
        return byKind.values().stream();
    }

    private Path log(Path model, int orders) {
        Path log = folder.resolve("log.jsonl");
        Run.of("simulate", model, "--runs", orders, "--events", log, "--json").json();
        return log;
    }

    private static Map<String, List<JsonNode>> byOrder(List<JsonNode> decisions) {
        return decisions.stream()
                .collect(Collectors.groupingBy(decision -> decision.get("order").asText()));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void ordersThatObeyTheEngineMeetTheSolversValue(Path model) {
        Path policy = folder.resolve("solved.policy");
        JsonNode solved = Run.of("solve", model, "-o", policy, "--json").json().get(0);
        // Simulated projects have independent delays, so they meet that figure and not the worst case.
        double value = solved.findPath("expectedTardiness")
                .asDouble(solved.get("value").asDouble());
        JsonNode closed = Run.of("simulate", policy, "--runs", 4000, "--events", folder.resolve("log.csv"), "--json")
                .json()
                .get(0);
        JsonNode direct =
                Run.of("simulate", model, "--runs", 4000, "--json").json().get(0);

        assertThat(closed.get("mean").asDouble())
                .isCloseTo(value, within(4 * closed.get("standardError").asDouble()))
                .isCloseTo(direct.get("mean").asDouble(), withinPercentage(1e-3));
        assertThat(closed.get("standardError").asDouble()).isLessThan(0.08 * value);
    }

    @ParameterizedTest
    @MethodSource("examples")
    void repeatsChangeNoDecisionAndKafkaGivesTheSameAsReplay(Path model) throws IOException {
        Path log = log(model, 50);
        List<JsonNode> replayed =
                Run.of("replay", model, log, "--json", "--strict").json();
        assertThat(replayed)
                .hasSizeGreaterThan(40)
                .isEqualTo(
                        Run.of("replay", model, log, log, "--json", "--strict").json());
        assertThat(replayed).extracting(decision -> decision.get("id")).doesNotHaveDuplicates();

        try (Run controller = client.controller("data", model, "--clock", "events", "--format", "avro")) {
            client.hasten("send", log, log, "--wait");
            assertThat(byOrder(client.hasten("watch", "--no-follow", "--json").json()))
                    .as(controller.err())
                    .isEqualTo(byOrder(replayed));
            assertThat(client.read(Topic.REJECTED)).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void aStrangersEventIsRejectedAndAGeneratedModelIsValidAndSolved(Path model) throws IOException {
        Path log = log(model, 1);
        ObjectNode stray = (ObjectNode) Run.parse(Files.readAllLines(log).get(0));
        Files.writeString(
                log,
                stray.put("id", "stray").put("type", "observed").put("state", "nonsense") + "\n",
                StandardOpenOption.APPEND);
        assertThat(Run.of("replay", model, log).err()).contains("1 of them rejected");

        Path generated = folder.resolve("generated.yaml");
        Run.of("generate", "--kind", Models.read(model).kind(), "--activities", 3, "-o", generated);
        assertThat(Run.of("check", generated, "--json")
                        .json()
                        .get(0)
                        .get("kind")
                        .asText())
                .isEqualTo(Models.read(model).kind());
        assertThat(Run.of("solve", generated, "--json")
                        .json()
                        .get(0)
                        .get("value")
                        .asDouble())
                .isPositive();
    }
}
