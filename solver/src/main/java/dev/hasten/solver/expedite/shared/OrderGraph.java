package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Prices;
import dev.hasten.solver.capacity.Supply;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.internal.StateGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The states and plans of what is left of an order, with the shared capacity that each plan takes. Costs are no part of
 * it, so all orders that differ only in those share one.
 */
public final class OrderGraph {
    /** The most periods for which prices are looked ahead. */
    static final int HORIZON = 120;

    private static final int MOST_STATES = 4000;
    private static final int MOST_OUTCOMES = 200_000;

    /** Prices are looked ahead until no more than this share of orders is still open at the usual effort. */
    private static final double STRAGGLERS = 0.005;

    final StateGraph states;
    final int finished;

    /** The <i>bundles</i>: the distinct amounts of shared capacity that plans take. The first bundle is empty. */
    final List<Map<String, Integer>> bundles = new ArrayList<>(List.of(Map.of()));

    /** By plan, the number of its bundle. */
    final int[] bundleOf;

    /**
     * By state: the highest state that this or any lower state can lead to in a period, and the number of periods that
     * are worth looking ahead.
     */
    final int[] reach;

    final int[] horizon;

    /** By state: the outcomes of all plans from it on, which is the work of one period's values. */
    final int[] outcomes;

    private OrderGraph(ExpediteModel model, StateGraph states) {
        this.states = states;
        finished = states.steps.length;
        bundleOf = states.plans.stream()
                .mapToInt(plan -> bundle(Requests.sharedUnits(model, plan)))
                .toArray();
        reach = new int[finished + 1];
        outcomes = new int[finished + 1];
        reach[finished] = finished;
        for (int state = 0, highest = 0; state < finished; state++) {
            for (StateGraph.Step step : states.steps[state]) {
                highest = Math.max(highest, Arrays.stream(step.next).max().orElse(0));
                outcomes[state] += step.next.length;
            }
            reach[state] = highest;
        }
        for (int state = finished - 1; state >= 0; state--) {
            outcomes[state] += outcomes[state + 1];
        }
        horizon = horizons();
    }

    /** The graph of a model, unless that is large. */
    public static Optional<OrderGraph> of(ExpediteModel model) {
        return StateGraph.of(model, MOST_STATES, MOST_OUTCOMES).map(states -> new OrderGraph(model, states));
    }

    /** Equal for models that have the same graph. */
    public static List<?> shapeOf(ExpediteModel model) {
        List<Object> shape = new ArrayList<>(List.of(
                model.capacities().shared().keySet(),
                model.capacities().limits(),
                model.timing().sequencing()));
        for (Activity activity : model.activities()) {
            shape.addAll(Arrays.asList(activity.id(), activity.after(), activity.length(), activity.duration()));
            activity.efforts().forEach(effort -> shape.add(List.of(effort.progressFrom(), effort.uses())));
            activity.upgrades()
                    .forEach(upgrade -> shape.add(List.of(upgrade.duration(), upgrade.until(), upgrade.uses())));
        }
        return shape;
    }

    /** What each bundle costs in a period and a case of some prices. */
    double[] charges(Prices prices, int period, int each) {
        double[] charges = new double[bundles.size()];
        for (int bundle = 1; bundle < charges.length; bundle++) {
            charges[bundle] = prices.of(bundles.get(bundle), period, each);
        }
        return charges;
    }

    /** By bundle, its units of each capacity of a supply. */
    int[][] units(Supply supply) {
        return bundles.stream().map(supply::numbered).toArray(int[][]::new);
    }

    /** About the memory that it holds. */
    public long bytes() {
        return 2000 + 40L * outcomes[0] + 100L * finished;
    }

    private int bundle(Map<String, Integer> units) {
        if (!bundles.contains(units)) {
            bundles.add(units);
        }
        return bundles.indexOf(units);
    }

    /**
     * By state, the periods until nearly all orders have ended at the usual effort. A state's first step is its usual
     * one.
     */
    private int[] horizons() {
        int[] periods = new int[finished + 1];
        double[] open = new double[finished + 1];
        Arrays.fill(open, 0, finished, 1);
        for (int period = 1; period <= HORIZON; period++) {
            for (int state = 0; state < finished; state++) {
                periods[state] = open[state] > STRAGGLERS ? period : periods[state];
                open[state] = states.steps[state][0].expected(open);
            }
        }
        return periods;
    }
}
