package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Ending;
import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.UsualRules;
import dev.hasten.solver.expedite.internal.Axis;
import dev.hasten.solver.internal.Binary;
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

/** A policy that plans each state afresh from a tuned {@link Outlook}, and forecasts by simulating itself. */
public final class ApproximatePolicy extends SolvedPolicy<ExpediteModel> implements ExpeditePolicy {

    private static final int KEPT_FORECASTS = 1024;

    private final boolean oneOrder;
    private final Outlook outlook;
    private final double[] settings;
    private final double value;
    private final Estimate estimate;
    private final UsualRules rules;
    private final Queue<Planner> idlePlanners = new ConcurrentLinkedQueue<>();
    private final Map<IntBuffer, SimulatedForecast> forecasts = new ConcurrentHashMap<>();

    ApproximatePolicy(Outlook outlook, double[] settings, double value, Estimate estimate, boolean oneOrder) {
        super(outlook.model, Method.APPROXIMATE);
        this.oneOrder = oneOrder;
        this.outlook = outlook;
        this.settings = settings;
        this.value = value;
        this.estimate = estimate;
        rules = new UsualRules(model);
    }

    /**
     * The same settings on one order's variant of the model. It forecasts from fewer runs and remembers few states, and
     * its value is still the whole model's.
     */
    public ExpeditePolicy forOneOrder(ExpediteModel variant) {
        return new ApproximatePolicy(outlook(variant, settings), settings, value, estimate, true);
    }

    private static Outlook outlook(ExpediteModel model, double[] settings) {
        Axis[] axes = Axis.of(model);
        return new Outlook(model, axes, Outlook.Extremes.of(model, axes), settings);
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
        forecast(new int[outlook.axes.length], model.due().orElse(0));
    }

    @Override
    public int[] plan(int[] state, int periodsLeft) {
        return plan(state, periodsLeft, Allowed.ALL).orElseGet(model::emptyPlan);
    }

    @Override
    public Optional<int[]> plan(int[] state, int periodsLeft, Allowed allowed) {
        Planner planner = idlePlanners.poll();
        planner = planner != null ? planner : new Planner(outlook);
        int[] open = model.open(state);
        int[] plan = model.emptyPlan();
        boolean found = planner.plan(state, open, open.length, periodsLeft, outlook.work(state), allowed, plan);
        idlePlanners.add(planner);
        return found ? Optional.of(plan) : Optional.empty();
    }

    /** The plan found, and then those that differ from it in one activity. Their costs are the outlook's estimates. */
    @Override
    public List<Choice> choices(int[] state, int periodsLeft, Allowed allowed, int limit) {
        Planner planner = new Planner(outlook);
        int[] open = model.open(state);
        int[] unrestricted = plan(state, periodsLeft);
        int[] plan = model.emptyPlan();
        if (!planner.plan(state, open, open.length, periodsLeft, outlook.work(state), allowed, plan)) {
            return List.of();
        }
        double cost = forecast(state, periodsLeft).expectedCost() + Math.max(0, -planner.extraCost(unrestricted));
        List<Choice> choices = new ArrayList<>(List.of(new Choice(plan.clone(), cost)));
        for (int i = 0; i < open.length && limit > 1; i++) {
            int chosen = plan[open[i]];
            for (int effort = 0; effort < model.activity(open[i]).options().count(); effort++) {
                plan[open[i]] = effort;
                if (effort != chosen && allowed.test(open[i], effort) && model.allows(state, plan)) {
                    choices.add(new Choice(plan.clone(), cost + Math.max(0, planner.extraCost(plan))));
                    choices.sort(Comparator.comparingDouble(Choice::expectedCost));
                    choices.subList(Math.min(limit, choices.size()), choices.size())
                            .clear();
                }
            }
            plan[open[i]] = chosen;
        }
        return choices;
    }

    @Override
    public Forecast forecast(int[] state, int periodsLeft) {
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
        return simulated(state, periodsLeft).ending();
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
        // The outlook only estimates this, and one period of going on as usual cannot cost more than all of them.
        return Math.min(
                ExpeditePolicy.super.costOfWaiting(state, periodsLeft),
                forecast(state, periodsLeft).saving());
    }

    private SimulatedForecast simulated(int[] state, int periodsLeft) {
        int[] key = Arrays.copyOf(state, state.length + 1);
        key[state.length] = Math.max(0, periodsLeft);
        if (forecasts.size() > (oneOrder ? 4 : KEPT_FORECASTS)) {
            forecasts.clear();
        }
        return forecasts.computeIfAbsent(
                IntBuffer.wrap(key), same -> SimulatedForecast.of(outlook, rules, state, key[state.length], oneOrder));
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeUTF(method().toString());
        Binary.writeList(out, Arrays.stream(settings).boxed().toList(), (setting, to) -> to.writeDouble(setting));
        out.writeDouble(value);
        out.writeDouble(estimate.standardError());
        out.writeDouble(estimate.bound());
    }

    /** Reads what {@link #write} wrote after the method. */
    public static ExpeditePolicy read(ExpediteModel model, DataInput in) throws IOException {
        double[] settings = Binary.readList(in, DataInput::readDouble).stream()
                .mapToDouble(setting -> setting)
                .toArray();
        return new ApproximatePolicy(
                outlook(model, settings),
                settings,
                in.readDouble(),
                new Estimate(in.readDouble(), in.readDouble()),
                false);
    }
}
