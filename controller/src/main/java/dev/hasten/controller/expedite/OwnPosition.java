package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.EndForecast;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.PeriodClock;
import dev.hasten.solver.Ending;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.Map;

/** Where an open order stands in the policy that fits it, and the figures that follow. */
final class OwnPosition {
    private static final String BLOCKED = "The efforts that were declined leave no way to finish the order.";

    final ExpeditePolicy policy;
    final int[] state;
    final int periodsLeft;
    final boolean blocked;

    private final PeriodClock clock;

    /** The periods left for its end, which are one fewer if its state is already that of the next boundary. */
    private final int periodsAhead;

    OwnPosition(Replanning.Own own, int[] state, PeriodClock clock, boolean ahead) {
        this.state = state;
        this.clock = ahead ? clock.shifted(1) : clock;
        policy = own.policy();
        blocked = own.blocked();
        Integer left = clock.deadline().periodsLeft();
        periodsLeft = requireNonNullElse(left, 0);
        periodsAhead = left != null && ahead ? left - 1 : periodsLeft;
    }

    Map<String, Double> figures() {
        if (blocked) {
            return Map.of();
        }
        ExpeditePolicy.Forecast forecast = policy.forecast(state, periodsLeft);
        Ending ending = policy.ending(state, periodsAhead);
        return new Figures()
                .exact("expectedCost", forecast.expectedCost())
                .rough("saving", forecast.saving())
                .lateChances(clock.deadline(), ending.lateChance(), ending.unaidedLateChance())
                .exact("costOfWaiting", policy.costOfWaiting(state, periodsLeft))
                .byName();
    }

    double unaidedLateChance() {
        if (blocked) {
            return Double.NaN;
        }
        return policy.model().due().isPresent()
                ? policy.forecast(state, periodsAhead).unaidedLateChance()
                : policy.ending(state, periodsAhead).unaidedLateChance();
    }

    EndForecast endForecast(long now) {
        return blocked
                ? new EndForecast(null, null, BLOCKED)
                : EndForecast.of(policy.ending(state, periodsAhead), clock, now);
    }
}
