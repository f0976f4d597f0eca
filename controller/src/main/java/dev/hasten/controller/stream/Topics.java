package dev.hasten.controller.stream;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * Hasten's topics as they are on a cluster.
 *
 * @param partitions of the events topic
 * @param identity changes if the events topic is made anew, or is another cluster's
 * @param replicas of each partition of the events topic
 */
public record Topics(Cluster cluster, int partitions, String identity, int replicas) {
    /** The partitions that new topics get unless told otherwise. */
    public static final int DEFAULT_PARTITIONS = 4;

    private static final int REPLICAS = 3;
    private static final String APPEND_TIME = "LogAppendTime";

    /** Opens the topics, making any that are missing with the default settings. */
    public static Topics open(Cluster cluster) {
        return open(cluster, DEFAULT_PARTITIONS, null);
    }

    /**
     * Opens the topics, making any that are missing.
     *
     * @param retention how long events, decisions and rejections are kept; null for ever, or as an existing topic says
     * @throws ClusterException if Kafka is away, or a topic has a setting that would give wrong decisions
     */
    public static Topics open(Cluster cluster, int partitions, @Nullable Duration retention) {
        try (Admin admin = cluster.admin()) {
            create(cluster, admin, List.of(Topic.values()), partitions, retention);
            TopicDescription events = describe(cluster, admin, cluster.name(Topic.EVENTS));
            requireSamePartitions(cluster, admin, events.partitions().size());
            require(cluster, admin, Topic.EVENTS, TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, APPEND_TIME);
            require(cluster, admin, Topic.EVENTS, TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
            require(
                    cluster,
                    admin,
                    Topic.POLICIES,
                    TopicConfig.CLEANUP_POLICY_CONFIG,
                    TopicConfig.CLEANUP_POLICY_COMPACT);
            require(
                    cluster,
                    admin,
                    Topic.STATUS,
                    TopicConfig.CLEANUP_POLICY_CONFIG,
                    TopicConfig.CLEANUP_POLICY_COMPACT);
            require(
                    cluster,
                    admin,
                    Topic.DECISIONS,
                    TopicConfig.CLEANUP_POLICY_CONFIG,
                    TopicConfig.CLEANUP_POLICY_DELETE);
            if (retention != null) {
                setRetention(cluster, admin, retention);
            }
            return of(cluster, events);
        }
    }

    /** Opens topics that are there, and changes nothing. */
    public static Topics existing(Cluster cluster) {
        try (Admin admin = cluster.admin()) {
            return of(cluster, describe(cluster, admin, cluster.name(Topic.EVENTS)));
        }
    }

    private static Topics of(Cluster cluster, TopicDescription events) {
        return new Topics(
                cluster,
                events.partitions().size(),
                events.topicId().toString(),
                events.partitions().get(0).replicas().size());
    }

    /** The partitions of one of the topics. */
    public List<TopicPartition> partitionsOf(Topic topic) {
        try (Admin admin = cluster.admin()) {
            return partitionsOf(cluster, admin, cluster.name(topic));
        }
    }

    static List<TopicPartition> partitionsOf(Cluster cluster, Admin admin, String name) {
        return describe(cluster, admin, name).partitions().stream()
                .map(info -> new TopicPartition(name, info.partition()))
                .toList();
    }

    /** Whether a topic is there. */
    public static boolean exists(Cluster cluster, String name) {
        try (Admin admin = cluster.admin()) {
            return cluster.await(admin.listTopics().names()).contains(name);
        }
    }

    /** An order's state and its decisions stay on the partition that its key had at first. */
    private static void requireSamePartitions(Cluster cluster, Admin admin, int partitions) {
        Set<String> existing = cluster.await(admin.listTopics().names());
        for (String name :
                List.of(cluster.changelog(), cluster.name(Topic.DECISIONS), cluster.name(Topic.UNDELIVERED))) {
            int found = existing.contains(name)
                    ? describe(cluster, admin, name).partitions().size()
                    : partitions;
            if (found != partitions) {
                throw new ClusterException(
                        "The topic " + cluster.name(Topic.EVENTS) + " has " + partitions + " partitions and " + name
                                + " has " + found
                                + ", so orders would be split. Kafka cannot take partitions away:"
                                + " start under a new --prefix with the --partitions that you want,"
                                + " and send it the open orders' events.");
            }
        }
    }

    /** Makes the policies topic alone, so that policies can be loaded before anyone can send events. */
    static void createPolicies(Cluster cluster) {
        try (Admin admin = cluster.admin()) {
            create(cluster, admin, List.of(Topic.POLICIES), 1, null);
        }
    }

    private static TopicDescription describe(Cluster cluster, Admin admin, String name) {
        try {
            return requireNonNull(
                    patiently(cluster, () -> admin.describeTopics(List.of(name)).allTopicNames())
                            .get(name));
        } catch (ClusterException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                throw new ClusterException(
                        "Kafka at " + cluster.servers() + " has no topic " + name
                                + ". Start `hasten run` on it, or check --prefix.",
                        e);
            }
            throw e;
        }
    }

    private static void create(
            Cluster cluster, Admin admin, List<Topic> wanted, int partitions, @Nullable Duration retention) {
        Set<String> existing = cluster.await(admin.listTopics().names());
        List<Topic> missing = wanted.stream()
                .filter(topic -> !existing.contains(cluster.name(topic)))
                .toList();
        if (missing.isEmpty()) {
            return;
        }
        int count = existing.contains(cluster.name(Topic.EVENTS))
                ? describe(cluster, admin, cluster.name(Topic.EVENTS))
                        .partitions()
                        .size()
                : partitions;
        short replicas = (short) Math.min(
                REPLICAS, cluster.await(admin.describeCluster().nodes()).size());
        List<NewTopic> topics = missing.stream()
                .map(topic -> new NewTopic(
                                cluster.name(topic),
                                topic == Topic.POLICIES || topic == Topic.REJECTED ? 1 : count,
                                replicas)
                        .configs(settings(topic, retention, replicas)))
                .toList();
        for (KafkaFuture<Void> made : admin.createTopics(topics).values().values()) {
            try {
                cluster.await(made);
            } catch (ClusterException e) {
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }

    private static Map<String, String> settings(Topic topic, @Nullable Duration retention, int replicas) {
        Map<String, String> settings =
                new HashMap<>(Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(Cluster.MAX_RECORD)));
        settings.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, String.valueOf(Math.max(1, replicas - 1)));
        if (topic == Topic.STATUS || topic == Topic.POLICIES || topic == Topic.UNDELIVERED) {
            settings.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
        } else {
            settings.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
            settings.put(
                    TopicConfig.RETENTION_MS_CONFIG, String.valueOf(retention == null ? -1 : retention.toMillis()));
            settings.put(TopicConfig.RETENTION_BYTES_CONFIG, "-1");
        }
        if (topic == Topic.EVENTS) {
            settings.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, APPEND_TIME);
        }
        return settings;
    }

    private static void setRetention(Cluster cluster, Admin admin, Duration retention) {
        AlterConfigOp set = new AlterConfigOp(
                new ConfigEntry(TopicConfig.RETENTION_MS_CONFIG, String.valueOf(retention.toMillis())),
                AlterConfigOp.OpType.SET);
        for (Topic topic : List.of(Topic.EVENTS, Topic.DECISIONS, Topic.REJECTED)) {
            patiently(
                    cluster,
                    () -> admin.incrementalAlterConfigs(Map.of(resource(cluster, topic), List.of(set)))
                            .all());
        }
    }

    private static void require(Cluster cluster, Admin admin, Topic topic, String setting, String value) {
        ConfigResource resource = resource(cluster, topic);
        String found = requireNonNull(patiently(
                                cluster,
                                () -> admin.describeConfigs(List.of(resource)).all())
                        .get(resource))
                .get(setting)
                .value();
        if (!value.equals(found)) {
            throw new ClusterException(("The topic %1$s has %2$s=%3$s, and Hasten needs %4$s."
                            + " Use another --prefix, or run: kafka-configs.sh"
                            + " --bootstrap-server %5$s --alter --topic %1$s --add-config %2$s=%4$s")
                    .formatted(resource.name(), setting, found, value, cluster.servers()));
        }
    }

    private static ConfigResource resource(Cluster cluster, Topic topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic));
    }

    /** A topic that was just made takes a moment to be known to every broker. */
    private static <T> T patiently(Cluster cluster, Supplier<Future<T>> question) {
        for (int tries = 1; ; tries++) {
            try {
                return cluster.await(question.get());
            } catch (ClusterException e) {
                if (tries == 200 || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            }
        }
    }
}
