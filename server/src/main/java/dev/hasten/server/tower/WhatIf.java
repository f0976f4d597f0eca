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

/** A runtime for one question, on a copy of the saved orders. Nothing that it does is stored or published. */
final class WhatIf {

    /** Longer than a pool waits before it answers. */
    private static final long ANSWER = 2000;

    private final DraftStore store;
    private final OrderRuntime runtime;
    private final String policy;
    private final String key;
    private final Queue<Event> told = new ArrayDeque<>();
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

    /** Reviews the order, as a move to its own policy does. It has no status if its opening was retracted. */
    Optional<Status> review() {
        runtime.migrate(requireNonNull(saved()), policy, now);
        runtime.wakeUpTo(now);
        askPool();
        return status();
    }

    /** Lets an order that shares capacity and its pool have their say, on copies of the other orders too. */
    private void askPool() {
        while (!told.isEmpty()) {
            while (!told.isEmpty()) {
                accept(told.remove());
            }
            long limit = now + ANSWER;
            while (told.isEmpty() && store.wakeUps().earliest() <= limit) {
                now = Math.max(now, store.wakeUps().earliest());
                runtime.wakeUpTo(now, 1);
            }
        }
    }

    /** Its status under the plan in force. */
    Optional<Status> status() {
        return Optional.ofNullable(saved()).flatMap(saved -> runtime.status(saved, now));
    }

    private @Nullable SavedOrder saved() {
        return store.get(key);
    }

    private void note(Step step) {
        step.passedOn().stream()
                .filter(event -> event.type() == EventType.SHARING)
                .forEach(told::add);
        step.rejections().stream().findFirst().ifPresent(rejection -> {
            throw new BadEventException(rejection.code(), rejection.reason());
        });
    }
}
