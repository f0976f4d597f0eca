package dev.hasten.server.notify;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Picks the one instance that serves a channel. All instances join a consumer group on the policies topic, and the one
 * to which Kafka gives its first partition has the job. No record is ever read from that partition.
 */
final class Leadership implements AutoCloseable {
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final TopicPartition token;

    /** Joins a group. {@code onChange} runs just before the job may go to another instance. */
    Leadership(Cluster cluster, String group, Runnable onChange) {
        token = new TopicPartition(cluster.name(Topic.POLICIES), 0);
        consumer = cluster.groupConsumer(group);
        consumer.subscribe(List.of(token.topic()), new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
                onChange.run();
            }

            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                partitions.forEach(partition -> consumer.seek(partition, 0));
                consumer.pause(partitions);
            }
        });
    }

    /** Whether this instance has the job. Blocks for up to {@code wait}. Call it often, or Kafka drops the instance
     * from the group. */
    boolean isOurs(Duration wait) {
        consumer.poll(wait);
        return consumer.assignment().contains(token);
    }

    @Override
    public void close() {
        consumer.close();
    }
}
