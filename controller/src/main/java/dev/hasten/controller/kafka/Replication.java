package dev.hasten.controller.kafka;

import java.util.List;
import java.util.function.IntSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.streams.StreamsConfig;

/** How many copies of a partition a cluster should keep. Brokers that are down count too, since they will be back. */
final class Replication {
    private static final int MOST = 3;
    private static final String SETTING = StreamsConfig.REPLICATION_FACTOR_CONFIG;

    private final Cluster cluster;
    private final Admin admin;

    Replication(Cluster cluster, Admin admin) {
        this.cluster = cluster;
        this.admin = admin;
    }

    /** Of so many replicas, how many must have a record before it counts as written. */
    static int inSync(int replicas) {
        return Math.max(1, replicas - 1);
    }

    /** What --kafka-config says, or else one for each broker, up to three. */
    int wanted() {
        String given = cluster.settings().getOrDefault(SETTING, "").strip();
        if (given.matches("[1-9]\\d?")) {
            return Integer.parseInt(given);
        }
        int up = brokersUp();
        return up >= MOST ? MOST : Math.min(MOST, Math.max(up, Math.max(registered(), holdingOffsets())));
    }

    /** The replicas for new topics. Enough brokers must be up for the topics to take records at once. */
    short forNewTopics() {
        int wanted = wanted();
        if (brokersUp() < inSync(wanted)) {
            throw tooFewBrokers(wanted);
        }
        return (short) wanted;
    }

    ClusterException tooFewBrokers(int wanted) {
        return new ClusterException("Hasten's topics need " + wanted + " replicas, and the brokers that are up are too"
                + " few: " + brokersUp() + ". Start the others. If they are gone for good, set " + SETTING
                + " in --kafka-config.");
    }

    private int brokersUp() {
        return cluster.await(admin.describeCluster().nodes()).size();
    }

    /** Only Kafka 4.0 and later lists the brokers that are down. */
    private int registered() {
        return orNone(() -> cluster.await(admin.describeCluster(new DescribeClusterOptions().includeFencedBrokers(true))
                        .nodes())
                .size());
    }

    /** Older clusters do not list brokers that are down, but the replicas of Kafka's own offsets topic show them. */
    private int holdingOffsets() {
        return orNone(() ->
                cluster
                        .await(admin.describeTopics(List.of("__consumer_offsets"))
                                .allTopicNames())
                        .values()
                        .stream()
                        .mapToInt(topic -> topic.partitions().get(0).replicas().size())
                        .sum());
    }

    private static int orNone(IntSupplier question) {
        try {
            return question.getAsInt();
        } catch (ClusterException e) {
            if (e.getCause() instanceof UnsupportedVersionException
                    || e.getCause() instanceof AuthorizationException
                    || e.getCause() instanceof UnknownTopicOrPartitionException) {
                return 0;
            }
            throw e;
        }
    }
}
