package dev.hasten.controller.stream;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The partitions that this instance's tasks work on, and how far each is known to be done. It is thread-safe. */
public final class OwnPartitions {
    private final Map<Integer, Task> tasks = new ConcurrentHashMap<>();

    /**
     * A partition's task.
     *
     * @param done the offset before which all is processed and committed; zero if nothing new is known
     */
    record Task(int partition, Thread thread, AtomicLong done) {}

    /** Notes that a task has started on this thread. */
    Task open(int partition) {
        Task task = new Task(partition, Thread.currentThread(), new AtomicLong());
        tasks.put(partition, task);
        return task;
    }

    void close(Task task) {
        tasks.remove(task.partition, task);
    }

    List<Task> tasks() {
        return List.copyOf(tasks.values());
    }
}
