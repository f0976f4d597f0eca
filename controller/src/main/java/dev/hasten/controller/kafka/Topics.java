package dev.hasten.controller.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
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
            TopicSettings settings = new TopicSettings(cluster, admin);
            settings.check();
            if (retention != null) {
                settings.setRetention(retention);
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

    /** What Kafka Streams is to give the changelog when it makes that. */
    public Map<String, String> changelogSettings() {
        return TopicSettings.common(replicas);
    }

    /**
     * How long a local copy of a compacted topic can go without updates, and still safely see every deletion
     * afterwards.
     */
    public Duration copyLifetime(String topic) {
        try (Admin admin = cluster.admin()) {
            return new TopicSettings(cluster, admin).tombstonesKept(topic).dividedBy(2);
        }
    }

    /**
     * Gives an existing changelog the same settings as the other topics, and warns of topics that have too few
     * replicas.
     */
    public void secure(Consumer<String> warnings) {
        try (Admin admin = cluster.admin()) {
            Set<String> names = new TreeSet<>(Set.of(cluster.changelog()));
            Arrays.stream(Topic.values()).map(cluster::name).forEach(names::add);
            names.retainAll(cluster.await(admin.listTopics().names()));
            Map<String, Integer> copies = new TreeMap<>();
            names.forEach(name -> copies.put(
                    name,
                    describe(cluster, admin, name)
                            .partitions()
                            .get(0)
                            .replicas()
                            .size()));
            int wanted = new Replication(cluster, admin).wanted();
            names.removeIf(name -> requireNonNull(copies.get(name)) >= wanted);
            if (!names.isEmpty()) {
                warnings.accept("These topics have fewer than " + wanted + " replicas, so a broken broker can lose"
                        + " their records: " + String.join(", ", names)
                        + ". Add replicas with kafka-reassign-partitions.sh, and then raise min.insync.replicas.");
            }
            Integer ofChangelog = copies.get(cluster.changelog());
            if (ofChangelog != null) {
                completeChangelog(admin, ofChangelog, warnings);
            }
        }
    }

    private void completeChangelog(Admin admin, int copies, Consumer<String> warnings) {
        try {
            new TopicSettings(cluster, admin).complete(cluster.changelog(), copies);
        } catch (ClusterException e) {
            warnings.accept("The topic " + cluster.changelog() + " should have " + TopicSettings.common(copies)
                    + ", and Kafka does not let Hasten set that. Set it with kafka-configs.sh.");
        }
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

    /**
     * Refuses topics whose partitions differ in number, since an order's state and decisions stay on their first
     * partition.
     */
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
        Replication replication = new Replication(cluster, admin);
        short replicas = replication.forNewTopics();
        List<NewTopic> topics = missing.stream()
                .map(topic -> new NewTopic(
                                cluster.name(topic),
                                topic == Topic.POLICIES || topic == Topic.REJECTED ? 1 : count,
                                replicas)
                        .configs(TopicSettings.of(topic, retention, replicas)))
                .toList();
        for (KafkaFuture<Void> made : admin.createTopics(topics).values().values()) {
            try {
                cluster.await(made);
            } catch (ClusterException e) {
                if (e.getCause() instanceof InvalidReplicationFactorException) {
                    throw replication.tooFewBrokers(replicas);
                }
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }

    /**
     * Asks Kafka about a topic, and retries for a while if it is unknown. A new topic takes a moment to reach every
     * broker.
     */
    static <T> T patiently(Cluster cluster, Supplier<Future<T>> question) {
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
