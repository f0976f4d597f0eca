package dev.hasten.controller.kind;

import dev.hasten.controller.replay.World;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Model;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** One simulated pool. When it acts on a command, it reports that a millisecond later, before its own time goes on. */
public abstract class PoolWorld implements World {
    private final Model model;
    private final long start;
    private final List<Event.Builder> reports = new ArrayList<>();
    private long now;
    private long sent;
    private boolean ended;

    protected PoolWorld(Model model, Scenario scenario) {
        this.model = model;
        start = scenario.start().toEpochMilli();
        now = start - 1;
    }

    /** Goes on to the next arrival or completion, reports it, and returns its time in periods; NaN at the end. */
    protected abstract double step();

    /** Adds an event to the next that are sent. */
    protected final Event.Builder report(String order, EventType type) {
        Event.Builder event =
                Event.of(Instant.EPOCH, order, type).with("id", "e" + ++sent).with("pool", model.name());
        reports.add(type == EventType.OPENED ? event.with("model", model.name()) : event);
        return event;
    }

    @Override
    public final List<Event> advance() {
        double periods = reports.isEmpty() ? step() : 0;
        ended = Double.isNaN(periods);
        now = ended ? now : Math.max(now + 1, model.timing().after(start, periods));
        List<Event> events = reports.stream()
                .map(event -> event.with("time", reviewTime().toString()).build())
                .toList();
        reports.clear();
        return events;
    }

    @Override
    public final Instant reviewTime() {
        return Instant.ofEpochMilli(now);
    }

    @Override
    public final boolean ended() {
        return ended;
    }
}
