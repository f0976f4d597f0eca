package dev.hasten.controller.engine;

import dev.hasten.controller.Kinds;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** A small model, and one order of it driven straight through the engine and its stored form. Times are in days. */
public final class Shop {
    public static final Instant START = Instant.parse("2026-03-02T08:00:00Z");
    public static final Timing DAILY = Timing.of(Duration.ofDays(1));

    final List<Decision> decisions = new ArrayList<>();
    final List<Optional<Status>> statuses = new ArrayList<>();
    final List<Rejection> rejections = new ArrayList<>();
    SavedOrder saved;

    private final Engine engine;
    private int events;

    Shop(Settings settings) {
        this(settings, DAILY);
    }

    Shop(Settings settings, Timing timing) {
        this(settings, Kinds.name(policy(timing)));
    }

    Shop(Settings settings, NamedPolicy policy) {
        engine = new Engine(Catalog.of(List.of(policy)), settings);
    }

    /** Cut (4 units) then sew (2), beside a shipment of 3 or 6 days; then a milestone, and pack (1). */
    public static ExpeditePolicy policy(Timing timing) {
        List<Effort> work = List.of(
                new Effort("regular", 10, Distribution.of(Map.of(0, 1, 1, 3))),
                new Effort("expedite", 45, Distribution.of(2)),
                Effort.PAUSE);
        List<Effort> transport =
                List.of(new Effort("standard", 0, Distribution.of(1)), new Effort("priority", 30, Distribution.of(2)));
        List<Activity> activities = List.of(
                Activity.measured("cut", List.of(), 4, work),
                Activity.measured("sew", List.of("cut"), 2, work),
                Activity.hidden("ship", List.of(), Distribution.of(Map.of(3, 1, 6, 1)), transport),
                Activity.measured("ready", List.of("sew", "ship"), 0, List.of()),
                Activity.measured("pack", List.of("ready"), 1, work));
        return new ExpediteModel("shop", timing, new Costs(3, 200, 80), OptionalInt.of(9), activities)
                .solve(SolveOptions.defaults());
    }

    public static Instant day(double days) {
        return START.plusMillis(Math.round(days * 86_400_000));
    }

    /** An event, with further fields as pairs of name and value. */
    Event event(double day, EventType type, Object... fields) {
        Event.Builder event = Event.of(day(day), "PO", type).with("id", "e" + ++events);
        for (int i = 0; i < fields.length; i += 2) {
            event.with((String) fields[i], fields[i + 1]);
        }
        return event.build();
    }

    /** Opens the order at day 0 and reviews it. */
    Shop open(double dueDay) {
        send(0, EventType.OPENED, "model", "shop", "due", day(dueDay));
        return until(0);
    }

    Event send(double day, EventType type, Object... fields) {
        return deliver(event(day, type, fields), day);
    }

    Event deliver(Event event, double arrivalDay) {
        take(engine.accept(
                saved,
                event,
                new Origin("test:" + event.id(), Json.bytes(event)),
                day(arrivalDay).toEpochMilli()));
        return event;
    }

    Shop until(double day) {
        if (saved != null) {
            take(engine.advance(saved, day(day).toEpochMilli()));
        }
        return this;
    }

    Status status(double day) {
        until(day);
        return engine.status(saved, day(day).toEpochMilli()).orElseThrow();
    }

    Map<String, Integer> state(double day) {
        return status(day).snapshot().state();
    }

    Decision last() {
        return decisions.get(decisions.size() - 1);
    }

    private void take(Step step) {
        saved = step.saved() == null
                ? null
                : SavedOrder.decode("PO", step.saved().encode());
        decisions.addAll(step.decisions());
        statuses.addAll(step.statuses());
        rejections.addAll(step.rejections());
    }
}
