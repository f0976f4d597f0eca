package dev.hasten.controller.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.controller.kafka.ControlRecord;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Wire;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the policies that something still needs. */
public final class Pruning {
    private Pruning() {}

    /**
     * The ids of the policies that saved orders use, that retained events activate, or that retained decisions name.
     */
    public static Set<String> needed(Cluster cluster, Wire wire) {
        Set<String> needed = new HashSet<>();
        try (TopicReader events = new TopicReader(cluster, Topic.EVENTS);
                TopicReader decisions = new TopicReader(cluster, Topic.DECISIONS)) {
            events.catchUp(record -> {
                ControlRecord control =
                        record.headers().lastHeader(ControlRecord.HEADER) == null || record.value() == null
                                ? null
                                : ControlRecord.read(record.value());
                Optional.ofNullable(control).map(ControlRecord::policy).ifPresent(needed::add);
            });
            decisions.catchUp(record -> {
                try {
                    needed.add(wire.decode(record.value(), Decision.class)
                            .snapshot()
                            .policy());
                } catch (IOException e) {
                    throw new ClusterException(
                            record.topic() + "@" + record.offset()
                                    + " cannot be read, so nothing was pruned. If it is Avro, give --schema-registry.",
                            e);
                }
            });
        }
        if (Topics.exists(cluster, cluster.changelog())) {
            Map<String, Optional<String>> kept = new HashMap<>();
            try (TopicReader changelog = new TopicReader(cluster, cluster.changelog())) {
                changelog.catchUp(record -> {
                    String key = new String(record.key(), UTF_8);
                    kept.compute(
                            record.partition() + "/" + key,
                            (same, old) -> record.value() == null
                                    ? null
                                    : PartitionStore.policyIn(key, record.value())
                                            .map(String::intern));
                });
            }
            kept.values().forEach(policy -> policy.ifPresent(needed::add));
        }
        return needed;
    }
}
