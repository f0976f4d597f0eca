package dev.hasten.cli.terminal;

import dev.hasten.solver.Progress;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Progress for a log or a pipe, where a bar cannot be drawn: a line every ten seconds. */
public final class ProgressLines implements Progress {
    private static final long EVERY = Duration.ofSeconds(10).toNanos();

    private final Consumer<String> lines;
    private final LongSupplier nanos;
    private final long start;
    private final AtomicLong next;

    /** Takes where the lines go, and a clock in nanoseconds. */
    public ProgressLines(Consumer<String> lines, LongSupplier nanos) {
        this.lines = lines;
        this.nanos = nanos;
        start = nanos.getAsLong();
        next = new AtomicLong(start + EVERY);
    }

    @Override
    public void report(String stage, long done, long total) {
        long now = nanos.getAsLong();
        long due = next.get();
        if (now - due >= 0 && next.compareAndSet(due, now + EVERY)) {
            long percent = (long) Math.min(100, 100.0 * (double) done / (double) Math.max(1, total));
            lines.accept(stage + ": " + percent + "% after "
                    + Duration.ofNanos(now - start).toSeconds() + " s");
        }
    }
}
