package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.kafka.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A client that knows only the topics and the messages, on a prefix of its own. */
final class Outsider implements AutoCloseable {
    private static final AtomicInteger PREFIXES = new AtomicInteger();

    final Cluster cluster;
    private final Path folder;
    private final Producer<byte[], byte[]> producer;

    Outsider(String servers, Path folder) {
        this.folder = folder;
        cluster = new Cluster(servers, "test" + PREFIXES.incrementAndGet(), Map.of());
        producer = cluster.producer(Map.of());
    }

    /** An event stamped now; {@code fields} is further JSON with single quotes. */
    static String event(String order, String type, String fields) {
        return ("{'time':'" + Instant.now() + "','order':'" + order + "','type':'" + type + "'," + fields + "}")
                .replace('\'', '"');
    }

    static Map<String, List<JsonNode>> byOrder(List<JsonNode> messages) {
        return messages.stream()
                .collect(Collectors.groupingBy(message -> message.get("order").asText()));
    }

    /** The bicycle model with another period. */
    Path bicycle(String period) throws IOException {
        return Files.writeString(
                folder.resolve("bicycle.yaml"),
                Files.readString(Run.MODELS.resolve("bicycle.yaml")).replace("period: 1d", "period: " + period));
    }

    Run controller(String data, Object... options) {
        return Run.controller(
                onCluster(Stream.concat(Arrays.stream(options), Stream.of("--data", folder.resolve(data)))));
    }

    Run hasten(Object... args) {
        return Run.of(onCluster(Arrays.stream(args)));
    }

    private Object[] onCluster(Stream<Object> args) {
        return Stream.concat(args, Stream.of("--kafka", cluster.servers(), "--prefix", cluster.prefix()))
                .toArray();
    }

    void send(String text) {
        send(null, null, text.getBytes(UTF_8));
    }

    void send(Integer partition, String key, byte[] value) {
        cluster.await(producer.send(new ProducerRecord<>(
                cluster.name(Topic.EVENTS), partition, key == null ? null : key.getBytes(UTF_8), value)));
    }

    List<ConsumerRecord<byte[], byte[]>> records(Topic topic) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        try (TopicReader reader = new TopicReader(cluster, topic)) {
            reader.catchUp(records::add);
        }
        return records;
    }

    List<JsonNode> read(Topic topic) {
        return records(topic).stream()
                .filter(record -> record.value() != null)
                .map(record -> Run.parse(new String(record.value(), UTF_8)))
                .toList();
    }

    /** Waits until a topic has at least so many messages that pass a test, and returns them. */
    List<JsonNode> waitFor(Topic topic, int count, Predicate<JsonNode> test) {
        return await().atMost(Run.PATIENCE)
                .until(() -> read(topic).stream().filter(test).toList(), found -> found.size() >= count);
    }

    List<JsonNode> decisions(String order, int count) {
        return waitFor(
                Topic.DECISIONS,
                count,
                decision -> decision.get("order").asText().equals(order));
    }

    /** Has Kafka forget a group's offsets, as it does after a week. */
    void forgetOffsets(String group) {
        try (Admin admin = cluster.admin()) {
            await().atMost(Run.PATIENCE).ignoreExceptions().until(() -> {
                cluster.await(admin.deleteConsumerGroups(List.of(group)).all());
                return true;
            });
        }
    }

    /** Has Kafka delete all that a topic holds, as retention does. */
    void deleteRecords(Topic topic) {
        try (Admin admin = cluster.admin()) {
            cluster.await(admin.deleteRecords(Topics.existing(cluster).partitionsOf(topic).stream()
                            .collect(Collectors.toMap(
                                    partition -> partition, partition -> RecordsToDelete.beforeOffset(-1))))
                    .all());
        }
    }

    /** Sends an event straight to its order's partition. */
    void sendKeyed(String order, String type, String fields) {
        send(null, order, event(order, type, fields).getBytes(UTF_8));
    }

    @Override
    public void close() {
        producer.close();
    }
}
