package dev.hasten.controller.tower;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Engine;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.index.SavedOrders;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An engine for one question, on a copy of the saved orders. Nothing that it does is stored or published. */
final class WhatIf {
    private final Map<String, Optional<SavedOrder>> entries = new HashMap<>();
    private final List<Command> commands = new ArrayList<>();
    private final SavedOrders store;
    private final NamedPolicy policy;
    private final Engine engine;
    private final String key;
    private final long now;

    WhatIf(SavedOrder saved, SavedOrders store, NamedPolicy policy, Settings settings, long now) {
        this.store = store;
        this.policy = policy;
        this.now = now;
        key = saved.key();
        entries.put(key, Optional.of(saved));
        engine = new Engine(Catalog.of(List.of(policy)), settings, this::entry);
    }

    private @Nullable SavedOrder entry(String name) {
        return entries.computeIfAbsent(name, same -> Optional.ofNullable(store.get(name)))
                .orElse(null);
    }

    /** Whether an event is a reading below the progress so far, which would change nothing. */
    boolean isSetback(Event event) {
        SavedOrder order = entry(Keys.of(event));
        return order != null
                && event.type() == EventType.PROGRESS
                && new Fact(event, 0)
                                .share()
                                .compareTo(new Facts(order.ledger().facts(), List.of())
                                        .reports(requireNonNull(event.activity()))
                                        .share())
                        < 0;
    }

    void accept(Event event) {
        keep(Keys.of(event), engine.accept(entry(Keys.of(event)), event, new Origin("what if", new byte[0]), now));
    }

    /** Reviews the order, as a move to its own policy does. It has no status if its opening was retracted. */
    Optional<Status> review() {
        keep(key, engine.migrate(requireNonNull(entry(key)), policy.id(), now));
        keep(key, engine.advance(requireNonNull(entry(key)), now));
        return Optional.ofNullable(saved()).flatMap(saved -> engine.status(saved, now));
    }

    /** The order as it would be kept. */
    @Nullable
    SavedOrder saved() {
        return entry(key);
    }

    /** All that it would have commanded. */
    List<Command> commands() {
        return commands;
    }

    private void keep(String name, Step step) {
        step.rejections().stream().findFirst().ifPresent(rejection -> {
            throw new BadEventException(rejection.code(), rejection.reason());
        });
        step.decisions().forEach(decision -> commands.addAll(decision.commands()));
        entries.put(name, Optional.ofNullable(step.saved()));
        Optional.ofNullable(step.pool()).ifPresent(pool -> entries.put(pool.key(), Optional.ofNullable(pool.after())));
    }
}
