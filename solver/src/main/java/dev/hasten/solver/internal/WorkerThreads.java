package dev.hasten.solver.internal;

import dev.hasten.solver.SolveOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A team of threads that share out numbered jobs. Each thread has a workspace of its own, of the type {@code W}. The
 * calling thread is one of the team.
 */
public final class WorkerThreads<W> implements AutoCloseable {
    private final List<W> workspaces;
    private final ForkJoinPool pool;

    public WorkerThreads(int threads, Supplier<W> workspace) {
        workspaces = Stream.generate(workspace).limit(threads).toList();
        pool = new ForkJoinPool(Math.max(1, threads - 1));
    }

    /**
     * Does the jobs from {@code from} up to {@code to}, and returns when all are done.
     *
     * @param worthSharing false if waking a thread would take longer than the jobs
     */
    public void run(int from, int to, boolean worthSharing, ObjIntConsumer<W> job) {
        int hands = worthSharing ? Math.min(workspaces.size(), to - from) : 1;
        int batch = Math.max(1, (to - from) / (64 * Math.max(1, hands)));
        AtomicInteger next = new AtomicInteger(from);
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        Consumer<W> work = workspace -> {
            try {
                for (int first = next.getAndAdd(batch); first < to; first = next.getAndAdd(batch)) {
                    for (int i = first; i < Math.min(to, first + batch); i++) {
                        job.accept(workspace, i);
                    }
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
                next.set(to);
            }
        };
        List<ForkJoinTask<?>> others = new ArrayList<>();
        for (W workspace : workspaces.subList(1, Math.max(1, hands))) {
            others.add(pool.submit(() -> work.accept(workspace)));
        }
        work.accept(workspaces.get(0));
        others.forEach(ForkJoinTask::quietlyJoin);
        if (failure.get() instanceof RuntimeException e) {
            throw e;
        }
        if (failure.get() instanceof Error e) {
            throw e;
        }
    }

    /** Works out a result for each item, on the options' threads. */
    public static <T, R> List<R> map(List<T> items, String stage, SolveOptions options, Function<T, R> work) {
        List<R> results = new ArrayList<>(Collections.nCopies(items.size(), null));
        AtomicInteger done = new AtomicInteger();
        try (WorkerThreads<String> workers = new WorkerThreads<>(options.threads(), () -> stage)) {
            workers.run(0, items.size(), true, (same, item) -> {
                results.set(item, work.apply(items.get(item)));
                options.progress().report(stage, done.incrementAndGet(), items.size());
            });
        }
        return List.copyOf(results);
    }

    @Override
    public void close() {
        pool.shutdown();
    }
}
