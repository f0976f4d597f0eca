package dev.hasten.controller.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Follows the committed records of one topic, in no consumer group, so that it never slows the controller. */
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);

    private final Cluster cluster;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Admin admin;
    private final List<TopicPartition> partitions;

    /** Starts at the topic's beginning. */
    public TopicReader(Cluster cluster, Topic topic) {
        this(cluster, cluster.name(topic));
    }

    /** Starts at the beginning of a topic with any name. */
    public TopicReader(Cluster cluster, String name) {
        this.cluster = cluster;
        admin = cluster.admin();
        try {
            partitions = Topics.partitionsOf(cluster, admin, name);
        } catch (ClusterException e) {
            admin.close(Duration.ZERO);
            throw e;
        }
        consumer = cluster.consumer();
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
    }

    /** Whether retention has deleted the topic's first records. */
    public boolean isTruncated() {
        return consumer.beginningOffsets(partitions).values().stream().anyMatch(offset -> offset > 0);
    }

    /** Skips all that is in the topic now. */
    public void skipToEnd() {
        consumer.endOffsets(partitions).forEach(consumer::seek);
    }

    /** Goes back or on to an offset. */
    public void seek(int partition, long offset) {
        consumer.seek(new TopicPartition(partitions.get(0).topic(), partition), offset);
    }

    /** Hands over what arrives within a moment. */
    public void poll(Consumer<ConsumerRecord<byte[], byte[]>> action) {
        consumer.poll(POLL).forEach(action);
    }

    /** Hands over all that has been written so far, waiting for open transactions to end. */
    public void catchUp(Consumer<ConsumerRecord<byte[], byte[]>> action) {
        catchUp(action, () -> false);
    }

    /** Hands over what has been written so far, but stops early once {@code enough} is true. */
    public void catchUp(Consumer<ConsumerRecord<byte[], byte[]>> action, BooleanSupplier enough) {
        Map<TopicPartition, Long> ends = new Offsets(cluster, admin).ends(partitions);
        while (!enough.getAsBoolean()
                && ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
            poll(action);
        }
    }

    @Override
    public void close() {
        consumer.close();
        admin.close();
    }
}
