package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.cli.broker.Ports;
import dev.hasten.controller.stream.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedKafkaTest extends EndToEndScenario {
    private EmbeddedBroker broker;

    @BeforeAll
    void startBroker(@TempDir Path folder) {
        broker = EmbeddedBroker.start(folder, 0);
    }

    @AfterAll
    void stopBroker() {
        broker.close();
    }

    @Override
    String servers() {
        return broker.address();
    }

    @Test
    void realAirFreightThroughKafkaGivesReplaysDecisions() {
        Path cargo = Run.data("cargo2000");
        assertKafkaDecidesLikeReplay(cargo.resolve("models"), cargo.resolve("events.csv"), "json");
    }

    @Test
    void newOrdersGetAPublishedPolicyAndOpenOnesKeepTheirs() throws IOException {
        String second;
        try (Run controller = client.controller("data", client.bicycle("1d"))) {
            client.send(Outsider.event("old", "opened", "'model':'bicycle'"));
            String first = client.decisions("old", 1).get(0).get("policy").asText();
            second = client.hasten("publish", client.bicycle("2d"), "--json")
                    .json()
                    .get(0)
                    .get("policy")
                    .asText();
            client.send(Outsider.event("new", "opened", "'model':'bicycle'"));
            client.send(Outsider.event("old", "completed", "'activity':'frame'"));
            assertThat(client.decisions("new", 1).get(0).get("policy").asText())
                    .as(controller.err())
                    .isEqualTo(second)
                    .isNotEqualTo(first);
            assertThat(client.decisions("old", 2).get(1).get("policy").asText()).isEqualTo(first);
        }
        // Another folder, so the orders and both policies must come back from Kafka.
        try (Run controller = client.controller("wiped", client.bicycle("1d"))) {
            assertThat(controller.err()).contains("differs from the active policy");
            client.send(Outsider.event("newer", "opened", "'model':'bicycle'"));
            client.send(Outsider.event("old", "completed", "'activity':'wheels'"));
            assertThat(client.decisions("newer", 1).get(0).get("policy").asText())
                    .isEqualTo(second);
            assertThat(client.decisions("old", 3).get(2).get("state").properties())
                    .extracting(Map.Entry::getKey)
                    .containsExactly("paint", "ship-gears");
        }
    }

    @Test
    void aPolicyLargerThanAMessageIsPublishedAndLoaded(@TempDir Path folder) throws IOException {
        String wide = Files.readString(Run.MODELS.resolve("bicycle.yaml"))
                .replace("length: 5", "length: 40")
                .replace("length: 4}", "length: 30}");
        Path model = Files.writeString(folder.resolve("m.yaml"), wide);
        JsonNode published = client.hasten("publish", model, "--json").json().get(0);
        assertThat(client.records(Topic.POLICIES).stream()
                        .mapToLong(record -> record.value().length)
                        .sum())
                .isGreaterThan(1 << 20);
        client.send(Outsider.event(
                "PO-1", "opened", "'model':'" + published.get("model").asText() + "'"));
        try (Run controller = client.controller("data")) {
            assertThat(client.decisions("PO-1", 1).get(0).get("policy"))
                    .as(controller.err())
                    .isEqualTo(published.get("policy"));
        }
    }

    @Test
    void reviewsDueAtOneInstantAreAllMadeAcrossTwoControllers(@TempDir Path folder) throws IOException {
        int orders = 20_000;
        Path log = Files.write(
                folder.resolve("log.csv"),
                Stream.concat(
                                Stream.of("time,order,type,model"),
                                IntStream.range(0, orders)
                                        .mapToObj(order -> "2026-03-02T08:00:00Z,PO-" + order + ",opened,bicycle"))
                        .toList());
        try (Run one = client.controller("one", client.bicycle("1d"), "--clock", "events");
                Run two = client.controller("two", "--clock", "events")) {
            assertThat(client.hasten("send", log, "--wait").status())
                    .as(one.err() + two.err())
                    .isZero();
            assertThat(client.read(Topic.DECISIONS).stream()
                            .map(decision -> decision.get("id").asText()))
                    .hasSize(orders)
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void historyThatIsSentAgainAfterItsExpiryRepeatsNoDecision() {
        try (Run controller = client.controller("data", Run.MODELS, "--clock", "events")) {
            client.hasten("send", Run.EVENTS, "--wait", "--until", "2028-01-01T00:00:00Z");
            List<JsonNode> decisions = client.read(Topic.DECISIONS);
            client.hasten("send", Run.EVENTS, "--wait");
            assertThat(client.read(Topic.DECISIONS))
                    .as(controller.err())
                    .isNotEmpty()
                    .hasSameSizeAs(decisions);
            assertThat(client.read(Topic.REJECTED)).hasSize(2);
        }
    }

    @Test
    void anEventsTopicWithoutAppendTimeIsRefused(@TempDir Path folder) {
        try (Admin admin = client.cluster.admin()) {
            client.cluster.await(
                    admin.createTopics(List.of(new NewTopic(client.cluster.name(Topic.EVENTS), 1, (short) 1)))
                            .all());
        }
        Run run = client.hasten("run", "--port", 0, "--data", folder);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("--add-config message.timestamp.type=LogAppendTime");
    }

    @Test
    void openOrdersCarryOnAfterARestartOfControllerAndBroker(@TempDir Path folder) {
        int port = Ports.free();
        try (Outsider own = new Outsider("127.0.0.1:" + port, folder)) {
            Object[] options = {Run.MODELS, "--data", folder, "--broker-port", port, "--prefix", own.cluster.prefix()};
            try (Run first = Run.controller(options)) {
                own.send(Outsider.event("PO-1", "opened", "'model':'bicycle'"));
                own.decisions("PO-1", 1);
                assertThat(Run.of("run", "--data", folder).err())
                        .as(first.err())
                        .contains("Another controller is using this folder");
            }
            try (Run second = Run.controller(options)) {
                own.send(Outsider.event("PO-1", "completed", "'activity':'frame'"));
                assertThat(own.decisions("PO-1", 2))
                        .as(second.err())
                        .extracting(decision -> decision.get("sequence").asInt())
                        .containsExactly(1, 2);
            }
        }
    }
}
