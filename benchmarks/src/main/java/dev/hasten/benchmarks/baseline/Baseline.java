package dev.hasten.benchmarks.baseline;

import dev.hasten.solver.expedite.ExpediteModel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Three ways to the least expected cost. All divide out the chance of standing still, as the paper's do. */
public enum Baseline {
    /** The paper's own algorithm (section 4.4): one backup for each state, the last first. */
    BACKWARD_RECURSION {
        @Override
        void solve(Backup backup, double[] values) {
            for (int state = 1; state < values.length; state++) {
                values[state] = backup.of(state, values, -1);
            }
        }
    },

    /** Backs up every state from the previous sweep's values, until none changes. */
    VALUE_ITERATION {
        @Override
        void solve(Backup backup, double[] values) {
            for (double[] before = null; !Arrays.equals(before, values); ) {
                before = values.clone();
                for (int state = 1; state < values.length; state++) {
                    values[state] = backup.of(state, before, -1);
                }
            }
        }
    },

    /** Values a policy, by back-substitution since its equations are triangular, and improves it until none can. */
    POLICY_ITERATION {
        @Override
        void solve(Backup backup, double[] values) {
            int[] controls = new int[values.length];
            for (boolean improved = true; improved; ) {
                for (int state = 1; state < values.length; state++) {
                    values[state] = backup.of(state, values, controls[state]);
                }
                improved = false;
                for (int state = 1; state < values.length; state++) {
                    if (backup.of(state, values, -1) < values[state] * (1 - 1e-12)) {
                        controls[state] = backup.best;
                        improved = true;
                    }
                }
            }
        }
    };

    /**
     * What a run found. */
    public record Result(double value, int states) {}

    abstract void solve(Backup backup, double[] values);

    /** Solves a model that has no late cost, on one thread. */
    public Result solve(ExpediteModel model) {
        if (model.costs().late() > 0) {
            throw new IllegalArgumentException("The paper's algorithms know no due dates.");
        }
        StateSpace space = new StateSpace(model);
        Backup backup = new Backup(space);
        double[] values = new double[space.size()];
        solve(backup, values);
        return new Result(values[values.length - 1], values.length);
    }

    /**
     * A model's states and affordable controls, counted without solving it. Its progress must not depend on the units
     * done.
     */
    public static long pairs(ExpediteModel model) {
        StateSpace space = new StateSpace(model);
        Backup backup = new Backup(space);
        Map<List<Integer>, Long> byOpen = new HashMap<>();
        long pairs = 0;
        for (int state = 1; state < space.size(); state++) {
            pairs += backup.controls(state, byOpen);
        }
        return pairs;
    }
}
