package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Event;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps an order's events small enough for one Kafka record. */
final class LedgerSize {
    private static final int LIMIT = 512 * 1024;

    private LedgerSize() {}

    /**
     * Returns the ledger if it is within the limit, and otherwise null. For most ledgers the running upper bound shows
     * that they fit. A ledger that has to be measured is returned with its true size, so that the next event need not
     * measure it again.
     */
    static @Nullable Ledger within(Ledger ledger) {
        long beside = ledger.waiting().isEmpty() && ledger.read().dropped().isEmpty()
                ? 2
                : Stored.bytes(out -> SavedOrderFormat.writeBesideEvents(ledger, out)).length;
        if (ledger.mostBytes() + Integer.BYTES + beside <= LIMIT) {
            return ledger;
        }
        int events =
                Stored.bytes(out -> Stored.writeAll(ledger.facts(), out, fact -> Stored.writeFact(fact, out))).length;
        return events + beside <= LIMIT ? ledger.measured(events) : null;
    }

    /** An upper bound on an event's stored bytes: its fixed fields, and three bytes for each character of its texts. */
    static long most(Event event) {
        long characters = length(event.id())
                + length(event.order())
                + length(event.activity())
                + length(event.effort())
                + length(event.model())
                + length(event.retracts())
                + length(event.pool())
                + length(event.orderType())
                + length(event.state())
                + length(event.by())
                + length(event.proposal())
                + length(event.text())
                + length(event.owner())
                + length(event.sharesIn())
                + length(event.via());
        for (String reference : event.references()) {
            characters += length(reference);
        }
        for (Map.Entry<String, String> label : event.labels().entrySet()) {
            characters += length(label.getKey()) + length(label.getValue());
        }
        for (String activity : event.planned().keySet()) {
            characters += length(activity) + 4;
        }
        return 105 + 3 * characters;
    }

    private static long length(@Nullable String text) {
        return text == null ? 0 : text.length() + 1;
    }
}
