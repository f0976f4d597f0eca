package dev.hasten.solver;

/**
 * What a solver may use.
 *
 * @param memory the bytes that its tables may take
 */
public record SolveOptions(Method method, int threads, long memory, Progress progress) {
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

    public SolveOptions withMethod(Method method) {
        return new SolveOptions(method, threads, memory, progress);
    }

    public SolveOptions withThreads(int threads) {
        return new SolveOptions(method, threads, memory, progress);
    }

    public SolveOptions withMemory(long memory) {
        return new SolveOptions(method, threads, memory, progress);
    }

    public SolveOptions withProgress(Progress progress) {
        return new SolveOptions(method, threads, memory, progress);
    }
}
