package dev.hasten.analysis.hindsight;

import dev.hasten.schemas.Eta;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What was forecast for one order, beside what happened.
 *
 * @param ended null if it was still open
 * @param atHalf halfway to its due time; null if it had ended by then, or has no due time
 */
public record OrderOutcome(
        String order,
        String model,
        Instant opened,
        @Nullable Instant due,
        @Nullable Instant ended,
        @Nullable Boolean late,
        Forecast atOpening,
        @Nullable Forecast atHalf) {
    /** A forecast: at the usual effort in shadow, and otherwise under the policy. */
    public record Forecast(
            @Nullable Double lateChance, @Nullable Eta eta) {}
}
