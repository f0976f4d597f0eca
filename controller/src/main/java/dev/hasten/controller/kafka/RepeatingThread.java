package dev.hasten.controller.kafka;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;

/** A thread that repeats a step until it is closed. A failure is logged and waited out, as when Kafka is away. */
public final class RepeatingThread implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration CLOSING = Duration.ofSeconds(20);

    private final Thread thread;
    private volatile boolean closed;
    private volatile long stepped = System.nanoTime();

    /** Starts the thread. {@code last} runs on it once, after the last step. */
    public RepeatingThread(String name, Runnable step, Runnable last) {
        thread = new Thread(() -> repeat(name, step, last), name);
        thread.setDaemon(true);
        thread.start();
    }

    private void repeat(String name, Runnable step, Runnable last) {
        for (boolean failing = false; !closed; ) {
            try {
                step.run();
                stepped = System.nanoTime();
                failing = false;
            } catch (RuntimeException e) {
                if (!failing && !closed) {
                    LoggerFactory.getLogger(RepeatingThread.class).warn("The {} is waiting: {}", name, e.toString());
                }
                failing = true;
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        }
        last.run();
    }

    /** How long ago a step last ended well. */
    public Duration stalledFor() {
        return Duration.ofNanos(System.nanoTime() - stepped);
    }

    /** Asks it to end, without waiting for that. */
    public void stop() {
        closed = true;
        LockSupport.unpark(thread);
    }

    @Override
    public void close() {
        stop();
        try {
            thread.join(CLOSING.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
