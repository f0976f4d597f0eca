package dev.hasten.solver;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Whether the solvers in this process use the incubating Vector API. They can only if Java was started with
 * {@code --add-modules jdk.incubator.vector}. It changes their speed, and never a result.
 */
public final class Vectors {
    /** Vector code is very slow until it is compiled, so a process first does this many sums without it. */
    private static final long WARM_UP = 300_000_000;

    private static final AtomicLong SUMS = new AtomicLong();
    private static volatile Use use = Use.WHEN_WARM;

    private Vectors() {}

    /** When to use vectors. */
    public enum Use {
        NEVER,
        /** Once the process has enough to do; the default. */
        WHEN_WARM,
        ALWAYS
    }

    /** Sets this for all solves from now on. */
    public static void use(Use wanted) {
        use = wanted;
    }

    /** Whether so many more sums are to be done with vectors. */
    public static boolean wantedFor(long sums) {
        return use == Use.ALWAYS
                || (use == Use.WHEN_WARM && (SUMS.get() >= WARM_UP || SUMS.addAndGet(sums) >= WARM_UP));
    }
}
