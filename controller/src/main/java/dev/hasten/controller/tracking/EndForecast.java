package dev.hasten.controller.tracking;

import dev.hasten.schemas.Eta;
import dev.hasten.solver.Ending;
import org.jspecify.annotations.Nullable;

/**
 * When an open order ends.
 *
 * @param eta going on as usual
 * @param etaAdvised under the policy
 * @param unknown why one of them, or a figure, is left out
 */
public record EndForecast(
        @Nullable Eta eta,
        @Nullable Eta etaAdvised,
        @Nullable String unknown) {
    public static final EndForecast NONE = new EndForecast(null, null, null);

    /** From the periods to the end. */
    public static EndForecast of(Ending ending, PeriodClock clock, long now) {
        return new EndForecast(clock.eta(ending.unaided(), now), clock.eta(ending.advised(), now), null);
    }
}
