package dev.hasten.server.tower;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.runtime.DraftStore;
import dev.hasten.controller.runtime.OrderRuntime;
import dev.hasten.controller.runtime.SavedOrderReader;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Share;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Status;
import dev.hasten.server.index.SavedOrders;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Tries events out on a copy of an order, to see what advice would follow. Nothing is stored or published. */
final class WhatIf {
    /** How far the clock may move on while an order waits for its pool. A pool answers sooner than this. */
    private static final long POOL_PATIENCE_MILLIS = 2000;

    private final DraftStore store;
    private final OrderRuntime runtime;
    private final String policy;
    private final String key;
    private final Queue<Event> poolMessages = new ArrayDeque<>();
    private long now;

    WhatIf(
            SavedOrder saved,
            SavedOrders others,
            NamedPolicy policy,
            PolicyCache policies,
            Settings settings,
            long now) {
        this.policy = policy.id();
        this.now = now;
        key = saved.key();
        store = new DraftStore(name -> name.equals(saved.key()) ? saved : others.get(name));
        store.watch(key);
        Catalog catalog = new Catalog() {
            @Override
            public Map<String, String> active() {
                return Map.of(policy.model(), policy.id());
            }

            @Override
            public NamedPolicy policy(String id) {
                return id.equals(policy.id()) ? policy : policies.ifThere(id).orElseThrow();
            }
        };
        runtime = new OrderRuntime(catalog, settings, store, () -> this.now, (name, before, step) -> note(step));
    }

    /** Whether an event is a reading below the progress so far, which would change nothing. */
    boolean isSetback(Event event) {
        SavedOrder order = store.get(Keys.of(event));
        if (order == null || event.type() != EventType.PROGRESS) {
            return false;
        }
        Share soFar = SavedOrderReader.facts(order)
                .reports(requireNonNull(event.activity()))
                .share();
        return new Fact(event, 0).share().compareTo(soFar) < 0;
    }

    void accept(Event event) {
        runtime.accept(event, new Origin("what if", new byte[0]));
    }

    /**
     * Reviews the order now, by migrating it to the policy that it already has.
     *
     * @return empty if the order's opening was retracted
     */
    Optional<Status> review() {
        runtime.migrate(requireNonNull(saved()), policy, now);
        runtime.wakeUpTo(now);
        askPool();
        return status();
    }

    /** Passes messages between an order that shares capacity and its pool, until neither has any more to send. */
    private void askPool() {
        while (!poolMessages.isEmpty()) {
            while (!poolMessages.isEmpty()) {
                accept(poolMessages.remove());
            }
            long limit = now + POOL_PATIENCE_MILLIS;
            while (poolMessages.isEmpty() && store.wakeUps().earliest() <= limit) {
                now = Math.max(now, store.wakeUps().earliest());
                runtime.wakeUpTo(now, 1);
            }
        }
    }

    /** The order's status under the plan in force, without a review. */
    Optional<Status> status() {
        return Optional.ofNullable(saved()).flatMap(saved -> runtime.status(saved, now));
    }

    private @Nullable SavedOrder saved() {
        return store.get(key);
    }

    private void note(Step step) {
        step.passedOn().stream()
                .filter(event -> event.type() == EventType.SHARING)
                .forEach(poolMessages::add);
        step.rejections().stream().findFirst().ifPresent(rejection -> {
            throw new BadEventException(rejection.code(), rejection.reason());
        });
    }
}
