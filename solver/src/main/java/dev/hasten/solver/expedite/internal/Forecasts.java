package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.EndRange;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The saving over the usual effort, and the chance of ending late with and without the policy, for every state and
 * number of periods left. Each list of layers ends where one more period changes nothing.
 */
final class Forecasts {
    private static final double NEGLIGIBLE_CHANCE = 1e-9;

    private final List<float[]> savings = new ArrayList<>();
    private final List<float[]> lateChances;
    private final List<float[]> unaidedLateChances;

    Forecasts(ExpediteModel model, Passes passes, List<double[]> costs, List<PlanTable> plans) {
        double[] unaided = passes.lateCosts(Pass.Goal.USUAL_COST, null);
        savings.add(savings(unaided, costs.get(0)));
        for (boolean more = model.costs().mindsTheDueDate(); more; ) {
            double[] later = unaided;
            unaided = passes.earlierCosts(Pass.Goal.USUAL_COST, later, null);
            savings.add(savings(unaided, layer(costs, savings.size())));
            more = savings.size() < costs.size() || !passes.converged(later, unaided);
        }
        boolean dated = model.due().isPresent();
        lateChances = dated ? chances(passes, unaided.length, plans) : List.of();
        unaidedLateChances = dated ? chances(passes, unaided.length, List.of()) : List.of();
    }

    /** A forecast from the costs and the late chances under a policy and at the usual effort. */
    static ExpeditePolicy.Forecast of(
            ExpediteModel model, double cost, double usualCost, double late, double usualLate) {
        boolean dated = model.due().isPresent();
        return new ExpeditePolicy.Forecast(
                Math.max(0, cost),
                usualCost - cost <= 1e-8 * cost ? 0 : usualCost - cost,
                dated ? late : Double.NaN,
                dated ? usualLate : Double.NaN);
    }

    /** The layer for so many periods left. */
    static <T> T layer(List<T> layers, int periodsLeft) {
        return layers.get(Math.max(0, Math.min(periodsLeft, layers.size() - 1)));
    }

    ExpeditePolicy.Forecast at(int state, int periodsLeft, double expectedCost) {
        return new ExpeditePolicy.Forecast(
                expectedCost,
                layer(savings, periodsLeft)[state],
                lateChances.isEmpty() ? Double.NaN : layer(lateChances, periodsLeft)[state],
                unaidedLateChances.isEmpty() ? Double.NaN : layer(unaidedLateChances, periodsLeft)[state]);
    }

    /** When a state ends at the usual effort. The model has a due date. */
    EndRange unaidedRange(int state) {
        return new EndRange(periodsFor(state, 0.1), periodsFor(state, 0.5), periodsFor(state, 0.9));
    }

    /**
     * The fewest periods left with which the order is on time with a given chance, allowing for the tables' single
     * precision.
     */
    private int periodsFor(int state, double chance) {
        int periods = 0;
        while (periods < unaidedLateChances.size() - 1
                && unaidedLateChances.get(periods)[state] > (1 - chance) * (1 + 1e-7)) {
            periods++;
        }
        return periods;
    }

    private static float[] savings(double[] unaided, double[] best) {
        float[] savings = new float[best.length];
        for (int state = 0; state < best.length; state++) {
            double saving = unaided[state] - best[state];
            savings[state] = saving <= 1e-8 * best[state] ? 0 : (float) saving;
        }
        return savings;
    }

    /**
     * The late chances under the given plans, or under the usual plans if none are given. With no periods left, any
     * open order is late.
     */
    private static List<float[]> chances(Passes passes, int states, List<PlanTable> plans) {
        List<float[]> layers = new ArrayList<>();
        double[] chances = new double[states];
        Arrays.fill(chances, 0, states - 1, 1);
        while (true) {
            float[] layer = new float[states];
            double greatest = 0;
            for (int state = 0; state < states; state++) {
                layer[state] = (float) chances[state];
                greatest = Math.max(greatest, chances[state]);
            }
            if (greatest < NEGLIGIBLE_CHANCE) {
                layers.add(new float[states]);
                return layers;
            }
            layers.add(layer);
            double[] later = chances;
            chances = passes.earlierChances(later, plans.isEmpty() ? null : layer(plans, layers.size()));
            if (layers.size() >= plans.size() && Arrays.equals(later, chances)) {
                return layers;
            }
        }
    }
}
