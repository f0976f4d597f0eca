package dev.hasten.controller.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Small records that say how far a reader has got. They are kept on the compacted policies topic, where Kafka does not
 * expire them.
 */
public final class ReadPositions {
    private ReadPositions() {}

    /** The newest value of each mark whose key starts with a prefix, by the rest of its key. */
    public static Map<String, byte[]> read(Cluster cluster, String prefix) {
        Map<String, byte[]> marks = new HashMap<>();
        try (TopicReader reader = new TopicReader(cluster, Topic.POLICIES)) {
            reader.catchUp(record -> {
                String key = new String(requireNonNullElse(record.key(), new byte[0]), UTF_8);
                if (key.startsWith(prefix)) {
                    marks.compute(key.substring(prefix.length()), (same, older) -> record.value());
                }
            });
        }
        return marks;
    }

    /** The record that sets a mark, or removes it if {@code value} is null. */
    public static ProducerRecord<byte[], byte[]> record(Cluster cluster, String key, byte @Nullable [] value) {
        return new ProducerRecord<>(cluster.name(Topic.POLICIES), 0, key.getBytes(UTF_8), value);
    }
}
