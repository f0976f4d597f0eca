package dev.hasten.server.tower;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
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
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A runtime for one question, on a copy of the saved orders. Nothing that it does is stored or published. */
final class WhatIf {

    private final DraftStore store;
    private final OrderRuntime runtime;
    private final String policy;
    private final String key;
    private final long now;

    WhatIf(SavedOrder saved, SavedOrders others, NamedPolicy policy, Settings settings, long now) {
        this.policy = policy.id();
        this.now = now;
        key = saved.key();
        store = new DraftStore(name -> name.equals(saved.key()) ? saved : others.get(name));
        store.watch(key);
        runtime = new OrderRuntime(
                Catalog.of(List.of(policy)), settings, store, () -> now, (name, before, step) -> note(step));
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
        return status();
    }

    /** Its status under the plan in force. */
    Optional<Status> status() {
        return Optional.ofNullable(saved()).flatMap(saved -> runtime.status(saved, now));
    }

    private @Nullable SavedOrder saved() {
        return store.get(key);
    }

    private static void note(Step step) {
        step.rejections().stream().findFirst().ifPresent(rejection -> {
            throw new BadEventException(rejection.code(), rejection.reason());
        });
    }
}
