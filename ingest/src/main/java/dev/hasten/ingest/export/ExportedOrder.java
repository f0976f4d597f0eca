package dev.hasten.ingest.export;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One order of an export, gathered from all its rows. Times are in epoch milliseconds, or {@link Long#MIN_VALUE} for
 * none.
 */
public final class ExportedOrder {
    final String name;
    final Origin origin;
    final long[] ends;
    final @Nullable String[] labels;
    long opened = Cells.NONE;
    long due = Cells.NONE;

    /** The latest time at which something is known to have happened. */
    long latest = Cells.NONE;

    /** A bit for each step that some line of the order has not reached. */
    long unreached;

    boolean cancelled = true;
    int rows;

    private final ExportLayout layout;

    ExportedOrder(String name, Origin origin, ExportLayout layout) {
        this.name = name;
        this.origin = origin;
        this.layout = layout;
        ends = new long[layout.steps().size()];
        labels = new String[layout.labels().size()];
        Arrays.fill(ends, Cells.NONE);
    }

    public long opened() {
        return opened;
    }

    public long due() {
        return due;
    }

    /** When each step ended. */
    public List<Long> ends() {
        return IntStream.range(0, ends.length).mapToObj(this::end).toList();
    }

    private long end(int step) {
        return (unreached >> step & 1) == 0 ? ends[step] : Cells.NONE;
    }

    /** When the last step ended, and with it the order. */
    public long ended() {
        return end(ends.length - 1);
    }

    public long latest() {
        return latest;
    }

    /** Whether it was withdrawn before it ended. */
    public boolean isCancelled() {
        return cancelled && ended() == Cells.NONE;
    }

    public Map<String, String> labels() {
        Map<String, String> named = new TreeMap<>();
        for (int i = 0; i < labels.length; i++) {
            String value = labels[i];
            if (value != null) {
                named.put(layout.labels().get(i), value);
            }
        }
        return named;
    }

    /**
     * Its events. They are the same in every export that has the same cells, so sending one again adds only what is
     * new.
     */
    public List<Event> events() {
        Event.Builder opening =
                event(opened, EventType.OPENED).with("model", layout.model()).with("labels", labels());
        if (due != Cells.NONE) {
            opening.with("due", Instant.ofEpochMilli(due).toString());
        }
        Event first = opening.build();
        // Of two openings at one time, the one with the greater id counts. The id starts with the due time, so a due
        // date that a later export has put off wins.
        List<Event> events = new ArrayList<>(
                List.of(first.withId(String.format(Locale.ROOT, "%012x-%s", Math.max(0, due), first.id()))));
        for (int step = 0; step < ends.length; step++) {
            if (end(step) != Cells.NONE) {
                events.add(event(Math.max(opened, end(step)), EventType.COMPLETED)
                        .with("activity", layout.steps().get(step).id())
                        .build());
            }
        }
        if (isCancelled()) {
            events.add(event(latest, EventType.CANCELLED).build());
        }
        return events;
    }

    private Event.Builder event(long time, EventType type) {
        return Event.of(Instant.ofEpochMilli(time), name, type);
    }
}
