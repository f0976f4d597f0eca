package dev.hasten.controller.tracking;

import dev.hasten.schemas.Command;
import dev.hasten.schemas.Outcome;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The part of an {@link Observation} that only a kind with efforts has: what they cost, and what came of advising them.
 */
public interface Spending {
    /** The actions of a plan that can be had now, but only with approval, each with its cost. */
    List<Command> needingApproval(Map<String, String> plan);

    /**
     * The best plan that includes the {@code held} actions, if one does, and otherwise has no action that needs
     * approval.
     */
    Map<String, String> bestWithoutApproval(Map<String, String> held);

    /** A record of advice that is given now; null if its action is the usual one. */
    @Nullable
    GivenAdvice advised(Command advice, boolean commanded);

    /**
     * What came of a finished order, given the forecasts of its first decision, and its advice with the oldest first.
     */
    Outcome outcome(Outcome forecasts, List<GivenAdvice> advice);
}
