package dev.hasten.cli;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Policy;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Finds policies on Kafka by their ids, so that decisions can be shown with the names of their activities. It connects
 * only once a policy is asked for, and finds none if the user may not read the policies topic.
 */
final class PublishedPolicies implements AutoCloseable {
    private final Cluster cluster;
    private @Nullable PolicyTopic topic;

    PublishedPolicies(Cluster cluster) {
        this.cluster = cluster;
    }

    Optional<Policy> find(String id) {
        try {
            if (topic == null) {
                topic = new PolicyTopic(cluster);
            }
            return topic.download(id);
        } catch (KafkaException | ClusterException | ModelException e) {
            LoggerFactory.getLogger(PublishedPolicies.class).info("The policy {} cannot be read.", id, e);
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        if (topic != null) {
            topic.close();
        }
    }
}
