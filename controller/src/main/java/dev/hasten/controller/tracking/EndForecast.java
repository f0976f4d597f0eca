package dev.hasten.controller.tracking;

import dev.hasten.schemas.Eta;
import dev.hasten.solver.Ending;
import org.jspecify.annotations.Nullable;

/**
 * When an open order is expected to end.
 *
 * @param eta the end if the order goes on as usual
 * @param etaAdvised the end under the policy
 * @param unknown why one of those, or a figure, is left out
 */
public record EndForecast(
        @Nullable Eta eta,
        @Nullable Eta etaAdvised,
        @Nullable String unknown) {
    public static final EndForecast NONE = new EndForecast(null, null, null);

    /** Turns a forecast in periods into one in times. */
    public static EndForecast of(Ending ending, PeriodClock clock, long now) {
        return new EndForecast(clock.eta(ending.unaided(), now), clock.eta(ending.advised(), now), null);
    }
}
