package dev.hasten.ingest.mqtt;

import dev.hasten.ingest.mapping.Arrival;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Stamps MQTT messages, which carry no time, and knows when a stamp is only a guess.
 *
 * <pre>
 *   behind ─── subscribed, and a quiet moment or a minute without trouble ────▶ current
 *      ▲                                                                           │
 *      └── the connection is lost, a message waits for Kafka, or we were paused ───┘
 * </pre>
 *
 * <p>While it is behind, a message may come from the broker's queue, and so be as old as the last moment at which the
 * clock was current. That moment is kept in a file, to outlast a restart.
 */
final class ArrivalClock {
    /** A broker sends its queue as fast as we acknowledge, so a pause this long means that the queue is empty. */
    private static final Duration QUIET = Duration.ofMillis(500);

    /** A busy plant is never quiet, so the queue also counts as empty after this long without trouble. */
    private static final Duration LONGEST_BACKLOG = Duration.ofMinutes(1);

    /** Once a message has waited this long for Kafka, those behind it are late too. */
    private static final Duration SLOW = Duration.ofSeconds(2);

    /** How far stamps may run ahead of the clock, to give each message of a burst its own millisecond. */
    private static final Duration MOST_LEAD = Duration.ofSeconds(1);

    private static final Duration SAVE_EVERY = Duration.ofSeconds(1);

    private final InstantSource clock;
    private final @Nullable Path file;

    /** When each message that Kafka has yet to take arrived, by its number. */
    private final NavigableMap<Long, Instant> unacknowledged = new TreeMap<>();

    private long messages;
    private boolean subscribed;
    private boolean behind = true;
    private Instant lastCurrent;
    private Instant saved = Instant.EPOCH;
    private Instant lastStamp = Instant.EPOCH;
    private Instant lastTaken = Instant.EPOCH;
    private Instant lastLook = Instant.EPOCH;
    private Instant lastBusy = Instant.EPOCH;
    private Instant lastTrouble = Instant.EPOCH;

    /** A message that is on its way to Kafka. */
    record Taken(long number, Arrival arrival) {}

    ArrivalClock(InstantSource clock, @Nullable Path file) {
        this.clock = clock;
        this.file = file;
        lastCurrent = file == null ? Instant.EPOCH : read(file);
    }

    private static Instant read(Path file) {
        try {
            return Instant.parse(Files.readString(file));
        } catch (IOException | DateTimeParseException e) {
            return Instant.EPOCH;
        }
    }

    /** Whether it has ever been current, in this run or an earlier one. */
    synchronized boolean hasListened() {
        return !lastCurrent.equals(Instant.EPOCH);
    }

    /** The broker has accepted the connection. It can have queued messages only if it kept our session. */
    synchronized void connected(boolean sessionPresent) {
        behind = sessionPresent;
        lastLook = clock.instant();
    }

    /** The broker has answered our subscription. It sent the start of its queue before that. */
    synchronized void subscribed() {
        subscribed = true;
        lastBusy = clock.instant();
        lastTrouble = lastBusy;
    }

    /** The connection has ended; it may have been dead for up to {@code unnoticed} already. */
    synchronized void disconnected(Duration unnoticed) {
        Instant now = lookForTrouble();
        if (!behind) {
            lastCurrent = oldestUnacknowledged().orElse(Collections.max(List.of(now.minus(unnoticed), lastTaken)));
            save();
        }
        subscribed = false;
        behind = true;
    }

    /** Stamps a message, later than the one before if it can, so that a burst keeps its order. */
    synchronized Taken take(boolean retained) {
        lastTaken = lookForTrouble();
        Instant now = lastTaken.truncatedTo(ChronoUnit.MILLIS);
        if (now.isAfter(lastStamp)) {
            lastStamp = now;
        } else if (lastStamp.isBefore(now.plus(MOST_LEAD))) {
            lastStamp = lastStamp.plusMillis(1);
        }
        unacknowledged.put(++messages, lastTaken);
        String time = lastStamp.toString();
        return new Taken(
                messages, retained ? Arrival.ofRetained(time) : new Arrival(time, behind ? lastCurrent : null, false));
    }

    /** Kafka has the message. */
    synchronized void acknowledged(Taken message) {
        unacknowledged.remove(message.number);
        lastBusy = clock.instant();
    }

    /** Moves between behind and current as time passes. Call it several times a second. */
    synchronized void check() {
        Instant now = lookForTrouble();
        boolean quiet = unacknowledged.isEmpty() && now.isAfter(lastBusy.plus(QUIET));
        if (subscribed && (quiet || now.isAfter(lastTrouble.plus(LONGEST_BACKLOG)))) {
            behind = false;
        }
        if (!behind) {
            lastCurrent = oldestUnacknowledged().orElse(now);
            if (now.isAfter(saved.plus(SAVE_EVERY))) {
                save();
            }
        }
    }

    /** Falls behind if a message has waited long for Kafka, or if this process was paused. Returns the present time. */
    private Instant lookForTrouble() {
        Instant now = clock.instant();
        if (now.isAfter(lastLook.plus(QUIET))) {
            // We were not listening, so that was no quiet moment.
            lastBusy = now;
        }
        Instant slow = now.minus(SLOW);
        if (lastLook.isBefore(slow)
                || oldestUnacknowledged().filter(slow::isAfter).isPresent()) {
            behind = true;
            lastTrouble = now;
        }
        lastLook = now;
        return now;
    }

    private Optional<Instant> oldestUnacknowledged() {
        return Optional.ofNullable(unacknowledged.firstEntry()).map(Map.Entry::getValue);
    }

    private void save() {
        saved = clock.instant();
        try {
            if (file != null) {
                Files.writeString(file, lastCurrent.toString());
            }
        } catch (IOException e) {
            // The next start then takes the queue to be older than it is, which is safe.
            System.getLogger(ArrivalClock.class.getName()).log(System.Logger.Level.INFO, "Cannot write " + file, e);
        }
    }
}
