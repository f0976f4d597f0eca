package dev.hasten.solver;

/** Hears how far a long computation has come, possibly from several threads, and may stop it. */
@FunctionalInterface
public interface Progress {
    Progress NONE = (stage, done, total) -> {};

    /**
     * Reports work done. Throw {@link java.util.concurrent.CancellationException} to stop the computation.
     *
     * @param total an estimate, which may grow
     */
    void report(String stage, long done, long total);
}
