package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.EndRange;
import dev.hasten.solver.Ending;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.UsualRules;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * When orders end under an exact policy. Each state is worked out when it is first asked for: exactly, unless an order
 * can go from there through so many others that it has to be sampled.
 */
final class TableEndings {
    private static final int KEPT = 100_000;

    private final TablePolicy policy;
    private final ExpediteModel model;
    private final Cells cells;
    private final Axis[] axes;
    private final List<PlanTable> plans;
    private final Map<Long, Ending> known = new ConcurrentHashMap<>();

    TableEndings(TablePolicy policy, Cells cells, Axis[] axes, List<PlanTable> plans) {
        this.policy = policy;
        this.cells = cells;
        this.axes = axes;
        this.plans = plans;
        model = policy.model();
    }

    Ending of(int[] state, int periodsLeft) {
        int cell = cells.cellOf(state);
        int index = cells.indexOf(cell, state);
        int left = Math.max(0, periodsLeft);
        long key = (long) left * cells.states() + index;
        Ending ending = known.get(key);
        if (ending == null) {
            ending = workOut(state, cell, index, left);
            if (known.size() >= KEPT) {
                known.clear();
            }
            known.put(key, ending);
        }
        return ending;
    }

    private Ending workOut(int[] state, int cell, int index, int left) {
        // A model with a due date has tables of its late chances.
        boolean dated = model.due().isPresent();
        int horizon = dated ? 0 : left;
        ForwardPass pass = new ForwardPass(cells, axes);
        Distribution advised = pass.run(
                index,
                cell,
                (at, in, passed) -> Forecasts.layer(plans, left - passed).get(at),
                horizon);
        advised = advised != null ? advised : SampledEnds.of(model, policy, state, left);
        if (dated) {
            ExpeditePolicy.Forecast forecast = policy.forecast(state, left);
            return new Ending(
                    EndRange.of(advised),
                    policy.forecasts().unaidedRange(index),
                    forecast.lateChance(),
                    forecast.unaidedLateChance());
        }
        UsualRules rules = new UsualRules(model);
        Map<Integer, Integer> usual = new HashMap<>();
        Distribution unaided = pass.run(
                index, cell, (at, in, passed) -> usual.computeIfAbsent(at, same -> usualCode(rules, at, in)), horizon);
        return Ending.of(advised, unaided != null ? unaided : SampledEnds.unaided(model, state), left);
    }

    private int usualCode(UsualRules rules, int state, int cell) {
        int[] open = cells.open(cell);
        int[] plan = rules.usual(cells.positions(state, cell), open);
        int code = 0;
        for (int axis = open.length - 1; axis >= 0; axis--) {
            code = code * axes[open[axis]].costs.length + plan[open[axis]];
        }
        return code;
    }
}
