package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Ending;
import dev.hasten.solver.Method;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An exact policy: a cost and a plan for every state, in one layer for each number of periods left. */
public final class TablePolicy extends SolvedPolicy<ExpediteModel> implements ExpeditePolicy {
    /** With more states than this, it takes milliseconds to work out when an order ends. */
    private static final int MANY_STATES = 50_000;

    private final Cells cells;
    private final Axis[] axes;
    private final List<double[]> costs;
    private final List<PlanTable> plans;
    private final SolveOptions options;
    private final Lookahead lookahead;
    private final TableEndings endings;
    private volatile @Nullable Forecasts forecasts;

    TablePolicy(
            ExpediteModel model,
            Cells cells,
            Axis[] axes,
            List<double[]> costs,
            List<PlanTable> plans,
            SolveOptions options) {
        super(model, Method.EXACT);
        this.cells = cells;
        this.axes = axes;
        this.costs = costs;
        this.plans = plans;
        this.options = options.withProgress(Progress.NONE);
        lookahead = new Lookahead(model, cells, axes);
        endings = new TableEndings(this, cells, axes, plans);
    }

    @Override
    public double value() {
        return Math.max(0, Forecasts.layer(costs, model.due().orElse(0))[0]);
    }

    /** The cost to come from a state. */
    public double cost(int[] state, int periodsLeft) {
        return Math.max(0, Forecasts.layer(costs, periodsLeft)[cells.indexOf(cells.cellOf(state), state)]);
    }

    @Override
    public int[] plan(int[] state, int periodsLeft) {
        int cell = cells.cellOf(state);
        int code = Forecasts.layer(plans, periodsLeft).get(cells.indexOf(cell, state));
        return Menu.decode(code, cells.open(cell), model);
    }

    @Override
    public Forecast forecast(int[] state, int periodsLeft) {
        int index = cells.indexOf(cells.cellOf(state), state);
        return forecasts().at(index, periodsLeft, Math.max(0, Forecasts.layer(costs, periodsLeft)[index]));
    }

    @Override
    public Ending ending(int[] state, int periodsLeft) {
        return endings.of(state, periodsLeft);
    }

    @Override
    public boolean isSlow() {
        return cells.states() > MANY_STATES
                || model.followsPlans()
                || !model.stakes().prices().isEmpty();
    }

    Forecasts forecasts() {
        Forecasts known = forecasts;
        return known != null ? known : forecasts(Progress.NONE);
    }

    @Override
    public List<Choice> choices(int[] state, int periodsLeft, Allowed allowed, int limit) {
        double perPeriod =
                model.costs().waiting() + (periodsLeft > 0 ? 0 : model.costs().late());
        return lookahead.best(
                state,
                Forecasts.layer(costs, Math.max(0, periodsLeft) - 1),
                perPeriod,
                periodsLeft > 0 ? 0 : model.costs().missed(),
                allowed,
                limit);
    }

    @Override
    public void prepare(Progress progress) {
        forecasts(progress);
    }

    /** Forecasts follow from the tables and would double a policy file, so they are worked out when first needed. */
    private synchronized Forecasts forecasts(Progress progress) {
        Forecasts known = forecasts;
        if (known == null) {
            int expected = costs.size() + (model.due().isPresent() ? 2 * ExactSolver.expectedLayers(model) : 0);
            try (Passes passes =
                    new Passes(model, cells, axes, options.withProgress(progress), "Forecasting", expected)) {
                known = new Forecasts(model, passes, costs, plans);
            }
            forecasts = known;
        }
        return known;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeUTF(method().toString());
        out.writeInt(costs.size());
        for (int layer = 0; layer < costs.size(); layer++) {
            Binary.writeTable(out, costs.get(layer), layer == 0 ? new double[cells.states()] : costs.get(layer - 1));
            plans.get(layer).write(out);
        }
    }

    /** Reads what {@link #write} wrote after the method. */
    public static TablePolicy read(ExpediteModel model, DataInput in) throws IOException {
        Cells cells = new Cells(model, Integer.MAX_VALUE, Integer.MAX_VALUE, Progress.NONE);
        List<double[]> costs = new ArrayList<>();
        List<PlanTable> plans = new ArrayList<>();
        for (int layer = 0, layers = in.readInt(); layer < layers; layer++) {
            costs.add(Binary.readTable(in, layer == 0 ? new double[cells.states()] : costs.get(layer - 1)));
            plans.add(PlanTable.read(in, cells.states()));
        }
        return new TablePolicy(model, cells, Axis.of(model), costs, plans, SolveOptions.defaults());
    }
}
