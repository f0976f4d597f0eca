package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.kafka.Offsets;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.stream.Position;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A controller goes on where it was, whatever Kafka has forgotten, and never skips in silence. */
@Tag("slow")
class PositionsTest extends WithBroker {
    private void decideOnce() throws IOException {
        try (Run run = client.controller("data", client.bicycle("1d"), "--partitions", 1)) {
            client.sendKeyed("PO-1", "opened", "'model':'bicycle'");
            client.sendKeyed("PO-2", "opened", "'model':'no such model'");
            client.send(Outsider.event("PO-3", "opened", "'model':'bicycle'"));
            client.decisions("PO-3", 1);
            await(run.err()).atMost(Run.PATIENCE).until(this::savedPositionIsAtTheEnd);
        }
    }

    /** It passes the last transaction's marker a second or so after the last record. */
    private boolean savedPositionIsAtTheEnd() {
        TopicPartition events = new TopicPartition(client.cluster.name(Topic.EVENTS), 0);
        AtomicLong saved = new AtomicLong();
        try (Admin admin = client.cluster.admin();
                TopicReader changelog = new TopicReader(client.cluster, client.cluster.changelog())) {
            changelog.catchUp(record -> {
                if (new String(record.key(), UTF_8).equals(Position.KEY)) {
                    saved.set(Position.decode(record.value()).next());
                }
            });
            return saved.get()
                    == new Offsets(client.cluster, admin).ends(List.of(events)).get(events);
        }
    }

    @Test
    void nothingIsTakenTwiceOrSkippedAfterTheOffsetsHaveExpired() throws IOException {
        decideOnce();
        client.forgetOffsets(client.cluster.group());
        client.sendKeyed("PO-1", "completed", "'activity':'frame'");
        Path latest = Files.writeString(folder.resolve("client.properties"), "auto.offset.reset=latest");
        try (Run run = client.controller("wiped", "--kafka-config", latest)) {
            assertThat(client.decisions("PO-1", 2)).hasSize(2);
            assertThat(client.read(Topic.REJECTED)).hasSize(1);
            run.waitForMetric("hasten_events_total 1.0");
        }
    }

    @Test
    void nothingIsTakenTwiceAfterTheOffsetsWereReset() throws IOException {
        decideOnce();
        try (Admin admin = client.cluster.admin()) {
            client.cluster.await(admin.alterConsumerGroupOffsets(
                            client.cluster.group(),
                            Map.of(new TopicPartition(client.cluster.name(Topic.EVENTS), 0), new OffsetAndMetadata(0)))
                    .all());
        }
        try (Run run = client.controller("data")) {
            client.sendKeyed("PO-1", "completed", "'activity':'frame'");
            client.decisions("PO-1", 2);
            assertThat(client.read(Topic.REJECTED)).as(run.err()).hasSize(1);
        }
    }

    @Test
    void recordsThatWereReadMayBeDeleted() throws IOException {
        decideOnce();
        client.forgetOffsets(client.cluster.group());
        client.deleteRecords(Topic.EVENTS);
        try (Run run = client.controller("data")) {
            client.sendKeyed("PO-1", "completed", "'activity':'frame'");
            assertThat(client.decisions("PO-1", 2)).as(run.err()).hasSize(2);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eventsDeletedUnreadStopItWithTheirCountUntilTheyAreSkipped(boolean offsetsExpired) throws IOException {
        decideOnce();
        Stream.of("frame", "wheels", "paint")
                .forEach(activity -> client.sendKeyed("PO-1", "completed", "'activity':'" + activity + "'"));
        client.deleteRecords(Topic.EVENTS);
        if (offsetsExpired) {
            client.forgetOffsets(client.cluster.group());
        }
        Run stopped = client.hasten("run", "--port", 0, "--data", folder.resolve("data"));
        assertThat(stopped.status()).isEqualTo(1);
        assertThat(stopped.err()).contains("deleted 3 records that the controller never read", "--skip-lost");

        try (Run run = client.controller("data", "--skip-lost")) {
            client.sendKeyed("PO-1", "completed", "'activity':'frame'");
            client.decisions("PO-1", 2);
            assertThat(run.err()).contains("deleted 3 records");
        }
        client.controller("data").close();
    }

    @Test
    void aControllerThatWaitsIsNotReadyAndStopsIfRetentionOvertakesIt() throws Exception {
        try (Receiver registry = new Receiver()) {
            registry.answer = request -> new Receiver.Reply(503, "{}", Map.of());
            Run run = client.controller(
                    "data", client.bicycle("1d"), "--partitions", 1, "--schema-registry", registry.url());
            client.send(0, null, new byte[] {0, 0, 0, 0, 99, 1});
            registry.waitFor("/schemas/ids/99", 1);
            // The consumer has asked for the next batch already, and gets that one. Not so the others.
            for (int order = 0; order < 40; order++) {
                client.sendKeyed("PO-" + order, "opened", "'model':'bicycle'");
            }
            run.getWhen("/health/ready", PositionsTest::isStalled);
            assertThat(run.get("/health/ready").statusCode()).isEqualTo(503);
            assertThat(run.get("/tower/pulse").body()).contains("has made no progress");
            assertThat(run.get("/health/live").statusCode()).isEqualTo(200);
            assertThat(run.get("/metrics").body())
                    .containsPattern("hasten_consumer_lag [4-9]\\d\\.0")
                    .containsPattern("hasten_stalled_seconds\\{part=\"controller\"} [1-9]\\d");

            client.deleteRecords(Topic.EVENTS);
            registry.answer = request -> new Receiver.Reply(404, "{\"error_code\":40403}", Map.of());
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.err()).containsPattern("deleted \\d+ records that the controller never read");
        }
    }

    @Test
    void anotherProducersOpenTransactionIsAStallAndItsAbortIsNot() throws Exception {
        Map<String, Object> settings =
                Map.of("bootstrap.servers", client.cluster.servers(), "transactional.id", client.cluster.prefix());
        try (Run run = client.controller("data", client.bicycle("1d"));
                Producer<byte[], byte[]> other =
                        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
            other.initTransactions();
            other.beginTransaction();
            other.send(new ProducerRecord<>(client.cluster.name(Topic.EVENTS), new byte[1]))
                    .get();
            run.getWhen("/health/ready", PositionsTest::isStalled);
            other.abortTransaction();
            run.getWhen("/health/ready", health -> health.get("status").asText().equals("up"));
            run.waitForMetric("hasten_consumer_lag 0.0");
        }
    }

    /** Readiness has other reasons too, such as an index that is still catching up. */
    private static boolean isStalled(JsonNode health) {
        return health.path("reason").asText().contains("The controller has made no progress");
    }
}
