package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Ending;
import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * A policy for a model that is too large for one exact table. It plans each state afresh by a {@link Strategy}.
 *
 * <p>Its forecasts come from simulating itself. They become exact in the <i>endgame</i>: when so little of the order is
 * left that an exact table covers all of it.
 */
public final class ApproximatePolicy extends SolvedPolicy<ExpediteModel> implements ExpeditePolicy {
    /** The names of the two forms in a policy file: one set of settings, as in format 1, and a whole strategy. */
    public static final String SETTINGS_ONLY = "approximate";

    public static final String STRATEGY = "approximate-2";

    private static final int KEPT_FORECASTS = 1024;

    /**
     * An order with this many times the model's length still to go, as after a long overrun, does not use the tuned
     * settings. They would mislead it.
     */
    private static final double UNLIKE = 2;

    private final Strategy strategy;
    private final double value;
    private final Estimate estimate;

    private final boolean oneOrder;
    private final Queue<Planner> idlePlanners = new ConcurrentLinkedQueue<>();
    private final Map<IntBuffer, SimulatedForecast> forecasts = new ConcurrentHashMap<>();

    ApproximatePolicy(Strategy strategy, double value, Estimate estimate) {
        this(strategy, value, estimate, false);
    }

    private ApproximatePolicy(Strategy strategy, double value, Estimate estimate, boolean oneOrder) {
        super(strategy.prepared.model, Method.APPROXIMATE);
        this.strategy = strategy;
        this.value = value;
        this.estimate = estimate;

        this.oneOrder = oneOrder;
    }

    /**
     * The same bands and settings, for one order's variant of the model. The result has no tables, forecasts from fewer
     * runs and remembers few states. Its {@link #value} is still that of the whole model.
     */
    public ExpeditePolicy forOneOrder(ExpediteModel variant) {
        List<TimeBand> bands = strategy.bands;
        if (!strategy.costEstimate().settingsOnly && variant.criticalPath() > UNLIKE * model.criticalPath()) {
            bands = bands.stream()
                    .map(band -> new TimeBand(band.from(), TunedParameter.CHAINS.settings(TunedParameter.WHOLE), null))
                    .toList();
        }
        return new ApproximatePolicy(new Strategy(new PreparedModel(variant), bands), value, estimate, true);
    }

    /** About how many bytes its {@link ChainCosts} take. */
    public long chainBytes() {
        return strategy.usesChains() ? (long) (Double.BYTES * ChainCosts.entries(strategy.prepared)) : 0;
    }

    @Override
    public double value() {
        return value;
    }

    @Override
    public Optional<Estimate> estimate() {
        return Optional.of(estimate);
    }

    @Override
    public void prepare(Progress progress) {
        if (strategy.endgame != null) {
            strategy.endgame.table().prepare(progress);
        }
        forecast(new int[model.network().size()], model.due().orElse(0));
    }

    private @Nullable PartTable tableFor(int[] state) {
        return strategy.endgame != null && strategy.endgame.part.holdsRest(state) ? strategy.endgame : null;
    }

    private Planner.Position position(int[] state, int periodsLeft) {
        int[] open = model.open(state);
        return new Planner.Position(
                state, open, open.length, periodsLeft, strategy.costEstimate().work(state));
    }

    @Override
    public int[] plan(int[] state, int periodsLeft) {
        PartTable table = tableFor(state);
        return table != null
                ? table.plan(state, periodsLeft)
                : plan(state, periodsLeft, Allowed.ALL).orElseGet(model::emptyPlan);
    }

    @Override
    public Optional<int[]> plan(int[] state, int periodsLeft, Allowed allowed) {
        if (tableFor(state) != null) {
            return ExpeditePolicy.super.plan(state, periodsLeft, allowed);
        }
        Planner planner = idlePlanners.poll();
        planner = planner != null ? planner : new Planner(strategy.costEstimate());
        int[] plan = model.emptyPlan();
        boolean found = strategy.plan(planner, position(state, periodsLeft), allowed, plan);
        idlePlanners.add(planner);
        return found ? Optional.of(plan) : Optional.empty();
    }

    /**
     * Before the endgame, the choices are the plan that was found and the plans that differ from it in one activity.
     * Their extra costs come from the {@link CostEstimate}.
     */
    @Override
    public List<Choice> choices(int[] state, int periodsLeft, Allowed allowed, int limit) {
        PartTable table = tableFor(state);
        if (table != null) {
            return table.choices(state, periodsLeft, allowed, limit);
        }
        Planner planner = new Planner(strategy.costEstimate());
        Planner.Position at = position(state, periodsLeft);
        int[] unrestricted = plan(state, periodsLeft);
        int[] plan = model.emptyPlan();
        if (!strategy.plan(planner, at, allowed, plan)) {
            return List.of();
        }
        double cost = forecast(state, periodsLeft).expectedCost() + Math.max(0, -planner.extraCost(unrestricted));
        List<Choice> choices = new ArrayList<>(List.of(new Choice(plan.clone(), cost)));
        for (int i = 0; i < at.count() && limit > 1; i++) {
            int activity = at.open()[i];
            int chosen = plan[activity];
            for (int effort = 0; effort < model.activity(activity).options().count(); effort++) {
                plan[activity] = effort;
                if (effort != chosen && allowed.test(activity, effort) && model.allows(state, plan)) {
                    choices.add(new Choice(plan.clone(), cost + Math.max(0, planner.extraCost(plan))));
                    choices.sort(Comparator.comparingDouble(Choice::expectedCost));
                    choices.subList(Math.min(limit, choices.size()), choices.size())
                            .clear();
                }
            }
            plan[activity] = chosen;
        }
        return choices;
    }

    @Override
    public Forecast forecast(int[] state, int periodsLeft) {
        PartTable table = tableFor(state);
        if (table != null) {
            return table.table().forecast(table.part.state(state), periodsLeft);
        }
        SimulatedForecast known = simulated(state, periodsLeft);
        boolean dated = model.due().isPresent();
        return new Forecast(
                known.cost(),
                known.saving(),
                dated ? known.ending().lateChance() : Double.NaN,
                dated ? known.ending().unaidedLateChance() : Double.NaN);
    }

    @Override
    public Ending ending(int[] state, int periodsLeft) {
        PartTable table = tableFor(state);
        return table != null
                ? table.table().ending(table.part.state(state), periodsLeft)
                : simulated(state, periodsLeft).ending();
    }

    @Override
    public double unaidedLateChance(int[] state, int periodsLeft) {
        Distribution periods = oneOrder ? SimulatedForecast.unaided(model, state) : null;
        return periods != null
                ? periods.chanceAbove(periodsLeft)
                : ending(state, periodsLeft).unaidedLateChance();
    }

    @Override
    public double costOfWaiting(int[] state, int periodsLeft) {
        // The cost of waiting is only estimated. One period of going on as usual cannot cost more than doing so to the
        // end.
        return Math.min(
                ExpeditePolicy.super.costOfWaiting(state, periodsLeft),
                Math.max(0, forecast(state, periodsLeft).saving()));
    }

    private SimulatedForecast simulated(int[] state, int periodsLeft) {
        int[] key = Arrays.copyOf(state, state.length + 1);
        key[state.length] = Math.max(0, periodsLeft);
        if (forecasts.size() > (oneOrder ? 4 : KEPT_FORECASTS)) {
            forecasts.clear();
        }
        return forecasts.computeIfAbsent(
                IntBuffer.wrap(key), same -> SimulatedForecast.of(strategy, state, key[state.length], oneOrder));
    }

    @Override
    public void write(DataOutput out) throws IOException {
        if (strategy.costEstimate().settingsOnly) {
            out.writeUTF(SETTINGS_ONLY);
            strategy.bands.get(0).writeSettings(out);
        } else {
            out.writeUTF(STRATEGY);
            strategy.write(out);
        }
        out.writeDouble(value);
        out.writeDouble(estimate.standardError());
        out.writeDouble(estimate.bound());
    }

    /** Reads what {@link #write} wrote after the form, which is {@link #SETTINGS_ONLY} or {@link #STRATEGY}. */
    public static ExpeditePolicy read(ExpediteModel model, String form, DataInput in) throws IOException {
        Strategy strategy = form.equals(SETTINGS_ONLY)
                ? new Strategy(new PreparedModel(model), List.of(new TimeBand(0, TimeBand.readSettings(in), null)))
                : Strategy.read(model, in);
        return new ApproximatePolicy(strategy, in.readDouble(), new Estimate(in.readDouble(), in.readDouble()));
    }
}
