package dev.hasten.server.webhook;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Wire;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;

/** Reads an endpoint's share of the decisions, and of the requests to redeliver, into its backlog. */
final class Inbox implements AutoCloseable {
    private static final int MOST_BACKLOG = 2000;

    private final Topics topics;
    private final Endpoint endpoint;
    private final Wire wire;
    private final Backlog backlog;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Bookmarks bookmarks;
    private final LostDecisions lost;

    /** Joins the endpoint's consumer group; {@code onAssigned} runs whenever it gets its partitions anew. */
    Inbox(
            Topics topics,
            Endpoint endpoint,
            StreamOptions options,
            Backlog backlog,
            Producer<byte[], byte[]> producer,
            Runnable onAssigned) {
        this.topics = topics;
        this.endpoint = endpoint;
        this.backlog = backlog;
        wire = options.wire();
        lost = new LostDecisions(topics, endpoint, options);
        Cluster cluster = topics.cluster();
        consumer = cluster.groupConsumer(cluster.webhookGroup(endpoint.name()));
        bookmarks = new Bookmarks(topics, endpoint, consumer, producer);
        consumer.subscribe(
                List.of(cluster.name(Topic.DECISIONS), cluster.name(Topic.UNDELIVERED)),
                new ConsumerRebalanceListener() {
                    @Override
                    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
                        // Whoever gets these partitions must not overtake a request that is still on its way.
                        backlog.queues()
                                .forEach(queue ->
                                        Optional.ofNullable(queue.attempt).ifPresent(CompletableFuture::join));
                        backlog.clear();
                    }

                    @Override
                    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                        onAssigned.run();
                    }
                });
    }

    /**
     * Adds the records that arrive within {@code wait} to the backlog.
     *
     * @throws LostDecisions.Refusal if records were deleted before they were read
     */
    void read(Duration wait) {
        if (backlog.size() >= MOST_BACKLOG) {
            consumer.pause(consumer.assignment());
        } else {
            consumer.resume(consumer.assignment());
        }
        try {
            ConsumerRecords<byte[], byte[]> records = consumer.poll(wait);
            addAll(records);
            // These offsets lie past the markers that end transactions. So a deleted marker is not taken for a loss.
            records.nextOffsets().forEach((partition, next) -> backlog.readTo(partition, next.offset()));
        } catch (NoOffsetForPartitionException e) {
            bookmarks.restore(e.partitions());
            e.partitions().forEach(partition -> backlog.readTo(partition, consumer.position(partition)));
        } catch (OffsetOutOfRangeException e) {
            resumeAfterDeletion(e.offsetOutOfRangePartitions());
        }
    }

    /** Looks at all partitions, not only those that Kafka named, so that one message gives the whole loss. */
    private void resumeAfterDeletion(Map<TopicPartition, Long> outOfRange) {
        Map<TopicPartition, Long> positions = new HashMap<>(outOfRange);
        consumer.committed(consumer.assignment()).forEach((partition, committed) -> {
            if (committed != null) {
                positions.putIfAbsent(partition, backlog.readTo(partition).orElse(committed.offset()));
            }
        });
        lost.resume(positions).forEach((partition, offset) -> {
            consumer.seek(partition, offset);
            backlog.readTo(partition, offset);
        });
    }

    /** Decoding fails while a schema registry is away. The consumer then goes back to the first record not added. */
    private void addAll(ConsumerRecords<byte[], byte[]> records) {
        Map<TopicPartition, Long> unread = new HashMap<>();
        records.partitions()
                .forEach(partition ->
                        unread.put(partition, records.records(partition).get(0).offset()));
        try {
            for (ConsumerRecord<byte[], byte[]> record : records) {
                add(record);
                unread.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
            }
        } catch (RuntimeException e) {
            unread.forEach(consumer::seek);
            throw e;
        }
    }

    private void add(ConsumerRecord<byte[], byte[]> record) {
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        if (record.topic().equals(topics.cluster().name(Topic.UNDELIVERED))) {
            DeadLetter letter = DeadLetter.read(record.value());
            if (letter != null && letter.redeliver() && endpoint.name().equals(letter.endpoint())) {
                backlog.add(
                        letter.order(),
                        new Backlog.Entry(partition, record.offset(), record.timestamp(), letter.decision(), true));
            }
            return;
        }
        try {
            Decision decision = wire.decode(requireNonNullElse(record.value(), new byte[0]), Decision.class);
            backlog.add(
                    decision.snapshot().order(),
                    new Backlog.Entry(partition, record.offset(), record.timestamp(), decision, false));
        } catch (IOException e) {
            LoggerFactory.getLogger(Inbox.class)
                    .warn("{}@{} was not written by Hasten, and is not delivered.", partition, record.offset());
        }
    }

    /** The end offsets of this instance's partitions of the decisions topic. */
    Map<TopicPartition, Long> decisionEnds() {
        String decisions = topics.cluster().name(Topic.DECISIONS);
        return consumer.endOffsets(consumer.assignment().stream()
                .filter(partition -> partition.topic().equals(decisions))
                .toList());
    }

    /** How many records are still to be read into the backlog. */
    long unread() {
        return consumer.assignment().stream()
                .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                .sum();
    }

    /** Notes how far the backlog is settled. */
    void commit() {
        bookmarks.note(backlog.safeOffsets());
    }

    @Override
    public void close() {
        try (consumer) {
            bookmarks.noteAtClose(backlog.safeOffsets());
        }
    }
}
