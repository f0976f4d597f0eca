package dev.hasten.server.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.controller.kafka.RepeatingThread;
import dev.hasten.controller.kafka.Topics;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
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

/**
 * Copies partitions into a file. The file also holds the offsets reached, so a restart goes on from there.
 *
 * <p>Kafka keeps the deletions in a compacted topic only for a while. A copy that has fallen further behind than that
 * could miss a deletion, so it is cleared and read again from the start.
 */
final class TopicMirror implements AutoCloseable {
    private static final byte[] CURRENT_AT = {'t'};
    private static final Duration ASK_EVERY = Duration.ofSeconds(30);

    /** A running copy gets at least this long to catch up. Otherwise a large one might start afresh for ever. */
    private static final Duration LEAST_LIFETIME = Duration.ofHours(1);

    private final SortedFile file;
    private final Copy copy;
    private final List<TopicPartition> compacted;
    private final Duration lifetime;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
    private final RepeatingThread reader;

    /** The compacted topic's ends at {@code askedAt}. Once they are reached, the copy was current at that time. */
    private Map<TopicPartition, Long> ends = Map.of();

    private long askedAt;
    private long currentAt;
    private volatile boolean filled;

    /**
     * What becomes of the records.
     *
     * @param entry adds a record's entries to the changes
     * @param write stores the changes
     * @param clear removes all that came from the compacted topic
     */
    record Copy(
            BiConsumer<ConsumerRecord<byte[], byte[]>, Map<Bytes, byte[]>> entry,
            Consumer<Map<Bytes, byte[]>> write,
            Runnable clear) {}

    /** Starts reading some partitions, which include those of {@code compactedTopic}. */
    TopicMirror(Topics topics, List<TopicPartition> partitions, String compactedTopic, SortedFile file, Copy copy) {
        this.file = file;
        this.copy = copy;
        compacted = partitions.stream()
                .filter(partition -> partition.topic().equals(compactedTopic))
                .toList();
        lifetime = topics.copyLifetime(compactedTopic);
        consumer = topics.cluster().consumer();
        consumer.assign(partitions);
        partitions.forEach(partition -> positions.put(partition, saved(positionKey(partition))));
        positions.forEach(consumer::seek);
        currentAt = saved(CURRENT_AT);
        startAfreshIfOlderThan(lifetime);
        reader = new RepeatingThread("index", this::step, consumer::close);
    }

    private long saved(byte[] key) {
        byte[] saved = file.get(key);
        return saved == null ? 0 : ByteBuffer.wrap(saved).getLong();
    }

    private void step() {
        startAfreshIfOlderThan(Collections.max(List.of(lifetime, LEAST_LIFETIME)));
        read();
        noteIfCurrent();
    }

    private void startAfreshIfOlderThan(Duration longest) {
        long now = System.currentTimeMillis();
        if (now - currentAt > longest.toMillis()) {
            copy.clear.run();
            Map<Bytes, byte[]> changes = new HashMap<>(Map.of(Bytes.wrap(CURRENT_AT), bytes(now)));
            compacted.forEach(partition -> changes.put(Bytes.wrap(positionKey(partition)), bytes(0)));
            file.write(changes);
            compacted.forEach(partition -> positions.put(partition, 0L));
            positions.forEach(consumer::seek);
            currentAt = now;
            filled = false;
            askedAt = 0;
            ends = Map.of();
        }
    }

    private void noteIfCurrent() {
        long now = System.currentTimeMillis();
        if (!ends.isEmpty() && ends.entrySet().stream().allMatch(end -> hasReached(end.getKey(), end.getValue()))) {
            currentAt = askedAt;
            filled = true;
            ends = Map.of();
            file.write(Map.of(Bytes.wrap(CURRENT_AT), bytes(currentAt)));
        } else if (ends.isEmpty() && now - askedAt > ASK_EVERY.toMillis()) {
            askedAt = now;
            ends = consumer.endOffsets(compacted);
        }
    }

    private void read() {
        Map<Bytes, byte[]> changes = new LinkedHashMap<>();
        Map<TopicPartition, Long> reached = new HashMap<>();
        try {
            consumer.poll(Duration.ofMillis(100)).forEach(record -> copy.entry.accept(record, changes));
            positions.forEach((partition, before) -> {
                long position = consumer.position(partition);
                if (position != before) {
                    reached.put(partition, position);
                    changes.put(Bytes.wrap(positionKey(partition)), bytes(position));
                }
            });
            if (!changes.isEmpty()) {
                copy.write.accept(changes);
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

    /** Whether the copy has caught up at least once since it was opened or last cleared. */
    boolean isFilled() {
        return filled;
    }

    Duration stalledFor() {
        return reader.stalledFor();
    }

    private static byte[] positionKey(TopicPartition partition) {
        return ("p" + partition).getBytes(UTF_8);
    }

    private static byte[] bytes(long number) {
        return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
    }

    @Override
    public void close() {
        reader.stop();
        consumer.wakeup();
        reader.close();
    }
}
