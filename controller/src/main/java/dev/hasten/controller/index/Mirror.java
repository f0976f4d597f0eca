package dev.hasten.controller.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.controller.stream.Background;
import dev.hasten.controller.stream.Cluster;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;

/** Copies partitions into a file, along with how far it has read, so that it goes on from there after a restart. */
final class Mirror implements AutoCloseable {
    private final SortedFile file;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
    private final Background reader;

    /**
     * Starts reading.
     *
     * @param entry adds a record's entries to the changes
     * @param write stores the changes
     */
    Mirror(
            Cluster cluster,
            List<TopicPartition> partitions,
            SortedFile file,
            BiConsumer<ConsumerRecord<byte[], byte[]>, Map<Bytes, byte[]>> entry,
            Consumer<Map<Bytes, byte[]>> write) {
        this.file = file;
        consumer = cluster.consumer();
        consumer.assign(partitions);
        partitions.forEach(partition -> positions.put(partition, savedPosition(partition)));
        positions.forEach(consumer::seek);
        reader = new Background("index", () -> read(entry, write), consumer::close);
    }

    private long savedPosition(TopicPartition partition) {
        byte[] saved = file.get(positionKey(partition));
        return saved == null ? 0 : ByteBuffer.wrap(saved).getLong();
    }

    private void read(
            BiConsumer<ConsumerRecord<byte[], byte[]>, Map<Bytes, byte[]>> entry, Consumer<Map<Bytes, byte[]>> write) {
        Map<Bytes, byte[]> changes = new LinkedHashMap<>();
        Map<TopicPartition, Long> reached = new HashMap<>();
        try {
            consumer.poll(Duration.ofMillis(100)).forEach(record -> entry.accept(record, changes));
            positions.forEach((partition, before) -> {
                long position = consumer.position(partition);
                if (position != before) {
                    reached.put(partition, position);
                    changes.put(
                            Bytes.wrap(positionKey(partition)),
                            ByteBuffer.allocate(Long.BYTES).putLong(position).array());
                }
            });
            if (!changes.isEmpty()) {
                write.accept(changes);
            }
        } catch (RuntimeException e) {
            positions.forEach(consumer::seek);
            throw e;
        }
        positions.putAll(reached);
    }

    boolean hasReached(TopicPartition partition, long offset) {
        return positions.getOrDefault(partition, 0L) >= offset;
    }

    private static byte[] positionKey(TopicPartition partition) {
        return ("p" + partition).getBytes(UTF_8);
    }

    @Override
    public void close() {
        reader.close();
    }
}
