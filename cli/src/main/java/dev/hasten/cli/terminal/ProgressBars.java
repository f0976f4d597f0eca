package dev.hasten.cli.terminal;

import dev.hasten.solver.Progress;
import java.io.PrintStream;
import java.time.Duration;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar for each stage of a computation, once it has run long enough to need one. */
public final class ProgressBars implements Progress, AutoCloseable {
    /** Asking the terminal for its width would let JLine take over Ctrl-C, which then skips all cleaning up. */
    private static final int WIDTH = 78;

    private static final Duration DELAY = Duration.ofMillis(500);
    private static final Duration REFRESH = Duration.ofMillis(100);

    private final @Nullable PrintStream screen;
    private volatile long nextUpdate = System.nanoTime() + DELAY.toNanos();
    private @Nullable ProgressBar bar;

    ProgressBars(@Nullable PrintStream screen) {
        this.screen = screen;
    }

    @Override
    public void report(String stage, long done, long total) {
        if (screen != null && System.nanoTime() - nextUpdate >= 0) {
            show(screen, stage, done, total);
        }
    }

    private synchronized void show(PrintStream target, String stage, long done, long total) {
        nextUpdate = System.nanoTime() + REFRESH.toNanos();
        if (bar == null || !bar.getTaskName().equals(stage)) {
            close();
            bar = new ProgressBarBuilder()
                    .setTaskName(stage)
                    .setInitialMax(total)
                    .startsFrom(done, DELAY)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis((int) REFRESH.toMillis())
                    .setConsumer(new ConsoleProgressBarConsumer(target, WIDTH))
                    .clearDisplayOnFinish()
                    .build();
        }
        bar.maxHint(total).stepTo(done);
    }

    @Override
    public synchronized void close() {
        if (bar != null) {
            bar.close();
            bar = null;
        }
    }
}
