package dev.hasten.controller.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.controller.kafka.Gap;
import dev.hasten.controller.kafka.Offsets;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.kafka.Topics;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.UnknownMemberIdException;

/**
 * Makes sure, before a controller starts, that it goes on exactly where the saved state ends. Kafka forgets an idle
 * group's offsets, after a week by default, so they are put back from the {@link Position} that is kept with the state.
 */
final class StartingPosition {
    private static final Duration PAUSE = Duration.ofSeconds(1);

    /** Enough for Kafka to drop a member that died. */
    private static final int TRIES = 60;

    private final Topics topics;
    private final Cluster cluster;
    private final Offsets offsets;

    StartingPosition(Topics topics, Admin admin) {
        this.topics = topics;
        cluster = topics.cluster();
        offsets = new Offsets(cluster, admin);
    }

    /**
     * Gives the group an offset on every partition. Returns false if other controllers are running without some.
     *
     * @throws ClusterException if records were deleted unread, unless the options say to skip them
     */
    boolean restore(StreamOptions options) {
        for (int tries = 1; ; tries++) {
            Map<TopicPartition, Long> committed = committed();
            Map<TopicPartition, Long> moves = new HashMap<>();
            // The saved state can be ahead of a committed offset: it may have passed transaction markers, or someone
            // may have reset the offset.
            if (committed.size() < topics.partitions()
                    || !Gap.find(offsets, committed).isEmpty()) {
                moves.putAll(saved());
                moves.entrySet().removeIf(move -> move.getValue() <= committed.getOrDefault(move.getKey(), -1L));
                committed.putAll(moves);
            }
            List<Gap> gaps = Gap.find(offsets, committed);
            if (!gaps.isEmpty() && !options.skipLost()) {
                throw refusal(gaps);
            }
            gaps.forEach(gap -> moves.put(gap.partition(), gap.resume()));
            boolean moved = moves.isEmpty() || commit(moves);
            if (gaps.isEmpty()) {
                return moved || committed().size() == topics.partitions();
            }
            if (moved) {
                options.warnings().accept(Gap.describe(gaps, "the controller") + " Going on without them.");
                return true;
            }
            if (tries == TRIES) {
                throw new ClusterException("--skip-lost cannot move the group " + cluster.group()
                        + " while other controllers run. Stop them, and start this one first.");
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    /** Why a running controller no longer has its place in the topic. */
    ClusterException explainLoss() {
        List<Gap> gaps = Gap.find(offsets, committed());
        return gaps.isEmpty()
                ? new ClusterException("Kafka has forgotten the controllers' position. Start again, which restores it.")
                : refusal(gaps);
    }

    private static ClusterException refusal(List<Gap> gaps) {
        return new ClusterException(Gap.describe(gaps, "the controller")
                + " Orders may lack events, so it has stopped. To go on without them, start it once with --skip-lost."
                + " Then send those events again from their source; repeats change nothing."
                + " A longer --retention prevents this.");
    }

    private Map<TopicPartition, Long> committed() {
        Map<TopicPartition, Long> committed = offsets.committed(cluster.group());
        committed.keySet().removeIf(partition -> !partition.topic().equals(cluster.name(Topic.EVENTS)));
        return committed;
    }

    /** Where the saved state of each partition ends. */
    private Map<TopicPartition, Long> saved() {
        Map<Integer, Position> positions = new HashMap<>();
        Map<Integer, Long> clocks = new HashMap<>();
        if (cluster.await(offsets.admin().listTopics().names()).contains(cluster.changelog())) {
            try (TopicReader changelog = new TopicReader(cluster, cluster.changelog())) {
                changelog.catchUp(record -> {
                    String key = new String(record.key(), UTF_8);
                    if (key.equals(Position.KEY)) {
                        positions.put(record.partition(), Position.decode(record.value()));
                    } else if (key.equals(PartitionStore.CLOCK)) {
                        clocks.put(
                                record.partition(),
                                ByteBuffer.wrap(record.value()).getLong());
                    }
                });
            }
        }
        Map<TopicPartition, Long> saved = new HashMap<>();
        for (int number = 0; number < topics.partitions(); number++) {
            TopicPartition partition = new TopicPartition(cluster.name(Topic.EVENTS), number);
            Position position = positions.get(number);
            Long clock = clocks.get(number);
            if (position != null && position.topic().equals(topics.identity())) {
                saved.put(partition, position.next());
            } else {
                saved.put(partition, clock == null ? 0 : byClock(partition, clock));
            }
        }
        return saved;
    }

    /**
     * Finds an offset from the append time of the last record taken. That is all that is known for state from version
     * 0.1.0, or from a copy of the topic. Records of that very millisecond are taken again, since some may be new. A
     * repeated event changes nothing.
     */
    private long byClock(TopicPartition partition, long clock) {
        long since = offsets.firstSince(partition, clock);
        long first = since >= 0
                ? since
                : requireNonNull(offsets.ends(List.of(partition)).get(partition));
        long start = requireNonNull(offsets.starts(List.of(partition)).get(partition));
        boolean lastIsKept = since >= 0 && offsets.firstSince(partition, clock + 1) != since;
        // If the record that was taken last has been deleted, any that followed it may have been too.
        return first > start || lastIsKept ? first : 0;
    }

    /** Sets the group's offsets. Returns false if the group has running members, since only they may commit then. */
    private boolean commit(Map<TopicPartition, Long> moves) {
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
        moves.forEach((partition, offset) -> next.put(partition, new OffsetAndMetadata(offset)));
        try {
            cluster.await(offsets.admin()
                    .alterConsumerGroupOffsets(cluster.group(), next)
                    .all());
            return true;
        } catch (ClusterException e) {
            if (e.getCause() instanceof UnknownMemberIdException
                    || e.getCause() instanceof RebalanceInProgressException) {
                return false;
            }
            throw e;
        }
    }
}
