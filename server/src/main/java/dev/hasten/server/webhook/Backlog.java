package dev.hasten.server.webhook;

import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.Decision;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The records that an endpoint has read and not yet settled: a queue for each order, and the offsets safe to commit.
 */
final class Backlog {
    private final Map<String, Lane> lanes = new LinkedHashMap<>();
    private final Map<TopicPartition, NavigableSet<Long>> unsettled = new HashMap<>();
    private final Map<TopicPartition, Long> readTo = new HashMap<>();

    /** A record with a decision: as it was published, or in a {@code request} to send its order's current plan. */
    record Entry(TopicPartition partition, long offset, long time, Decision decision, boolean request) {}

    /** A message, and the offset of the decision that it stands for. */
    record Sending(Message message, long offset) {}

    /** One order's entries, of which only the first is ever being sent. */
    static final class Lane {
        final String order;
        final Deque<Entry> entries = new ArrayDeque<>();
        int failures;
        long notBefore;

        @Nullable
        CompletableFuture<WebhookClient.Outcome> attempt;

        @Nullable
        Sending sending;

        Lane(String order) {
            this.order = order;
        }
    }

    /** Notes that all before an offset has been read. */
    void readTo(TopicPartition partition, long offset) {
        readTo.put(partition, offset);
    }

    Optional<Long> readTo(TopicPartition partition) {
        return Optional.ofNullable(readTo.get(partition));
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

    Map<TopicPartition, Long> safeOffsets() {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        readTo.forEach((partition, end) -> {
            NavigableSet<Long> open = unsettled.getOrDefault(partition, Collections.emptyNavigableSet());
            offsets.put(partition, open.isEmpty() ? end : open.first());
        });
        return offsets;
    }

    void clear() {
        lanes.clear();
        unsettled.clear();
        readTo.clear();
    }
}
