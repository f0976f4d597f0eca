package dev.hasten.cli;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A request to stop, as by Ctrl-C, which a command that has things to close can wait for or poll. */
public final class Stop {
    private static final Duration GRACE = Duration.ofSeconds(45);

    private final CompletableFuture<Boolean> requested = new CompletableFuture<>();
    private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
    private volatile boolean heeded;

    /** One that a signal requests. The process then waits for a command that heeds it. */
    static Stop onSignal() {
        Stop stop = new Stop();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            stop.request();
            if (stop.heeded) {
                stop.finished
                        .completeOnTimeout(false, GRACE.toSeconds(), TimeUnit.SECONDS)
                        .join();
            }
        }));
        return stop;
    }

    /** Asks the command to stop. */
    public void request() {
        requested.complete(true);
    }

    /** Promises to notice a request soon. */
    void heed() {
        heeded = true;
    }

    boolean isRequested() {
        return requested.isDone();
    }

    /** Throws a {@link CancellationException} if a stop was requested. */
    void check() {
        if (isRequested()) {
            throw new CancellationException();
        }
    }

    /** Waits for something or for a request, whichever is first. Returns whether to go on. */
    boolean await(CompletableFuture<?> other) {
        CompletableFuture.anyOf(requested, other).join();
        return !isRequested();
    }

    void finished() {
        finished.complete(true);
    }
}
