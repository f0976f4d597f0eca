package dev.hasten.controller.stream;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.Offsets;
import dev.hasten.controller.kafka.RepeatingThread;
import dev.hasten.controller.kafka.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Watches a controller from a thread of its own, since the controller's threads may be stuck. A partition counts as
 * making progress if its committed offset moves, if no record is waiting, or if its thread is busy committing other
 * partitions.
 */
final class ProgressWatch implements AutoCloseable {
    private static final Duration EVERY = Duration.ofSeconds(1);

    private final Cluster cluster;
    private final Offsets offsets;
    private final OwnPartitions own;
    private final BooleanSupplier running;
    private final Runnable onProgress;
    private final RepeatingThread thread;
    private final CatchUp catchUp = new CatchUp();
    private Map<TopicPartition, Seen> seen = Map.of();
    private @Nullable KafkaConsumer<byte[], byte[]> probe;
    private volatile long progressed = System.nanoTime();
    private volatile long lag;

    /**
     * A partition is processed up to the offset {@code done}, and last made progress at this {@link System#nanoTime}.
     */
    private record Seen(long done, long progressed) {}

    /** Starts watching; {@code onProgress} is run whenever every partition has made some. */
    ProgressWatch(Cluster cluster, OwnPartitions own, BooleanSupplier running, Runnable onProgress) {
        this.cluster = cluster;
        this.own = own;
        this.running = running;
        this.onProgress = onProgress;
        offsets = new Offsets(cluster, cluster.admin());
        thread = new RepeatingThread("watch on progress", this::checkProgress, this::closeProbe);
    }

    /** How long the partition that has waited longest has made no progress. */
    Duration stalledFor() {
        return Duration.ofNanos(System.nanoTime() - progressed);
    }

    /** The records that wait on this instance's partitions. */
    long lag() {
        return lag;
    }

    /** The same, but 0 while the controller keeps pace with its input. */
    long backlog() {
        return catchUp.isBehind() ? lag : 0;
    }

    /** Notes that the controller has just got its partitions, which counts as progress. */
    void started() {
        progressed = System.nanoTime();
    }

    private void checkProgress() {
        LockSupport.parkNanos(EVERY.toNanos());
        long now = System.nanoTime();
        List<OwnPartitions.Task> tasks = own.tasks();
        Map<TopicPartition, Long> ends =
                offsets.ends(tasks.stream().map(this::partitionOf).toList());
        Map<TopicPartition, Long> committed = offsets.committed(cluster.group());
        Set<Thread> working = tasks.stream()
                .filter(task -> hasMoved(partitionOf(task), committed))
                .map(OwnPartitions.Task::thread)
                .collect(Collectors.toSet());
        Map<TopicPartition, Seen> next = new HashMap<>();
        Map<TopicPartition, Long> done = new HashMap<>();
        long waiting = 0;
        long oldest = now;
        for (OwnPartitions.Task task : tasks) {
            TopicPartition partition = partitionOf(task);
            long end = requireNonNull(ends.get(partition));
            Seen latest =
                    follow(partition, committed.getOrDefault(partition, 0L), end, working.contains(task.thread()), now);
            next.put(partition, latest);
            done.put(partition, latest.done);
            task.done().set(latest.done);
            waiting += Math.max(0, end - latest.done);
            oldest = latest.progressed - oldest < 0 ? latest.progressed : oldest;
        }
        seen = next;
        lag = waiting;
        catchUp.observe(done, ends, now);
        if (running.getAsBoolean()) {
            progressed = oldest;
            if (oldest == now) {
                onProgress.run();
            }
        }
    }

    private TopicPartition partitionOf(OwnPartitions.Task task) {
        return new TopicPartition(cluster.name(Topic.EVENTS), task.partition());
    }

    private boolean hasMoved(TopicPartition partition, Map<TopicPartition, Long> committed) {
        Seen before = seen.get(partition);
        return before != null && committed.getOrDefault(partition, 0L) > before.done;
    }

    private Seen follow(TopicPartition partition, long committed, long end, boolean threadWorks, long now) {
        Seen before = seen.get(partition);
        if (before == null || committed > before.done || committed >= end) {
            return new Seen(committed, now);
        }
        return switch (before.done >= end ? Ahead.NOTHING : lookAhead(partition, before.done, end)) {
            case NOTHING -> new Seen(end, now);
            case RECORDS -> threadWorks ? new Seen(before.done, now) : before;
            case BLOCKED -> before;
        };
    }

    /** What lies between a controller and the end of a partition. */
    private enum Ahead {
        /** Only transactions' markers and aborted records, which have offsets, but which a controller never sees. */
        NOTHING,
        RECORDS,
        /** Nothing that can be read now, as behind an open transaction. */
        BLOCKED
    }

    private Ahead lookAhead(TopicPartition partition, long from, long end) {
        if (probe == null) {
            probe = cluster.consumer();
        }
        probe.assign(List.of(partition));
        probe.seek(partition, from);
        try {
            for (int polls = 0; polls < 5; polls++) {
                if (!probe.poll(Duration.ofMillis(100)).isEmpty()) {
                    return Ahead.RECORDS;
                }
                if (probe.position(partition) >= end) {
                    boolean deleted = probe.beginningOffsets(List.of(partition)).getOrDefault(partition, 0L) > from;
                    return deleted ? Ahead.BLOCKED : Ahead.NOTHING;
                }
            }
            return Ahead.BLOCKED;
        } finally {
            probe.assign(List.of());
        }
    }

    private void closeProbe() {
        if (probe != null) {
            probe.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    @Override
    public void close() {
        thread.stop();
        // Closing the client ends any request that is waiting for an unreachable Kafka.
        offsets.admin().close(Duration.ZERO);
        thread.close();
    }
}
