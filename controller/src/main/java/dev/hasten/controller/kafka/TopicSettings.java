package dev.hasten.controller.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/** The settings that Hasten gives its topics, and those that it insists on. */
final class TopicSettings {
    private static final String APPEND_TIME = "LogAppendTime";

    private final Cluster cluster;
    private final Admin admin;

    TopicSettings(Cluster cluster, Admin admin) {
        this.cluster = cluster;
        this.admin = admin;
    }

    /** What every topic gets, the changelog too. */
    static Map<String, String> common(int replicas) {
        return Map.of(
                TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(Cluster.MAX_RECORD),
                TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, String.valueOf(Replication.inSync(replicas)));
    }

    /** The settings of a new topic. A null {@code retention} means for ever. */
    static Map<String, String> of(Topic topic, @Nullable Duration retention, int replicas) {
        Map<String, String> settings = new HashMap<>(common(replicas));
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

    /** Refuses topics with a setting that would give wrong decisions. */
    void check() {
        require(Topic.EVENTS, TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, APPEND_TIME);
        require(Topic.EVENTS, TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
        require(Topic.POLICIES, TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
        require(Topic.STATUS, TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
        require(Topic.DECISIONS, TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
    }

    private void require(Topic topic, String setting, String value) {
        String found = read(cluster.name(topic)).get(setting).value();
        if (!value.equals(found)) {
            throw new ClusterException(("The topic %1$s has %2$s=%3$s, and Hasten needs %4$s."
                            + " Use another --prefix, or run: kafka-configs.sh"
                            + " --bootstrap-server %5$s --alter --topic %1$s --add-config %2$s=%4$s")
                    .formatted(cluster.name(topic), setting, found, value, cluster.servers()));
        }
    }

    void setRetention(Duration retention) {
        for (Topic topic : List.of(Topic.EVENTS, Topic.DECISIONS, Topic.REJECTED)) {
            set(cluster.name(topic), TopicConfig.RETENTION_MS_CONFIG, String.valueOf(retention.toMillis()));
        }
    }

    /** Raises a topic's common settings where it only has the broker's defaults, and those are lower. */
    void complete(String topic, int replicas) {
        Config found = read(topic);
        common(replicas).forEach((setting, value) -> {
            ConfigEntry entry = found.get(setting);
            if (entry != null
                    && entry.source() != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG
                    && Long.parseLong(entry.value()) < Long.parseLong(value)) {
                set(topic, setting, value);
            }
        });
    }

    /** How long a compacted topic keeps the record that a key was deleted. */
    Duration tombstonesKept(String topic) {
        ConfigEntry entry = read(topic).get(TopicConfig.DELETE_RETENTION_MS_CONFIG);
        return entry == null ? Duration.ofDays(1) : Duration.ofMillis(Long.parseLong(entry.value()));
    }

    private void set(String topic, String setting, String value) {
        AlterConfigOp change = new AlterConfigOp(new ConfigEntry(setting, value), AlterConfigOp.OpType.SET);
        Topics.patiently(
                cluster,
                () -> admin.incrementalAlterConfigs(Map.of(resource(topic), List.of(change)))
                        .all());
    }

    private Config read(String topic) {
        return requireNonNull(Topics.patiently(
                        cluster,
                        () -> admin.describeConfigs(List.of(resource(topic))).all())
                .get(resource(topic)));
    }

    private static ConfigResource resource(String topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, topic);
    }
}
