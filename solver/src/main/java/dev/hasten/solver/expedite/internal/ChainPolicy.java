package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.EndRange;
import dev.hasten.solver.Ending;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The exact policy of one order whose legs lie in a row, as most orders' do. It gives what {@link ExactSolver} would,
 * but has next to nothing to set up, and only fills the layers of periods left that are asked for.
 */
public final class ChainPolicy extends SolvedPolicy<ExpediteModel> implements ExpeditePolicy {
    private static final int MOST_STATES = 2000;
    private static final int BYTES_PER_ENTRY = 36;

    private final LegChain chain;
    private final List<Layer> layers = new ArrayList<>();

    /**
     * By state, with some number of periods left. As in {@link Passes}, the finished order gets a period's waiting
     * back.
     */
    private static final class Layer {
        final double[] cost;
        final double[] usualCost;
        final double[] late;
        final double[] usualLate;
        final int[] effort;

        Layer(int finished, double waiting) {
            cost = new double[finished + 1];
            usualCost = new double[finished + 1];
            late = new double[finished + 1];
            usualLate = new double[finished + 1];
            effort = new int[finished];
            cost[finished] = -waiting;
            usualCost[finished] = -waiting;
        }
    }

    private ChainPolicy(ExpediteModel model, LegChain chain) {
        super(model, Method.EXACT);
        this.chain = chain;
    }

    /** The policy of a model; empty unless its activities are legs in one row, with few states. */
    public static Optional<ExpeditePolicy> of(ExpediteModel model) {
        long states = 0;
        for (Activity activity : model.activities()) {
            states += activity.length();
        }
        LegChain chain = states > MOST_STATES ? null : LegChain.of(model);
        return Optional.ofNullable(chain).map(row -> new ChainPolicy(model, row));
    }

    /** About the memory that it comes to hold. Few orders have more periods left than half their longest duration. */
    public long bytes() {
        return 2000 + (long) BYTES_PER_ENTRY * chain.finished() * chain.finished() / 2;
    }

    /**
     * The layer for so many periods left. Every period gains at least a unit, so no more layers are needed than there
     * are units.
     */
    private synchronized Layer layer(int periodsLeft) {
        int wanted = Math.max(0, Math.min(periodsLeft, chain.finished()));
        while (layers.size() <= wanted) {
            Layer layer = new Layer(chain.finished(), model.costs().waiting());

            for (int leg = chain.legs.length - 1; leg >= 0; leg--) {
                fill(layer, layers.isEmpty() ? layer : layers.get(layers.size() - 1), leg, perPeriod(layers.size()));
            }
            for (int state = 0; state < chain.finished() && layers.isEmpty(); state++) {
                layer.cost[state] += model.costs().missed();
                layer.usualCost[state] += model.costs().missed();
            }
            layers.add(layer);
        }
        return layers.get(wanted);
    }

    private double perPeriod(int periodsLeft) {
        return model.costs().waiting() + (periodsLeft > 0 ? 0 : model.costs().late());
    }

    /**
     * Fills one leg's states of a layer. With no periods left, {@code later} is the same layer. That works because the
     * states are filled from last to first.
     */
    private void fill(Layer layer, Layer later, int leg, double perPeriod) {
        boolean overdue = layers.isEmpty();
        double[] costs = chain.costs[leg];
        for (int state = chain.first[leg + 1] - 1; state >= chain.first[leg]; state--) {
            int done = state - chain.first[leg];
            int best = 0;
            double least = perPeriod + costs[0] + chain.expected(later.cost, leg, 0, done);
            for (int effort = 1; effort < costs.length; effort++) {
                if (chain.speeds[leg][effort] > 0) {
                    double total = perPeriod + costs[effort] + chain.expected(later.cost, leg, effort, done);
                    if (Ranking.isBetter(total, costs[effort], least, costs[best])) {
                        best = effort;
                        least = total;
                    }
                }
            }
            layer.effort[state] = best;
            layer.cost[state] = least;
            layer.usualCost[state] = perPeriod + costs[0] + chain.expected(later.usualCost, leg, 0, done);
            layer.late[state] = overdue ? 1 : chain.expected(later.late, leg, best, done);
            layer.usualLate[state] = overdue ? 1 : chain.expected(later.usualLate, leg, 0, done);
        }
    }

    @Override
    public double value() {
        return Math.max(0, layer(model.due().orElse(0)).cost[0]);
    }

    @Override
    public int[] plan(int[] state, int periodsLeft) {
        int leg = chain.legOf(state);
        return planOf(leg, layer(periodsLeft).effort[chain.first[leg] + state[chain.legs[leg]]]);
    }

    private int[] planOf(int leg, int effort) {
        int[] plan = model.emptyPlan();
        plan[chain.legs[leg]] = effort;
        return plan;
    }

    @Override
    public Forecast forecast(int[] state, int periodsLeft) {
        int leg = chain.legOf(state);
        int at = chain.first[leg] + state[chain.legs[leg]];
        Layer layer = layer(periodsLeft);
        return Forecasts.of(model, layer.cost[at], layer.usualCost[at], layer.late[at], layer.usualLate[at]);
    }

    @Override
    public Ending ending(int[] state, int periodsLeft) {
        int leg = chain.legOf(state);
        int at = chain.first[leg] + state[chain.legs[leg]];
        Layer layer = layer(periodsLeft);
        return new Ending(
                range(at, passed -> layer(Math.max(0, periodsLeft) - passed).effort),
                range(at, passed -> null),
                layer.late[at],
                layer.usualLate[at]);
    }

    /** Carries the chances of the states forward, under each period's efforts, or with null under the usual ones. */
    private EndRange range(int from, IntFunction<int @Nullable []> efforts) {
        double[] chances = new double[chain.finished() + 1];
        chances[from] = 1;
        double[] points = new double[3];
        int[] lowest = new int[chain.legs.length];
        int[] highest = new int[chain.legs.length];
        int start = 0;
        while (chain.first[start + 1] <= from) {
            start++;
        }
        Arrays.setAll(lowest, leg -> Math.max(from, chain.first[leg]));
        Arrays.setAll(highest, leg -> lowest[leg]);
        for (int passed = 0, point = 0; point < points.length; passed++) {
            int[] chosen = efforts.apply(passed);
            for (int leg = chain.legs.length - 1; leg >= start; leg--) {
                int reached = highest[leg];
                int least = leg == start ? Integer.MAX_VALUE : chain.first[leg];
                for (int state = reached; state >= lowest[leg]; state--) {
                    int to = move(chances, leg, state, chosen == null ? 0 : chosen[state]);
                    if (to >= 0) {
                        highest[leg] = Math.max(highest[leg], to);
                        least = Math.min(least, to);
                    }
                }
                lowest[leg] = least;
            }
            while (point < points.length && chances[chain.finished()] >= 0.1 + 0.4 * point - EndRange.ROUNDING) {
                points[point++] = passed + 1;
            }
        }
        return new EndRange(points[0], points[1], points[2]);
    }

    /** Moves a state's chance on by a period, and returns where it is if the leg goes on; else -1. */
    private int move(double[] chances, int leg, int state, int effort) {
        double chance = chances[state];
        if (chance == 0) {
            return -1;
        }
        double ending = chain.ends[leg][effort][state - chain.first[leg]];
        chances[state] = 0;
        chances[chain.first[leg + 1]] += chance * ending;
        if (ending == 1) {
            return -1;
        }
        chances[state + chain.speeds[leg][effort]] += chance * (1 - ending);
        return state + chain.speeds[leg][effort];
    }

    @Override
    public List<Choice> choices(int[] state, int periodsLeft, Allowed allowed, int limit) {
        int leg = chain.legOf(state);
        double[] later = layer(Math.max(0, periodsLeft) - 1).cost;
        if (periodsLeft <= 0 && model.costs().missed() > 0) {
            later = later.clone();
            later[chain.finished()] += model.costs().missed();
        }
        double[] costs = chain.costs[leg];
        List<Choice> choices = new ArrayList<>();
        for (int effort = 0; effort < costs.length; effort++) {
            if (chain.speeds[leg][effort] > 0 && allowed.test(chain.legs[leg], effort)) {
                double total = perPeriod(periodsLeft)
                        + costs[effort]
                        + chain.expected(later, leg, effort, state[chain.legs[leg]]);
                Ranking.insert(choices, new Choice(planOf(leg, effort), total), model::cost);
            }
        }
        return choices.subList(0, Math.min(limit, choices.size()));
    }

    @Override
    public void write(DataOutput out) throws IOException {
        ExactSolver.solve(model, SolveOptions.defaults()).write(out);
    }
}
