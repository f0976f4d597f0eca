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

    /** A stop that Ctrl-C or another signal requests. If {@link #heed} was called, the process then waits a while. */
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

    /** Has the process wait for the command after a signal. The command must then notice the request soon. */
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

    /** Waits until a future completes or a stop is requested. Returns false in the second case. */
    boolean await(CompletableFuture<?> other) {
        CompletableFuture.anyOf(requested, other).join();
        return !isRequested();
    }

    /** Waits for so long, or until a stop is requested. Returns false in the second case. */
    boolean pause(Duration time) {
        return await(new CompletableFuture<Boolean>().completeOnTimeout(true, time.toMillis(), TimeUnit.MILLISECONDS));
    }

    /** The command has closed all that it had open, so the process may end. */
    void finished() {
        finished.complete(true);
    }
}
