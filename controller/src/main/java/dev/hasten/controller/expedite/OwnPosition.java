package dev.hasten.controller.expedite;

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

    /**
     * The periods left for the forecast of the end. They are one fewer if the state is already that of the next
     * boundary.
     */
    private final int periodsAhead;

    /**
     * Places an order in its policy.
     *
     * @param offset the period boundary that the state belongs to: 0 for the latest, 1 for the next, and -1 for the one
     *     before the latest
     */
    OwnPosition(Replanning.OrderPolicy own, int[] state, PeriodClock clock, int offset) {
        this.state = state;
        this.clock = clock.shifted(offset);
        policy = own.policy();
        blocked = own.blocked();
        Integer left = clock.deadline().periodsLeft();
        periodsAhead = left == null ? 0 : Math.min(left, Integer.MAX_VALUE - 1) - offset;
        periodsLeft = left != null && offset > 0 ? left : periodsAhead;
    }

    private OwnPosition(OwnPosition same, ExpeditePolicy policy) {
        this.policy = policy;
        state = same.state;
        periodsLeft = same.periodsLeft;
        blocked = same.blocked;
        clock = same.clock;
        periodsAhead = same.periodsAhead;
    }

    /** The same place under another policy of the same model. */
    OwnPosition under(ExpeditePolicy other) {
        return new OwnPosition(this, other);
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

    /** The cost still to come at the usual effort. */
    double unaidedCost() {
        if (blocked) {
            return Double.NaN;
        }
        ExpeditePolicy.Forecast forecast = policy.forecast(state, periodsLeft);
        return forecast.expectedCost() + forecast.saving();
    }

    double unaidedLateChance() {
        return blocked ? Double.NaN : policy.unaidedLateChance(state, periodsAhead);
    }

    EndForecast endForecast(long now) {
        return blocked
                ? new EndForecast(null, null, BLOCKED)
                : EndForecast.of(policy.ending(state, periodsAhead), clock, now);
    }
}
