package dev.hasten.solver.ssp;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.solver.Performance;
import dev.hasten.solver.internal.Draws;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One run of a process, sampled from its model. Its random draws are fixed by the seed and the run's number.
 */
public final class SimulatedProcess {
    private final SspModel model;
    private final Draws draws;
    private int state;
    private double periods;
    private double cost;

    public SimulatedProcess(SspModel model, long seed, int number) {
        this.model = model;
        draws = Draws.ofRun(seed, number);
        state = model.start();
    }

    /** Takes an action once a period, until the process leaves its state. The action must be able to leave it. */
    public void take(SspModel.Action action) {
        Map<String, Double> leaving = new LinkedHashMap<>(action.to());
        double stay = requireNonNullElse(leaving.remove(model.network().id(state)), 0.0);
        double total = leaving.values().stream().mapToDouble(weight -> weight).sum();
        double times = 1 + Math.floor(draws.exponential(state, 0) / StrictMath.log1p(total / stay));
        periods += times;
        cost += times * action.cost();
        double left = total * draws.uniform(state, 1);
        for (Iterator<Map.Entry<String, Double>> moves = leaving.entrySet().iterator();
                left >= 0 && moves.hasNext(); ) {
            Map.Entry<String, Double> move = moves.next();
            left -= move.getValue();
            state = model.network().indexOf(move.getKey());
        }
    }

    public int state() {
        return state;
    }

    /** The periods so far. */
    public double periods() {
        return periods;
    }

    /** Counts this run. */
    public void addTo(Performance.Tally tally) {
        tally.add(cost, false, periods);
    }
}
