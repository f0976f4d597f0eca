package dev.hasten.controller.replay;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Timing;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.ObjDoubleConsumer;

/** A world in continuous time, which jumps from one thing that is due to the next. Times are periods from its start. */
public abstract class Agenda implements World {
    protected final Performance.Tally tally = new Performance.Tally();

    private final Timing timing;
    private final Instant start;
    private final Queue<Entry> due =
            new PriorityQueue<>(Comparator.comparingLong(Entry::time).thenComparingLong(Entry::number));
    private final List<Event> events = new ArrayList<>();
    private long now;
    private long entries;
    private long sent;

    private record Entry(long time, long number, Runnable action) {}

    protected Agenda(Timing timing, Instant start) {
        this.timing = timing;
        this.start = start;
        now = start.toEpochMilli();
    }

    /**
     * Schedules the openings of a scenario's orders, from this number on. {@code opening} gets each number and time.
     */
    protected final void open(Scenario scenario, int number, ObjDoubleConsumer<Integer> opening) {
        double time = Math.floor((double) number / scenario.ordersPerPeriod());
        at(time, () -> {
            opening.accept(number, time);
            if (number + 1 < scenario.orders()) {
                open(scenario, number + 1, opening);
            }
        });
    }

    /** Schedules an action for a time, or for now if that time has passed. */
    protected final void at(double periods, Runnable action) {
        due.add(new Entry(Math.max(now, timing.after(start.toEpochMilli(), periods)), entries++, action));
    }

    /**
     * Schedules an action for a millisecond from now, so that a replay sees its events after the decision that caused
     * them.
     */
    protected final void soon(Runnable action) {
        due.add(new Entry(now + 1, entries++, action));
    }

    /** Starts an event of this moment. */
    protected final Event.Builder event(String order, EventType type) {
        // Ids settle the order of events of one instant, and compare as text.
        return Event.of(Instant.ofEpochMilli(now), order, type).with("id", String.format(Locale.ROOT, "e%08d", ++sent));
    }

    /** Sends an event, while something that was due is done. */
    protected final void send(Event.Builder event) {
        events.add(event.build());
    }

    /** The model's settling time, in periods. */
    protected final double settle() {
        return (double) timing.settle().toMillis() / (double) timing.period().toMillis();
    }

    @Override
    public final List<Event> advance() {
        events.clear();
        now = due.element().time();
        while (!due.isEmpty() && due.element().time() == now) {
            due.remove().action().run();
        }
        return List.copyOf(events);
    }

    @Override
    public final Instant reviewTime() {
        return Instant.ofEpochMilli(now);
    }

    @Override
    public final boolean ended() {
        return due.isEmpty();
    }

    @Override
    public Performance result() {
        return tally.result(Performance.OURS);
    }
}
