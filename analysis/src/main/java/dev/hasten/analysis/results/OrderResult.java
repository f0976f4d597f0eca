package dev.hasten.analysis.results;

import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.Outcome;
import dev.hasten.schemas.Snapshot;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An order that has finished, or is past due and so can no longer be on time.
 *
 * @param ended null while it is open
 */
public record OrderResult(
        String model,
        Map<String, String> labels,
        @Nullable String currency,
        @Nullable Instant due,
        @Nullable Instant ended,
        Outcome outcome) {
    /** What a decision says of its order's result; null if there is none, or no longer one. */
    public static @Nullable OrderResult of(Snapshot order) {
        Outcome outcome = order.outcome();
        return outcome == null
                ? null
                : new OrderResult(order.model(), order.labels(), order.currency(), order.due(), order.ended(), outcome);
    }

    /** Identifies an order. It includes the opening time, since a later order may use the same name. */
    public static String key(Snapshot order) {
        return order.order() + "/" + order.opened().toEpochMilli();
    }

    /** The time under which it is counted: its end, or its due time if it is still open. */
    Instant time() {
        return ended != null ? ended : requireNonNull(due);
    }

    boolean isLate() {
        return due != null && (ended == null || ended.isAfter(due));
    }
}
