package dev.hasten.controller.tracking;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import java.time.Instant;
import java.util.Comparator;

/**
 * An accepted event.
 *
 * @param time when it counts as having happened, in epoch milliseconds: its stamp, unless that was ahead of the clock
 */
public record Fact(Event event, long time) {
    /** Before all times: what has not happened yet was last seen then. */
    public static final long NEVER = Long.MIN_VALUE;

    /** After all times. */
    public static final long FOREVER = Long.MAX_VALUE;

    /**
     * Oldest first, and then by id, so that the last is the one that counts. Those that all count as now keep their
     * order.
     */
    public static final Comparator<Fact> ORDER = (one, other) -> {
        int order = Long.compare(one.time, other.time);
        order = order != 0 ? order : one.event.time().compareTo(other.event.time());
        return order != 0 ? order : one.event.id().compareTo(other.event.id());
    };

    public EventType type() {
        return event.type();
    }

    /** Names the queue that it waited in, if it did: the time when that began. Otherwise {@link #NEVER}. */
    long queue() {
        Instant since = event.guessedSince();
        return since == null || event.retained() ? NEVER : since.toEpochMilli();
    }

    /**
     * Whether this may have happened before an older fact all the same, given that one's time and {@link #queue}.
     * Messages that waited in the same queue came in their true order.
     */
    boolean mayPrecede(long olderTime, long olderQueue) {
        Instant since = event.guessedSince();
        return since != null && since.toEpochMilli() <= olderTime && (olderQueue == NEVER || olderQueue != queue());
    }

    /** Whether it is a reading that may be dropped when there are many. */
    public boolean isReading() {
        return type() == EventType.PROGRESS || type() == EventType.COMPLETED;
    }

    /** The share done that it reports, from 0 to 1. */
    public Share share() {
        Double percent = event.percent();
        Double done = event.done();
        Double of = event.of();
        if (done != null && of != null) {
            return Share.of(done, of);
        }
        return percent != null ? Share.of(percent, 100) : type() == EventType.COMPLETED ? Share.ALL : Share.NONE;
    }
}
