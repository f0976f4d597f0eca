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
 * Picks one instance for a job. Kafka gives the policies topic's first partition to one member of a consumer group, and
 * nothing is read from it.
 */
final class Leadership implements AutoCloseable {
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final TopicPartition token;

    /** Joins a group; {@code onChange} runs whenever the job may have changed hands, before it does. */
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

    /** Whether this instance has the job. It must be asked often, and waits for up to so long. */
    boolean isOurs(Duration wait) {
        consumer.poll(wait);
        return consumer.assignment().contains(token);
    }

    @Override
    public void close() {
        consumer.close();
    }
}
