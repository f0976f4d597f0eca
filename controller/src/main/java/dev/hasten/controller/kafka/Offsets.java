package dev.hasten.controller.kafka;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** Asks Kafka where partitions start and end, and how far a group has read them. */
public record Offsets(Cluster cluster, Admin admin) {
    /** The offsets of the first records that are still kept. */
    public Map<TopicPartition, Long> starts(Collection<TopicPartition> partitions) {
        return list(partitions, partition -> OffsetSpec.earliest());
    }

    /** The offsets after the last records written, committed or not. */
    public Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
        return list(partitions, partition -> OffsetSpec.latest());
    }

    /** The offset of the first record appended at or after a time; below zero if there is none. */
    public long firstSince(TopicPartition partition, long time) {
        return requireNonNull(
                list(List.of(partition), same -> OffsetSpec.forTimestamp(time)).get(partition));
    }

    /** The offsets that a group has committed. */
    public Map<TopicPartition, Long> committed(String group) {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        cluster.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
                .forEach((partition, at) -> {
                    if (at != null) {
                        offsets.put(partition, at.offset());
                    }
                });
        return offsets;
    }

    private Map<TopicPartition, Long> list(
            Collection<TopicPartition> partitions, Function<TopicPartition, OffsetSpec> which) {
        Map<TopicPartition, OffsetSpec> asked = partitions.stream().collect(Collectors.toMap(same -> same, which));
        return cluster.await(admin.listOffsets(asked).all()).entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, found -> found.getValue().offset()));
    }
}
