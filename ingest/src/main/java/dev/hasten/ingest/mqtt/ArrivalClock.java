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
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Stamps MQTT messages, which carry no time, and knows when a stamp is only a guess.
 *
 * <pre>
 *   behind ──── connected, and a quiet moment or a minute without trouble ────▶ current
 *      ▲                                                                           │
 *      └────────── the connection is lost, or a message waits for Kafka ───────────┘
 * </pre>
 *
 * <p>While it is behind, a message may come from the broker's queue, and so be as old as the last moment at which the
 * clock was current. That moment is kept in a file, to outlast a restart.
 */
final class ArrivalClock {
    /** A broker sends its queue as fast as we acknowledge, so a pause this long means that the queue is empty. */
    private static final Duration QUIET = Duration.ofMillis(500);

    /** A busy plant is never quiet. */
    private static final Duration LONGEST_BACKLOG = Duration.ofMinutes(1);

    /** Once a message has waited this long for Kafka, those behind it are late too. */
    private static final Duration SLOW = Duration.ofSeconds(2);

    private static final Duration SAVE_EVERY = Duration.ofSeconds(1);

    private final InstantSource clock;
    private final @Nullable Path file;
    private final NavigableSet<Instant> unacknowledged = new TreeSet<>();
    private boolean connected;
    private boolean behind = true;
    private Instant lastCurrent;
    private Instant saved = Instant.EPOCH;
    private Instant lastStamp = Instant.EPOCH;
    private Instant lastBusy = Instant.EPOCH;
    private Instant lastTrouble = Instant.EPOCH;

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

    /** The broker has taken us. Without a session from before, it has queued nothing. */
    synchronized void connected(boolean sessionPresent) {
        connected = true;
        behind = sessionPresent;
        lastBusy = clock.instant();
        lastTrouble = lastBusy;
    }

    /** The connection has ended; it may have been dead for up to {@code unnoticed} already. */
    synchronized void disconnected(Duration unnoticed) {
        if (!behind) {
            Instant lastSure = clock.instant().minus(unnoticed);
            lastCurrent =
                    unacknowledged.isEmpty() ? Collections.max(List.of(lastSure, lastStamp)) : unacknowledged.first();
            save();
        }
        connected = false;
        behind = true;
    }

    /** Stamps a message. No two get the same millisecond, so that a burst keeps its order. */
    synchronized Arrival take(boolean retained) {
        check();
        Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
        lastStamp = now.isAfter(lastStamp) ? now : lastStamp.plusMillis(1);
        unacknowledged.add(lastStamp);
        String time = lastStamp.toString();
        return retained ? Arrival.ofRetained(time) : new Arrival(time, behind ? lastCurrent : null, false);
    }

    /** Kafka has the message. */
    synchronized void acknowledged(Arrival arrival) {
        unacknowledged.remove(Instant.parse(arrival.time()));
        lastBusy = clock.instant();
    }

    /** Follows the time. Call it several times a second. */
    synchronized void check() {
        Instant now = clock.instant();
        if (!unacknowledged.isEmpty() && now.isAfter(unacknowledged.first().plus(SLOW))) {
            behind = true;
            lastTrouble = now;
        }
        boolean quiet = unacknowledged.isEmpty() && now.isAfter(lastBusy.plus(QUIET));
        if (connected && (quiet || now.isAfter(lastTrouble.plus(LONGEST_BACKLOG)))) {
            behind = false;
        }
        if (!behind) {
            lastCurrent = unacknowledged.isEmpty() ? now : unacknowledged.first();
            if (now.isAfter(saved.plus(SAVE_EVERY))) {
                save();
            }
        }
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
