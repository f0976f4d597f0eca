package dev.hasten.controller.kafka;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;

/**
 * A Kafka cluster, and the names of Hasten's topics on it.
 *
 * @param settings given to every Kafka client, such as those for SASL and TLS
 */
public record Cluster(String servers, String prefix, Map<String, String> settings) {
    /** The most bytes in a record that Hasten writes. */
    public static final int MAX_RECORD = 4 << 20;

    /** The name of the controllers' store of saved orders. */
    public static final String STORE = "orders";

    private static final int PATIENCE_MILLIS = 15_000;

    /** A topic's full name. */
    public String name(Topic topic) {
        return prefix + "." + topic;
    }

    /** The application id that all controllers of these topics share. */
    public String group() {
        return prefix + ".controller";
    }

    /** A webhook's consumer group. */
    public String webhookGroup(String name) {
        return prefix + ".webhook." + name;
    }

    /** The names of the webhooks that have run on these topics. */
    public Set<String> webhooks() {
        String start = webhookGroup("");
        try (Admin admin = admin()) {
            return await(admin.listGroups().all()).stream()
                    .map(group -> group.groupId())
                    .filter(group -> group.startsWith(start))
                    .map(group -> group.substring(start.length()))
                    .collect(Collectors.toCollection(TreeSet::new));
        }
    }

    /** The topic that holds the controllers' saved orders. */
    public String changelog() {
        return group() + "-" + STORE + "-changelog";
    }

    /** The partition of the events topic for a key: where Kafka's Java producer would put it. */
    public static int partitionOf(byte[] key, int partitions) {
        return Utils.toPositive(Utils.murmur2(key)) % partitions;
    }

    /** A client's settings: the tuning, then the user's, then those that Hasten depends on. */
    public Map<String, Object> config(String role, Map<String, ?> tuning, Map<String, ?> fixed) {
        Map<String, Object> config = ClientSettings.merge(role, tuning, settings, fixed);
        config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers);
        return config;
    }

    public Admin admin() {
        Map<String, ?> tuning = Map.of(
                CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS,
                CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
        return Admin.create(config(StreamsConfig.ADMIN_CLIENT_PREFIX, tuning, Map.of()));
    }

    /** A producer that keeps the order of its records and waits for every replica. The user may override its tuning. */
    public Producer<byte[], byte[]> producer(Map<String, ?> tuning) {
        return producer(tuning, Map.of());
    }

    /** A producer for transactions. */
    Producer<byte[], byte[]> transactionalProducer(String id, Map<String, ?> tuning) {
        return producer(tuning, Map.of(ProducerConfig.TRANSACTIONAL_ID_CONFIG, id));
    }

    private Producer<byte[], byte[]> producer(Map<String, ?> moreTuning, Map<String, ?> moreFixed) {
        Map<String, Object> tuning = new HashMap<>();
        tuning.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        tuning.put(ProducerConfig.BATCH_SIZE_CONFIG, 1 << 18);
        tuning.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, MAX_RECORD);
        tuning.putAll(moreTuning);
        Map<String, Object> fixed = new HashMap<>(moreFixed);
        fixed.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        fixed.put(ProducerConfig.ACKS_CONFIG, "all");
        return new KafkaProducer<>(
                config(StreamsConfig.PRODUCER_PREFIX, tuning, fixed),
                new ByteArraySerializer(),
                new ByteArraySerializer());
    }

    /** A consumer of committed records, in no group. If its place has been deleted, it goes on with what is left. */
    public KafkaConsumer<byte[], byte[]> consumer() {
        return consumer(Map.of(), Map.of(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest"));
    }

    /**
     * A consumer in a group, whose members each get the same partition numbers of every topic. It never skips records.
     */
    public KafkaConsumer<byte[], byte[]> groupConsumer(String group) {
        return consumer(
                Map.of(
                        ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                        10_000,
                        ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                        1000,
                        ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                        PATIENCE_MILLIS,
                        ConsumerConfig.REQUEST_TIMEOUT_MS_CONFIG,
                        PATIENCE_MILLIS),
                Map.of(
                        ConsumerConfig.GROUP_ID_CONFIG,
                        group,
                        ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
                        RangeAssignor.class.getName(),
                        ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                        "none"));
    }

    private KafkaConsumer<byte[], byte[]> consumer(Map<String, ?> moreTuning, Map<String, ?> moreFixed) {
        Map<String, Object> tuning = new HashMap<>(moreTuning);
        tuning.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
        Map<String, Object> fixed = new HashMap<>(moreFixed);
        fixed.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        fixed.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        fixed.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        return new KafkaConsumer<>(
                config(StreamsConfig.CONSUMER_PREFIX, tuning, fixed),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
    }

    /** Waits for an answer from Kafka, and explains a failure. */
    public <T> T await(Future<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw explain(requireNonNullElse(e.getCause(), e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    /** The failure that Kafka's own exceptions wrap. */
    public static Throwable rootCause(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return cause;
    }

    /** Says what a failure of a Kafka client means. */
    public ClusterException explain(Throwable failure) {
        Throwable cause = rootCause(failure);
        if (cause instanceof TimeoutException) {
            return new ClusterException(
                    "Kafka does not answer at " + servers
                            + ". Check --kafka, and that a broker runs there; `hasten run` without --kafka starts one.",
                    failure);
        }
        // A complaint about a login setting may quote it.
        String complaint = String.valueOf(cause.getMessage());
        boolean quotes = complaint.contains("JAAS")
                || settings.entrySet().stream()
                        .anyMatch(setting ->
                                setting.getKey().contains("password") && complaint.contains(setting.getValue()));
        return new ClusterException(
                "Kafka at " + servers + " cannot be used: " + (quotes ? "a login setting is malformed" : complaint)
                        + ". Check --kafka and --kafka-config.",
                failure);
    }

    /** The settings hold secrets, so they are left out. */
    @Override
    public String toString() {
        return servers;
    }
}
