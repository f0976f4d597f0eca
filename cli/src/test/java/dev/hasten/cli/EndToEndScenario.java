package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold on any real broker. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("slow")
abstract class EndToEndScenario {
    Outsider client;

    abstract String servers();

    @BeforeEach
    void connect(@TempDir Path folder) {
        client = new Outsider(servers(), folder);
    }

    @AfterEach
    void disconnect() {
        if (client != null) {
            client.close();
        }
    }

    void assertKafkaDecidesLikeReplay(Path models, Path log, String format) {
        try (Run controller = client.controller("data", models, "--clock", "events", "--shadow", "--format", format)) {
            assertThat(client.hasten("send", log, "--wait", "--format", format, "--json")
                            .json())
                    .hasSize(1);
            Map<String, List<JsonNode>> live = Outsider.byOrder(
                    client.hasten("watch", "--no-follow", "--json").json());
            Map<String, List<JsonNode>> replayed = Outsider.byOrder(
                    Run.of("replay", models, log, "--shadow", "--json").json());
            assertThat(live.keySet()).as(controller.err()).isNotEmpty().isEqualTo(replayed.keySet());
            replayed.forEach((order, decisions) -> assertThat(live.get(order)).isEqualTo(decisions));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "avro"})
    void aLogSentThroughKafkaGivesReplaysDecisions(String format) {
        assertKafkaDecidesLikeReplay(
                Run.REFERENCE.resolve("tracking/jacket.yaml"), Run.REFERENCE.resolve("tracking/events.jsonl"), format);
    }

    @Test
    void badRecordsAreRejectedWhileAnOrderFromManyClientsStaysWhole() throws Exception {
        try (Run controller = client.controller("data", client.bicycle("1d"))) {
            client.send(0, null, "not json".getBytes(UTF_8));
            client.send(1, "PO-1", null);
            client.send(2, null, new byte[] {0, 0, 0, 0, 7, 1});
            client.send(Outsider.event("PO-2", "opened", "'model':'bicycel'"));
            client.send(Outsider.event("PO-1", "opened", "'model':'bicycle'"));
            client.decisions("PO-1", 1);
            String frame = Outsider.event("PO-1", "completed", "'activity':'frame'");
            for (int partition = 0; partition < Topics.DEFAULT_PARTITIONS; partition++) {
                client.send(partition, "PO-1", frame.getBytes(UTF_8));
            }
            client.decisions("PO-1", 2);
            client.send("[" + Outsider.event("PO-1", "completed", "'activity':'assemble'") + ","
                    + Outsider.event("PO-3", "opened", "'model':'bicycle'") + ",{}]");
            assertThat(client.decisions("PO-1", 3))
                    .extracting(
                            decision -> decision.get("sequence").asInt(),
                            decision -> decision.get("phase").asText())
                    .containsExactly(tuple(1, "open"), tuple(2, "open"), tuple(3, "finished"));
            assertThat(client.decisions("PO-3", 1)).hasSize(1);
            List<JsonNode> rejected = client.waitFor(Topic.REJECTED, 5, any -> true);
            assertThat(rejected)
                    .hasSize(5)
                    .allSatisfy(rejection ->
                            assertThat(rejection.get("origin").asText()).matches(".*\\.events-\\d@\\d+"));
            assertThat(rejected)
                    .extracting(rejection -> rejection.get("bytes").asText())
                    .contains("bm90IGpzb24=", "AAAAAAcB");
            assertThat(rejected.toString()).contains("Did you mean `bicycle`?");
            assertThat(controller.get("/health/ready").statusCode()).isEqualTo(200);
            assertThat(controller.get("/metrics").body())
                    .contains(
                            "hasten_rejections_total{reason=\"unreadable\"} 3.0",
                            "hasten_decisions_total{phase=\"finished\"} 1.0");
        }
    }

    @Test
    void aSilentOrderIsReviewedAndChasedAndThenExpires() throws IOException {
        try (Run controller = client.controller("data", client.bicycle("1s"), "--keep-silent", "6s")) {
            client.send(Outsider.event("PO-1", "opened", "'model':'bicycle'"));
            JsonNode chase = client.waitFor(
                            Topic.DECISIONS,
                            1,
                            decision -> decision.at("/flags/frame").asText().equals("silent"))
                    .get(0);
            assertThat(chase.get("time").asText())
                    .as(controller.err())
                    .isEqualTo(Instant.parse(chase.get("opened").asText())
                            .plusSeconds(3)
                            .toString());
            assertThat(client.waitFor(
                                    Topic.DECISIONS,
                                    1,
                                    decision ->
                                            decision.at("/plan/frame").asText().equals("expedite"))
                            .get(0)
                            .get("cause")
                            .asText())
                    .isEqualTo("review");
            await().atMost(Run.PATIENCE)
                    .until(() -> client.records(Topic.STATUS).stream().anyMatch(record -> record.value() == null));
        }
    }
}
