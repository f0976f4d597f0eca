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
    /** A time before all others. It stands for the time of something that has not happened. */
    public static final long NEVER = Long.MIN_VALUE;

    /** After all times. */
    public static final long FOREVER = Long.MAX_VALUE;

    /**
     * Sorts facts oldest first, so that the last is the one that counts. Ties go by the events' own stamps, which
     * differ if they were ahead of the clock, and then by id.
     */
    public static final Comparator<Fact> ORDER = (one, other) -> {
        int order = Long.compare(one.time, other.time);
        order = order != 0 ? order : one.event.time().compareTo(other.event.time());
        return order != 0 ? order : one.event.id().compareTo(other.event.id());
    };

    public EventType type() {
        return event.type();
    }

    /**
     * Identifies the queue in which a message without a time waited, by when that wait began. {@link #NEVER} if it did
     * not wait.
     */
    long queue() {
        Instant since = event.guessedSince();
        return since == null || event.retained() ? NEVER : since.toEpochMilli();
    }

    /**
     * Whether this fact may really have happened before one that has an earlier time, because its own time is a guess.
     * That is ruled out if both waited in the same {@link #queue}, which keeps messages in order.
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
        if (percent != null) {
            return Share.of(percent, 100);
        }
        return type() == EventType.COMPLETED ? Share.ALL : Share.NONE;
    }
}
