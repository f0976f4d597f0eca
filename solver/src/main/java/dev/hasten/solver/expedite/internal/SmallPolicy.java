package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.EndRange;
import dev.hasten.solver.Ending;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.UsualRules;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The exact policy of one order at its own prices, on a {@link StateGraph} that it shares with others. It gives what
 * {@link ExactSolver} would, but only fills the layers of periods left that are asked for.
 */
public final class SmallPolicy extends SolvedPolicy<ExpediteModel> implements ExpeditePolicy {
    private static final double NEGLIGIBLE = 1e-12;
    private static final int BYTES_PER_STATE = 1000;

    private final StateGraph graph;
    private final int finished;

    /** By plan: what it costs, fees included; infinite if it is over the budget or a limit. */
    private final double[] costs;

    /** By state. */
    private final StateGraph.Step[] usual;

    private final List<Layer> layers = new ArrayList<>();
    private boolean converged;

    /**
     * By state, with some number of periods left. As in {@link Passes}, the finished order gets a period's waiting
     * back.
     */
    private final class Layer {
        final double[] cost = new double[finished + 1];
        final double[] usualCost = new double[finished + 1];
        final double[] late = new double[finished + 1];
        final double[] usualLate = new double[finished + 1];
        final StateGraph.Step[] best = new StateGraph.Step[finished];
    }

    public SmallPolicy(ExpediteModel model, StateGraph graph) {
        super(model, Method.EXACT);
        this.graph = graph;
        finished = graph.steps.length;
        costs = graph.plans.stream().mapToDouble(this::costOf).toArray();
        usual = new StateGraph.Step[finished];
        Arrays.setAll(usual, this::usualStep);
    }

    /** By plan of its graph: what it costs, fees included; infinite if it is over the budget or a limit. */
    public double[] planCosts() {
        return costs.clone();
    }

    private double costOf(int[] plan) {
        double efforts = model.cost(plan);
        double fees = 0;
        for (int activity = 0; activity < plan.length; activity++) {
            fees += plan[activity] == ExpediteModel.IDLE
                    ? 0
                    : model.activity(activity).options().fee(plan[activity]);
        }
        return model.costs().affords(efforts) && model.isWithinLimits(plan) ? efforts + fees : Double.POSITIVE_INFINITY;
    }

    /** A state's first plan has the first option that each activity can take, which is its usual one. */
    private StateGraph.Step usualStep(int state) {
        StateGraph.Step[] steps = graph.steps[state];
        if (Double.isFinite(costs[steps[0].plan])) {
            return steps[0];
        }
        int[] plan = new UsualRules(model).usual(graph.positions[state], model.open(graph.positions[state]));
        return Arrays.stream(steps)
                .filter(step -> Arrays.equals(graph.plans.get(step.plan), plan))
                .findFirst()
                .orElseThrow();
    }

    /** About the memory that it comes to hold. */
    public long bytes() {
        return 8000 + (long) BYTES_PER_STATE * finished;
    }

    private synchronized Layer layer(int periodsLeft) {
        while (layers.size() <= Math.max(0, periodsLeft) && !converged) {
            Layer layer = new Layer();
            layer.cost[finished] = -model.costs().waiting();
            layer.usualCost[finished] = -model.costs().waiting();
            if (layers.isEmpty()) {
                fillOverdue(layer);
            } else {
                converged = fill(layer, layers.get(layers.size() - 1)) < NEGLIGIBLE;
            }
            layers.add(layer);
        }
        return Forecasts.layer(layers, periodsLeft);
    }

    /**
     * Fills the layer with no periods left. There a state can follow itself. Its own entry is still zero when it is
     * read, so dividing by the chance of moving solves its equation.
     */
    private void fillOverdue(Layer layer) {
        double perPeriod = model.costs().waiting() + model.costs().late();
        for (int state = finished - 1; state >= 0; state--) {
            choose(layer, layer.cost, state, perPeriod, true);
            layer.usualCost[state] = (perPeriod + costs[usual[state].plan] + usual[state].expected(layer.usualCost))
                    / (1 - usual[state].stay);
        }
        for (int state = 0; state < finished; state++) {
            layer.cost[state] += model.costs().missed();
            layer.usualCost[state] += model.costs().missed();
            layer.late[state] = 1;
            layer.usualLate[state] = 1;
        }
    }

    /** Fills a layer from the one with a period less, and returns the greatest late chance in it. */
    private double fill(Layer layer, Layer later) {
        double greatest = 0;
        for (int state = 0; state < finished; state++) {
            choose(layer, later.cost, state, model.costs().waiting(), false);
            layer.usualCost[state] =
                    model.costs().waiting() + costs[usual[state].plan] + usual[state].expected(later.usualCost);
            layer.late[state] = layer.best[state].expected(later.late);
            layer.usualLate[state] = usual[state].expected(later.usualLate);
            greatest = Math.max(greatest, Math.max(layer.late[state], layer.usualLate[state]));
        }
        return greatest;
    }

    private void choose(Layer layer, double[] later, int state, double perPeriod, boolean inPlace) {
        StateGraph.Step best = usual[state];
        double least = Double.POSITIVE_INFINITY;
        for (StateGraph.Step step : graph.steps[state]) {
            double total = (perPeriod + costs[step.plan] + step.expected(later)) / (inPlace ? 1 - step.stay : 1);
            if (Ranking.isBetter(total, costs[step.plan], least, costs[best.plan])) {
                best = step;
                least = total;
            }
        }
        layer.best[state] = best;
        layer.cost[state] = least;
    }

    @Override
    public double value() {
        return Math.max(0, layer(model.due().orElse(0)).cost[0]);
    }

    @Override
    public int[] plan(int[] state, int periodsLeft) {
        return graph.plans
                .get(layer(periodsLeft).best[graph.indexOf(state)].plan)
                .clone();
    }

    @Override
    public Forecast forecast(int[] state, int periodsLeft) {
        int at = graph.indexOf(state);
        Layer layer = layer(periodsLeft);
        return Forecasts.of(model, layer.cost[at], layer.usualCost[at], layer.late[at], layer.usualLate[at]);
    }

    @Override
    public Ending ending(int[] state, int periodsLeft) {
        int at = graph.indexOf(state);
        Layer layer = layer(periodsLeft);
        return new Ending(
                range(at, passed -> layer(Math.max(0, periodsLeft) - passed).best),
                range(at, passed -> usual),
                layer.late[at],
                layer.usualLate[at]);
    }

    /**
     * Carries the chances of the states forward, under each period's steps. Those only lead to the same or later
     * states.
     */
    private EndRange range(int from, IntFunction<StateGraph.Step[]> steps) {
        double[] chances = new double[finished + 1];
        chances[from] = 1;
        double[] points = new double[3];
        for (int passed = 0, point = 0; point < points.length; passed++) {
            StateGraph.Step[] taken = steps.apply(passed);
            for (int state = finished - 1; state >= from; state--) {
                double chance = chances[state];
                chances[state] = 0;
                for (int i = 0; chance > 0 && i < taken[state].next.length; i++) {
                    chances[taken[state].next[i]] += chance * taken[state].chances[i];
                }
            }
            while (point < points.length && chances[finished] >= 0.1 + 0.4 * point - EndRange.ROUNDING) {
                points[point++] = passed + 1;
            }
        }
        return new EndRange(points[0], points[1], points[2]);
    }

    @Override
    public List<Choice> choices(int[] state, int periodsLeft, Allowed allowed, int limit) {
        double[] later = layer(Math.max(0, periodsLeft) - 1).cost;
        double perPeriod = model.costs().waiting();
        if (periodsLeft <= 0) {
            later = later.clone();
            later[finished] += model.costs().missed();
            perPeriod += model.costs().late();
        }
        List<Choice> choices = new ArrayList<>();
        for (StateGraph.Step step : graph.steps[graph.indexOf(state)]) {
            int[] plan = graph.plans.get(step.plan);
            if (Double.isFinite(costs[step.plan]) && allowed.allOf(plan)) {
                double total = perPeriod + costs[step.plan] + step.expected(later);
                Ranking.insert(choices, new Choice(plan.clone(), total), this::costOf);
            }
        }
        return choices.subList(0, Math.min(limit, choices.size()));
    }

    @Override
    public void write(DataOutput out) throws IOException {
        ExactSolver.solve(model, SolveOptions.defaults()).write(out);
    }
}
