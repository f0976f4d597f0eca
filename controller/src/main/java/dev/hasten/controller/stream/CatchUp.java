package dev.hasten.controller.stream;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * Tells whether a controller is working through a backlog. A busy controller always has some records waiting, so their
 * number does not tell. It is behind only if it has not yet reached records that were there a few seconds ago.
 */
final class CatchUp {
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private Map<TopicPartition, Long> goal = Map.of();
    private long goalSetAt;
    private volatile boolean behind;

    /** Notes how far each partition is processed, and where it ends, at a {@link System#nanoTime}. */
    void observe(Map<TopicPartition, Long> done, Map<TopicPartition, Long> ends, long now) {
        boolean inTime = now - goalSetAt < PATIENCE.toNanos();
        if (!hasReachedGoal(done)) {
            behind |= !inTime;
            return;
        }
        goal = ends;
        goalSetAt = now;
        // A goal that was reached late says nothing of the records that came in meanwhile.
        behind &= !inTime && !hasReachedGoal(done);
    }

    /** A partition that has gone to another controller is not waited for. */
    private boolean hasReachedGoal(Map<TopicPartition, Long> done) {
        return goal.entrySet().stream()
                .allMatch(end -> done.getOrDefault(end.getKey(), Long.MAX_VALUE) >= end.getValue());
    }

    boolean isBehind() {
        return behind;
    }
}
