package dev.hasten.controller.webhook;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.index.Index;
import dev.hasten.schemas.Decision;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The records that an endpoint has read and not yet settled: a queue for each order, and the offsets safe to commit.
 */
final class Backlog {
    private final Map<String, Lane> lanes = new LinkedHashMap<>();
    private final Map<TopicPartition, NavigableSet<Long>> unsettled = new HashMap<>();
    private final Map<TopicPartition, Long> readTo = new HashMap<>();

    /** A decision, or a request to redeliver if that is null. */
    record Entry(
            TopicPartition partition,
            long offset,
            long time,
            @Nullable Decision decision) {}

    /** One order's entries, of which only the first is ever being sent. */
    static final class Lane {
        final String order;
        final Deque<Entry> entries = new ArrayDeque<>();
        int failures;
        long notBefore;

        @Nullable
        CompletableFuture<Courier.Outcome> attempt;

        Index.@Nullable Placed sending;

        Lane(String order) {
            this.order = order;
        }
    }

    /** Notes that a record has been read. */
    void read(TopicPartition partition, long offset) {
        readTo.put(partition, offset + 1);
    }

    void add(String order, Entry entry) {

        unsettled
                .computeIfAbsent(entry.partition(), partition -> new TreeSet<>())
                .add(entry.offset());
        lanes.computeIfAbsent(order, Lane::new).entries.add(entry);
    }

    /** Is done with a lane's first entry. */
    void settle(Lane lane) {
        Entry entry = lane.entries.remove();
        requireNonNull(unsettled.get(entry.partition())).remove(entry.offset());
        lane.failures = 0;
        lane.notBefore = 0;
        if (lane.entries.isEmpty()) {
            lanes.remove(lane.order);
        }
    }

    List<Lane> lanes() {
        return List.copyOf(lanes.values());
    }

    int size() {
        return unsettled.values().stream().mapToInt(Set::size).sum();
    }

    Map<TopicPartition, OffsetAndMetadata> safeOffsets() {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        readTo.forEach((partition, end) -> {
            NavigableSet<Long> open = unsettled.getOrDefault(partition, Collections.emptyNavigableSet());
            offsets.put(partition, new OffsetAndMetadata(open.isEmpty() ? end : open.first()));
        });
        return offsets;
    }

    void clear() {
        lanes.clear();
        unsettled.clear();
        readTo.clear();
    }
}
