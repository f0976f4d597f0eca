package dev.hasten.controller.engine.internal.sharing;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventBinary;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Timing;
import dev.hasten.solver.capacity.Supply;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * A pool's {@code capacity} events, by their time. What follows from them does not depend on their order of arrival.
 */
final class CapacityChanges {
    /** The most events that a pool keeps. */
    static final int MOST = 1000;

    private static final int PERIODS_AHEAD = 120;

    private final List<Event> events = new ArrayList<>();

    @Nullable
    Event find(String id) {
        return events.stream()
                .filter(event -> event.id().equals(id))
                .findFirst()
                .orElse(null);
    }

    /**
     * Adds a change of capacity, or a retraction of one. Returns false if the pool already has too many.
     *
     * @param forgetBy events up to this time are dropped, unless they still set a capacity or cancel a recent event
     */
    boolean add(Event event, long forgetBy) {
        Map<String, Event> latest = new HashMap<>();
        standing()
                .filter(change -> timeOf(change) <= forgetBy)
                .forEach(change -> change.units().keySet().forEach(name -> latest.put(name, change)));
        Set<String> recent = events.stream()
                .filter(known -> timeOf(known) > forgetBy)
                .map(Event::id)
                .collect(Collectors.toSet());
        events.removeIf(known ->
                timeOf(known) <= forgetBy && !latest.containsValue(known) && !recent.contains(known.retracts()));
        if (events.size() >= MOST) {
            return false;
        }
        events.add(event);
        events.sort(Comparator.comparing(Event::time).thenComparing(Event::id));
        return true;
    }

    private Stream<Event> standing() {
        Set<String> retracted = events.stream()
                .flatMap(event -> Stream.ofNullable(event.retracts()))
                .collect(Collectors.toSet());
        return events.stream().filter(event -> event.type() == EventType.CAPACITY && !retracted.contains(event.id()));
    }

    private static long timeOf(Event event) {
        return event.time().toEpochMilli();
    }

    /** The time of the first change after a time; or {@link Fact#FOREVER}. */
    long nextAfter(long time) {
        return standing()
                .mapToLong(CapacityChanges::timeOf)
                .filter(when -> when > time)
                .findFirst()
                .orElse(Fact.FOREVER);
    }

    /**
     * The units at the start of each period from now on. {@code stated} are the models' units, which events override.
     */
    Supply supply(Map<String, Integer> stated, Timing timing, long now) {
        Deque<Event> left = standing().collect(Collectors.toCollection(ArrayDeque::new));
        Map<String, Integer> units = new TreeMap<>(stated);
        List<Map<String, Integer>> byPeriod = new ArrayList<>();
        do {
            long start = timing.after(now, byPeriod.size());
            while (!left.isEmpty() && timeOf(left.element()) <= start) {
                units.putAll(left.remove().units());
            }
            byPeriod.add(Map.copyOf(units));
        } while (!left.isEmpty() && byPeriod.size() < PERIODS_AHEAD);
        return new Supply(List.copyOf(new TreeSet<>(stated.keySet())), byPeriod);
    }

    void write(Encoder out) throws IOException {
        Stored.writeAll(events, out, event -> EventBinary.write(event, out));
    }

    void read(Decoder in) throws IOException {
        events.addAll(Stored.readAll(in, () -> EventBinary.read(in)));
    }
}
