package dev.hasten.server.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Json;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A decision that an endpoint never took. The undelivered topic keeps the last one for each endpoint and order, on the
 * order's partition, until it has been redelivered.
 *
 * @param redeliver whether an operator has asked for another try
 */
public record DeadLetter(String endpoint, String order, String trouble, Decision decision, boolean redeliver) {
    /** The dead letters of all webhooks that nobody has asked to redeliver yet. */
    public static List<DeadLetter> list(Cluster cluster) {
        Map<String, DeadLetter> letters = new TreeMap<>();
        try (TopicReader reader = new TopicReader(cluster, Topic.UNDELIVERED)) {
            reader.catchUp(record -> letters.compute(
                    new String(requireNonNullElse(record.key(), new byte[0]), UTF_8),
                    (key, old) -> read(record.value())));
        }
        return letters.values().stream().filter(letter -> !letter.redeliver).toList();
    }

    /** Asks the controllers to send each of these orders' current plan. */
    public static void redeliver(Topics topics, List<DeadLetter> letters) {
        try (Producer<byte[], byte[]> producer = topics.cluster().producer(Map.of())) {
            letters.stream()
                    .map(letter -> producer.send(record(
                            topics,
                            letter.endpoint,
                            letter.order,
                            new DeadLetter(letter.endpoint, letter.order, letter.trouble, letter.decision, true))))
                    .toList()
                    .forEach(topics.cluster()::await);
        }
    }

    static @Nullable DeadLetter read(byte @Nullable [] value) {
        try {
            return value == null ? null : Json.read(value, DeadLetter.class);
        } catch (IOException e) {
            return null;
        }
    }

    /** The record that stores an order's dead letter, or that removes it if {@code letter} is null. */
    static ProducerRecord<byte[], byte[]> record(
            Topics topics, String endpoint, String order, @Nullable DeadLetter letter) {
        int partition = Cluster.partitionOf(order.getBytes(UTF_8), topics.partitions());
        return new ProducerRecord<>(
                topics.cluster().name(Topic.UNDELIVERED),
                partition,
                (endpoint + "/" + order).getBytes(UTF_8),
                letter == null ? null : Json.bytes(letter));
    }
}
