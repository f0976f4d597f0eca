package dev.hasten.controller.engine.internal;

import dev.hasten.controller.engine.Settings;
import dev.hasten.schemas.EventType;
import java.time.Duration;
import java.util.List;

/** Says how long events wait for their order's opening before they are rejected. */
final class EarlyEvents {
    private static final long LIVE_WAIT = Duration.ofDays(7).toMillis();

    /** In history the wait is longer than any order goes on. */
    private static final long HISTORY_WAIT = Duration.ofDays(3660).toMillis();

    private EarlyEvents() {}

    /** When an event has waited long enough. */
    static long giveUpAt(Ledger.Waiting event, Settings settings) {
        return event.since() + (settings.live() ? LIVE_WAIT : HISTORY_WAIT);
    }

    /** The events that are to be rejected at a time. */
    static List<Ledger.Waiting> overdue(Ledger ledger, long now, Settings settings) {
        // With a retracted opening in the ledger they all go together, so that it cannot outlive its retraction.
        boolean all = ledger.facts().stream().anyMatch(fact -> fact.type() == EventType.OPENED);
        return ledger.waiting().stream()
                .filter(event -> all || giveUpAt(event, settings) <= now)
                .toList();
    }
}
