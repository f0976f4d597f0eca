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
 * The decisions that a webhook has read and not yet settled, in one queue for each order. A decision is <i>settled</i>
 * once it has been delivered, given up or skipped.
 */
final class Backlog {
    private final Map<String, OrderQueue> queues = new LinkedHashMap<>();
    private final Map<TopicPartition, NavigableSet<Long>> unsettled = new HashMap<>();
    private final Map<TopicPartition, Long> readTo = new HashMap<>();

    /**
     * A record from Kafka that holds a decision.
     *
     * @param time when the record was written, in epoch milliseconds
     * @param isRedelivery whether the record asks for the order's current plan to be sent again
     */
    record Entry(TopicPartition partition, long offset, long time, Decision decision, boolean isRedelivery) {}

    /** A message, and the offset of the decision that it stands for. */
    record Sending(Message message, long offset) {}

    /** One order's entries. Only the first is ever being sent, which keeps the order's decisions in sequence. */
    static final class OrderQueue {
        final String order;
        final Deque<Entry> entries = new ArrayDeque<>();
        int failures;
        long notBefore;

        @Nullable
        CompletableFuture<WebhookClient.Outcome> attempt;

        @Nullable
        Sending sending;

        OrderQueue(String order) {
            this.order = order;
        }
    }

    /** Notes that every record before an offset has been read. */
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
        queues.computeIfAbsent(order, OrderQueue::new).entries.add(entry);
    }

    /** Removes a queue's first entry, which needs no further attempt. */
    void settle(OrderQueue queue) {
        Entry entry = queue.entries.remove();
        requireNonNull(unsettled.get(entry.partition())).remove(entry.offset());
        queue.failures = 0;
        queue.notBefore = 0;
        if (queue.entries.isEmpty()) {
            queues.remove(queue.order);
        }
    }

    List<OrderQueue> queues() {
        return List.copyOf(queues.values());
    }

    int size() {
        return unsettled.values().stream().mapToInt(Set::size).sum();
    }

    /** For each partition, the offset before which every record is settled. A restart may go on from there. */
    Map<TopicPartition, Long> safeOffsets() {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        readTo.forEach((partition, end) -> {
            NavigableSet<Long> open = unsettled.getOrDefault(partition, Collections.emptyNavigableSet());
            offsets.put(partition, open.isEmpty() ? end : open.first());
        });
        return offsets;
    }

    void clear() {
        queues.clear();
        unsettled.clear();
        readTo.clear();
    }
}
