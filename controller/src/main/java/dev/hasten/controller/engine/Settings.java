package dev.hasten.controller.engine;

import java.time.Duration;

/**
 * How the engine treats time and its own commands.
 *
 * @param shadow whether the events are history in which nobody followed our commands
 * @param statuses whether to write a status record at every change of state; this changes no decision
 * @param keepEnded how long a finished or cancelled order is kept after its last event
 * @param keepSilent how long an open order is
 * @param figures whether to work out figures and alternatives, which simulated orders do not need
 */
public record Settings(
        Clock clock, boolean shadow, boolean statuses, Duration keepEnded, Duration keepSilent, boolean figures) {
    /** For a log or a simulation: the events' own clock, and decisions only. */
    public static final Settings HISTORY =
            new Settings(Clock.EVENTS, false, false, Duration.ofDays(30), Duration.ofDays(365));

    /** For live orders: the wall clock, and status records too. */
    public static final Settings LIVE = new Settings(Clock.WALL, false, true, HISTORY.keepEnded, HISTORY.keepSilent);

    /** Settings under which figures are worked out. */
    public Settings(Clock clock, boolean shadow, boolean statuses, Duration keepEnded, Duration keepSilent) {
        this(clock, shadow, statuses, keepEnded, keepSilent, true);
    }

    /** Where the engine's time comes from. */
    public enum Clock {
        /** The times at which events arrive. */
        WALL,
        /** The times at which they are stamped. */
        EVENTS
    }

    /** A copy for shadow mode, in which nobody follows our commands. */
    public Settings inShadow() {
        return new Settings(clock, true, statuses, keepEnded, keepSilent, figures);
    }

    /** A copy that also writes status records. */
    public Settings withStatuses() {
        return new Settings(clock, shadow, true, keepEnded, keepSilent, figures);
    }

    /** The same settings for simulated orders, which need no figures and never expire. */
    public Settings simulated() {
        return new Settings(clock, shadow, statuses, keepEnded, Duration.ofDays(365_000), false);
    }

    /** Whether the engine goes by the wall clock. */
    public boolean live() {
        return clock == Clock.WALL;
    }
}
