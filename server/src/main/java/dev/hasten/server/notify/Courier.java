package dev.hasten.server.notify;

import java.time.Duration;
import java.util.Optional;

/** Carries notices to one service. */
public interface Courier {
    /**
     * Why a notice did not arrive.
     *
     * @param lasting whether trying again cannot help
     * @param retryAfter how long the service asked us to wait
     */
    record Failure(String trouble, boolean lasting, Duration retryAfter) {}

    /** Makes one attempt, which may take some tens of seconds. Returns empty if the notice arrived. */
    Optional<Failure> send(Notice notice);
}
