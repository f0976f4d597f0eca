package dev.hasten.controller.kafka;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Progress;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The policies that a controller holds in memory. A missing one is fetched from the policies topic while the task that
 * needs it waits. One that has gone unused may be dropped when memory is short, and is then fetched again.
 */
public final class PolicyCache {
    private static final Logger LOG = LoggerFactory.getLogger(PolicyCache.class);
    private static final Duration RETRY = Duration.ofSeconds(1);

    private final Function<String, Optional<Policy>> source;
    private final Map<String, SoftReference<NamedPolicy>> held = new ConcurrentHashMap<>();
    private volatile boolean closed;

    /** A cache that fetches policies by id from a source, such as {@link PolicyTopic#download}. */
    public PolicyCache(Function<String, Optional<Policy>> source) {
        this.source = source;
    }

    /** Adds a policy that is already at hand. */
    public void put(NamedPolicy policy) {
        policy.policy().prepare(Progress.NONE);
        held.put(policy.id(), new SoftReference<>(policy));
    }

    /** Fetches a policy now if it is there, so that no transaction has to wait for it. */
    public synchronized void preload(String id) {
        ifThere(id);
    }

    /** A policy, unless it is not on the topic. */
    public Optional<NamedPolicy> ifThere(String id) {
        return Optional.ofNullable(find(id))
                .or(() -> source.apply(id).map(policy -> {
                    NamedPolicy named = Kinds.name(policy, id);
                    put(named);
                    return named;
                }));
    }

    /**
     * A policy, however long it takes to arrive.
     *
     * @throws CancellationException if the cache is closed meanwhile
     */
    public NamedPolicy get(String id) {
        NamedPolicy policy = find(id);
        return policy != null ? policy : fetch(id);
    }

    private @Nullable NamedPolicy find(String id) {
        SoftReference<NamedPolicy> reference = held.get(id);
        return reference == null ? null : reference.get();
    }

    private synchronized NamedPolicy fetch(String id) {
        NamedPolicy policy = find(id);
        for (int tries = 0; policy == null; tries++) {
            if (closed) {
                throw new CancellationException();
            }
            policy = ifThere(id).orElse(null);
            if (policy == null) {
                if (tries % 60 == 0) {
                    LOG.warn(
                            "Waiting for the policy {}, which is not on the policies topic. Publish its model again.",
                            id);
                }
                LockSupport.parkNanos(RETRY.toNanos());
            }
        }
        return policy;
    }

    /** Ends all waiting. */
    public void close() {
        closed = true;
    }
}
