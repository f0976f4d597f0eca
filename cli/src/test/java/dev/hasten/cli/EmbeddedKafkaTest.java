package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.cli.broker.Ports;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.kafka.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedKafkaTest extends EndToEndScenario {
    private EmbeddedBroker broker;

    @BeforeAll
    void startBroker(@TempDir Path folder) {
        broker = EmbeddedBroker.start(folder, 0, EmbeddedBroker.NO_SYNC);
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
    void realAirFreightThroughKafkaGivesReplaysDecisions(@TempDir Path folder) throws IOException {
        assertKafkaDecidesLikeReplay(
                Run.data("cargo2000").resolve("models"), Run.firstAirShipments(400, folder), "json");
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
        int orders = 100_000;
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
    void theLogReplaysToTheLiveDecisionsAndOpenOrdersMigrate(@TempDir Path folder) throws IOException {
        Path dearer = Files.writeString(
                folder.resolve("dear.yaml"),
                Files.readString(client.bicycle("1d")).replace("waiting: 5", "waiting: 500"));
        try (Run controller = client.controller("data", client.bicycle("1d"))) {
            client.send(Outsider.event("lost", "completed", "'activity':'frame'"));
            client.send(Outsider.event("PO-1", "opened", "'model':'bicycle'"));
            assertThat(client.decisions("PO-1", 1).get(0).at("/plan/frame").asText())
                    .as(controller.err())
                    .isEqualTo("regular");
            assertThat(client.hasten("replay", "--from-kafka", dearer, "--json").json())
                    .extracting(
                            row -> row.get("only").asText(),
                            row -> row.at("/decision/plan/frame").asText())
                    .containsExactly(tuple("live", "regular"), tuple("instead", "expedite"));
            JsonNode published = client.hasten("publish", dearer, "--migrate", "--json")
                    .json()
                    .get(0);
            JsonNode migrated = client.decisions("PO-1", 2).get(1);
            assertThat(migrated.get("policy")).isEqualTo(published.get("policy"));
            assertThat(migrated.at("/plan/frame").asText()).isEqualTo("expedite");
            Run replay = client.hasten("replay", "--from-kafka", "--json");
            assertThat(replay.json()).isEqualTo(client.read(Topic.DECISIONS));
            assertThat(replay.err()).contains("lost: its opening is not in the log");
        }
    }

    @Test
    void aPolicyIsPrunedOnlyOnceNothingNeedsIt() throws IOException {
        String first = client.hasten("publish", client.bicycle("1d"), "--json")
                .json()
                .get(0)
                .get("policy")
                .asText();
        assertThat(client.hasten("publish", client.bicycle("2d"), "--prune", "--json")
                        .json()
                        .get(1)
                        .get("pruned"))
                .isEmpty();
        try (Admin admin = client.cluster.admin()) {
            client.cluster.await(admin.deleteRecords(IntStream.range(0, Topics.DEFAULT_PARTITIONS)
                            .boxed()
                            .collect(Collectors.toMap(
                                    partition -> new TopicPartition(client.cluster.name(Topic.EVENTS), partition),
                                    partition -> RecordsToDelete.beforeOffset(2))))
                    .all());
        }
        assertThat(client.hasten("publish", "--prune", "--json")
                        .json()
                        .get(0)
                        .get("pruned")
                        .valueStream()
                        .map(JsonNode::asText))
                .containsExactly(first);
    }

    @Test
    void rejectedEventsAreSentAgainOnceTheirModelIsThereAndWrongYearsTouchNobody() throws IOException {
        try (Run controller = client.controller("data")) {
            client.send(Outsider.event("PO-1", "opened", "'model':'bicycle'"));
            client.waitFor(Topic.REJECTED, 1, any -> true);
            client.hasten("publish", client.bicycle("1d"));
            Stream.of("2099", "1970")
                    .forEach(year -> client.send(
                            Outsider.event(year, "opened", "'model':'bicycle'").replaceFirst("\\d{4}", year)));
            assertThat(client.hasten("resend", "--code", "unknown-model", "--json")
                            .json()
                            .get(0)
                            .get("sent")
                            .asInt())
                    .isEqualTo(1);
            assertThat(client.decisions("PO-1", 1).get(0).get("periodsLeft").asInt())
                    .as(controller.err())
                    .isEqualTo(11);
            assertThat(client.waitFor(
                            Topic.REJECTED,
                            2,
                            rejection -> rejection.get("code").asText().equals("out-of-time")))
                    .hasSize(2);
        }
    }

    @Test
    void theStoreShrinksBackAfterExpiry(@TempDir Path folder) throws IOException {
        Path log = folder.resolve("log.jsonl");
        Run.of("simulate", client.bicycle("1d"), "--runs", 500, "--events", log);
        try (Run controller = client.controller("data", client.bicycle("1d"), "--clock", "events");
                TopicReader changelog = new TopicReader(client.cluster, client.cluster.changelog())) {
            Set<String> stored = new HashSet<>();
            Consumer<ConsumerRecord<byte[], byte[]>> follow = record -> (record.value() == null
                            ? (Consumer<String>) stored::remove
                            : (Consumer<String>) stored::add)
                    .accept(new String(record.key(), UTF_8));
            client.hasten("send", log, "--wait");
            changelog.catchUp(follow);
            assertThat(stored).as(controller.err()).hasSizeGreaterThan(50);
            client.hasten("send", Files.writeString(log, ""), "--wait", "--until", "2028-01-01T00:00:00Z");
            changelog.catchUp(follow);
            assertThat(stored).noneMatch(key -> key.contains("PO-"));
        }
    }

    @Test
    void morePartitionsThanAtFirstAreRefused(@TempDir Path folder) {
        Topics.open(client.cluster);
        try (Admin admin = client.cluster.admin()) {
            client.cluster.await(
                    admin.createPartitions(Map.of(client.cluster.name(Topic.EVENTS), NewPartitions.increaseTo(6)))
                            .all());
        }
        await().atMost(Run.PATIENCE).until(() -> Topics.existing(client.cluster).partitions() == 6);
        assertThat(client.hasten("run", "--port", 0, "--data", folder).err())
                .contains("has 6 partitions", "new --prefix");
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
