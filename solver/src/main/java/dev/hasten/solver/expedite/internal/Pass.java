package dev.hasten.solver.expedite.internal;

import org.jspecify.annotations.Nullable;

/**
 * What one sweep over all states works out: target(x) = perPeriod + cost of the plan + E source(next state).
 *
 * @param source the table a period later. If it is the target itself, each state's equation is solved for its value.
 * @param plans where the best plans go, or where the plans to follow come from
 */
@SuppressWarnings("ArrayRecordComponent") // A bundle of arguments, never compared.
record Pass(
        Goal goal,
        double perPeriod,
        double[] source,
        double[] target,
        @Nullable PlanTable plans) {
    /** Which plan a state takes, and whether its cost counts. */
    enum Goal {
        BEST_COST,
        USUAL_COST,
        /** The expectation alone, under the given plans. */
        PLANNED_CHANCE,
        USUAL_CHANCE;

        boolean chance() {
            return this == PLANNED_CHANCE || this == USUAL_CHANCE;
        }

        boolean usual() {
            return this == USUAL_COST || this == USUAL_CHANCE;
        }
    }

    boolean inPlace() {
        return source == target;
    }
}
