package dev.hasten.controller.stream;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The partitions that this instance's tasks work on, and how far each is known to be done. It is thread-safe. */
public final class OwnPartitions {
    private final Map<Integer, AtomicLong> done = new ConcurrentHashMap<>();

    /** A task has started. Returns where it can see the offset before which all is committed; zero if unknown. */
    AtomicLong open(int partition) {
        AtomicLong offset = new AtomicLong();
        done.put(partition, offset);
        return offset;
    }

    /** The task that got {@code offset} has ended. */
    void close(int partition, AtomicLong offset) {
        done.remove(partition, offset);
    }

    public Set<Integer> numbers() {
        return Set.copyOf(done.keySet());
    }

    /** Tells a partition's task that every record before an offset is processed and committed. */
    public void doneUpTo(int partition, long offset) {
        Optional.ofNullable(done.get(partition)).ifPresent(known -> known.set(offset));
    }
}
