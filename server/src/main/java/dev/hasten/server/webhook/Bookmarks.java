package dev.hasten.server.webhook;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.kafka.ReadPositions;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.schemas.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * How far an endpoint has got in the topics that it follows. Its consumer group's offsets say so, but Kafka forgets
 * those of an idle group. So they are also kept on the policies topic, under {@code position/NAME/PARTITION}.
 */
final class Bookmarks {
    private static final Duration SAVE_EVERY = Duration.ofMinutes(1);

    private final Topics topics;
    private final String prefix;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Producer<byte[], byte[]> producer;
    private final Map<TopicPartition, Long> saved = new HashMap<>();
    private Map<TopicPartition, Long> committed = Map.of();
    private long savedAt;

    /** An offset, with {@link Topics#identity}, so that it is ignored if the topics are deleted and made anew. */
    record Bookmark(String topics, long offset) {}

    Bookmarks(
            Topics topics,
            Endpoint endpoint,
            KafkaConsumer<byte[], byte[]> consumer,
            Producer<byte[], byte[]> producer) {
        this.topics = topics;
        this.consumer = consumer;
        this.producer = producer;
        prefix = "position/" + endpoint.name() + "/";
    }

    /** Seeks to the bookmarks of partitions for which Kafka has no offset. A new endpoint starts at the beginning. */
    void restore(Set<TopicPartition> partitions) {
        Map<String, byte[]> found = ReadPositions.read(topics.cluster(), prefix);
        consumer.beginningOffsets(partitions)
                .forEach((partition, start) ->
                        consumer.seek(partition, requireNonNullElse(offsetIn(found.get(partition.toString())), start)));
    }

    private @Nullable Long offsetIn(byte @Nullable [] value) {
        try {
            Bookmark bookmark = Json.read(requireNonNullElse(value, new byte[0]), Bookmark.class);
            return topics.identity().equals(bookmark.topics()) ? bookmark.offset() : null;
        } catch (IOException e) {
            return null;
        }
    }

    /** Notes that all records before these offsets are settled. The copy on the policies topic may lag by a minute. */
    void note(Map<TopicPartition, Long> offsets) {
        commitToGroup(offsets);
        if (System.currentTimeMillis() - savedAt > SAVE_EVERY.toMillis()) {
            saveCopy(offsets);
        }
    }

    /** Notes the last offsets before a stop, and brings the copy up to date at once. */
    void noteAtClose(Map<TopicPartition, Long> offsets) {
        commitToGroup(offsets);
        saveCopy(offsets);
    }

    private void commitToGroup(Map<TopicPartition, Long> offsets) {
        if (!offsets.equals(committed) && !offsets.isEmpty()) {
            Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
            offsets.forEach((partition, offset) -> next.put(partition, new OffsetAndMetadata(offset)));
            consumer.commitSync(next);
            committed = offsets;
        }
    }

    private void saveCopy(Map<TopicPartition, Long> offsets) {
        if (saved.entrySet().containsAll(offsets.entrySet())) {
            return;
        }
        offsets.entrySet().stream()
                .filter(offset -> !saved.entrySet().contains(offset))
                .map(offset -> producer.send(ReadPositions.record(
                        topics.cluster(),
                        prefix + offset.getKey(),
                        Json.bytes(new Bookmark(topics.identity(), offset.getValue())))))
                .toList()
                .forEach(topics.cluster()::await);
        saved.putAll(offsets);
        savedAt = System.currentTimeMillis();
    }
}
