package dev.hasten.solver;

import java.util.function.DoubleSupplier;

/**
 * What a solver may use.
 *
 * @param memory the bytes that its tables may take
 * @param secondsLeft until the time limit, after which a solver returns the best that it has
 */
public record SolveOptions(Method method, int threads, long memory, Progress progress, DoubleSupplier secondsLeft) {
    /** With no limit on time. */
    public SolveOptions(Method method, int threads, long memory, Progress progress) {
        this(method, threads, memory, progress, () -> Double.POSITIVE_INFINITY);
    }

    public SolveOptions {
        if (threads < 1) {
            throw new IllegalArgumentException("A solver needs at least one thread, not " + threads + ".");
        }
    }

    /** Every core, and two thirds of the heap. */
    public static SolveOptions defaults() {
        Runtime runtime = Runtime.getRuntime();
        return new SolveOptions(Method.AUTO, runtime.availableProcessors(), runtime.maxMemory() / 3 * 2, Progress.NONE);
    }

    /** Whether the time limit has passed, so that a solver should return the best that it has. */
    public boolean isTimeUp() {
        return secondsLeft.getAsDouble() <= 0;
    }

    public SolveOptions withSecondsLeft(DoubleSupplier secondsLeft) {
        return new SolveOptions(method, threads, memory, progress, secondsLeft);
    }

    public SolveOptions withMethod(Method method) {
        return new SolveOptions(method, threads, memory, progress, secondsLeft);
    }

    public SolveOptions withThreads(int threads) {
        return new SolveOptions(method, threads, memory, progress, secondsLeft);
    }

    public SolveOptions withMemory(long memory) {
        return new SolveOptions(method, threads, memory, progress, secondsLeft);
    }

    public SolveOptions withProgress(Progress progress) {
        return new SolveOptions(method, threads, memory, progress, secondsLeft);
    }
}
