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
                        backlog.lanes()
                                .forEach(lane ->
                                        Optional.ofNullable(lane.attempt).ifPresent(CompletableFuture::join));
                        backlog.clear();
                    }

                    @Override
                    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                        onAssigned.run();
                    }
                });
    }

    /**
     * Takes what arrives within a time.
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
            // These also pass transactions' markers, whose deletion is no loss.
            records.nextOffsets().forEach((partition, next) -> backlog.readTo(partition, next.offset()));
        } catch (NoOffsetForPartitionException e) {
            bookmarks.restore(e.partitions());
            e.partitions().forEach(partition -> backlog.readTo(partition, consumer.position(partition)));
        } catch (OffsetOutOfRangeException e) {
            Map<TopicPartition, Long> positions = new HashMap<>(e.offsetOutOfRangePartitions());
            consumer.committed(consumer.assignment()).forEach((partition, at) -> {
                if (at != null) {
                    positions.putIfAbsent(partition, backlog.readTo(partition).orElse(at.offset()));
                }
            });
            lost.resume(positions).forEach((partition, offset) -> {
                consumer.seek(partition, offset);
                backlog.readTo(partition, offset);
            });
        }
    }

    /** Reading a record may be cut short while a schema registry is away. The rest is then read again. */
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

    /** The ends of its partitions of the decisions topic. */
    Map<TopicPartition, Long> decisionEnds() {
        String decisions = topics.cluster().name(Topic.DECISIONS);
        return consumer.endOffsets(consumer.assignment().stream()
                .filter(partition -> partition.topic().equals(decisions))
                .toList());
    }

    /** The records that it has yet to read. */
    long unread() {
        return consumer.assignment().stream()
                .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                .sum();
    }

    /** Notes how far the backlog is settled. */
    void commit() {
        bookmarks.note(backlog.safeOffsets(), false);
    }

    @Override
    public void close() {
        try (consumer) {
            bookmarks.note(backlog.safeOffsets(), true);
        }
    }
}
