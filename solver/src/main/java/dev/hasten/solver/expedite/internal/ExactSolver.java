package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.ModelException;
import dev.hasten.solver.Progress;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.internal.StateCount;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds the least expected cost, and a plan that attains it, for every state and number of periods left.
 *
 * <p>Progress only moves forward, so one backward pass solves the layer with no periods left (Bertazzi, Mogre and
 * Trichakis, "Dynamic Project Expediting: A Stochastic Shortest-Path Approach", section 4.4). Each further layer
 * follows from the one before, until one more period changes nothing. Time is proportional to layers × states ×
 * affordable plans, and memory to layers × states.
 */
public final class ExactSolver {
    private static final int MAX_STATES = Integer.MAX_VALUE - 16;
    private static final int BYTES_PER_CELL = 160;

    /**
     * The number of layers is only a guess beforehand. A solve is given up once its work is this many times what was
     * allowed.
     */
    private static final double LAYERS_MARGIN = 2;

    private ExactSolver() {}

    /** Counts the states, and estimates the memory. */
    public static Size size(ExpediteModel model) {
        StateCount count = StateCount.of(
                model.network(), activity -> model.activity(activity).finished());
        double bytes = count.states() * bytesPerState(model, expectedLayers(model)) + count.sets() * BYTES_PER_CELL;
        return new Size(count.states(), count.sets(), bytes, count.lowerBound());
    }

    /**
     * The bytes for a state's costs and plans, its three forecasts of four bytes, and the tables that a pass works on.
     */
    private static double bytesPerState(ExpediteModel model, int layers) {
        int costLayers = model.costs().mindsTheDueDate() ? layers : 1;
        return 14.0 * costLayers + (model.due().isPresent() ? 8.0 * layers : 0) + 16;
    }

    /** A guess at the periods left beyond which an order is all but never late. */
    static int expectedLayers(ExpediteModel model) {
        if (model.due().isEmpty()) {
            return 1;
        }
        return 2
                + (int) Math.min(1e9, model.network().longestPath(number -> {
                    Activity activity = model.activity(number);
                    boolean isLeg = activity.duration() != null && activity.length() > 0;
                    return isLeg ? activity.longestPeriods() : 3 * activity.meanPeriods(0);
                }));
    }

    /**
     * Whether a model's tables fit in so many bytes, and take at most so many partial sums even if every plan is
     * affordable. This lists nothing, so it is quick for any model.
     */
    public static boolean surelyFits(ExpediteModel model, double mostSums, long mostBytes) {
        Size size = size(model);
        return size.bytes() <= mostBytes && Workload.unlisted(model, size) * costLayers(model) <= mostSums;
    }

    private static int costLayers(ExpediteModel model) {
        return model.costs().mindsTheDueDate() ? expectedLayers(model) : 1;
    }

    /**
     * Solves a model, however much work that is.
     *
     * @throws ModelException if its tables would not fit in the memory allowed, or time runs out
     */
    public static ExpeditePolicy solve(ExpediteModel model, SolveOptions options) {
        return solveIfQuick(model, options, Double.POSITIVE_INFINITY)
                .orElseThrow(() -> options.secondsLeft().getAsDouble() > 0
                        ? size(model).tooLarge(model.name(), options.memory())
                        : new ModelException("`" + model.name() + "` was not solved exactly within the time limit."
                                + " Allow more time, or use `--method auto`."));
    }

    /** Solves a model if its tables fit in the memory and time allowed, and take at most about so many partial sums. */
    public static Optional<ExpeditePolicy> solveIfQuick(ExpediteModel model, SolveOptions options, double mostSums) {
        return tableIfQuick(model, options, mostSums).map(table -> table);
    }

    /** Does what {@link #solveIfQuick} does, and returns the policy as a table. */
    public static Optional<TablePolicy> tableIfQuick(ExpediteModel model, SolveOptions options, double mostSums) {
        Size size = size(model);
        if (size.bytes() > options.memory() || size.states() > MAX_STATES) {
            return Optional.empty();
        }
        int layers = expectedLayers(model);
        double sumsPerLayer = mostSums / costLayers(model);
        SolveOptions timed = options.withProgress(stoppingWhenTimeIsUp(options));
        try {
            Axis[] axes = Axis.of(model);
            if (size.states() > Workload.SMALL && Workload.atLeast(model) > sumsPerLayer) {
                return Optional.empty();
            }
            Cells cells = new Cells(
                    model,
                    (long) Math.min(MAX_STATES, options.memory() / bytesPerState(model, layers)),
                    options.memory() / BYTES_PER_CELL,
                    timed.progress());
            int width = PlanTable.width(cells, axes);
            double sums = Workload.atMost(cells, axes);
            sums = sums * LAYERS_MARGIN <= sumsPerLayer ? sums : Math.min(sums, Workload.sampled(model, cells, axes));
            return sums <= sumsPerLayer
                    ? Optional.of(solve(model, cells, axes, width, timed, LAYERS_MARGIN * mostSums / sums))
                    : Optional.empty();
        } catch (Cells.TooLarge e) {
            return Optional.empty();
        }
    }

    /** Progress that gives the solve up once there is no time left. */
    private static Progress stoppingWhenTimeIsUp(SolveOptions options) {
        if (options.secondsLeft().getAsDouble() == Double.POSITIVE_INFINITY) {
            return options.progress();
        }
        return (stage, done, total) -> {
            if (options.isTimeUp()) {
                throw new Cells.TooLarge();
            }
            options.progress().report(stage, done, total);
        };
    }

    private static TablePolicy solve(
            ExpediteModel model, Cells cells, Axis[] axes, int width, SolveOptions options, double mostLayers) {
        boolean layered = model.costs().mindsTheDueDate();
        List<double[]> costs = new ArrayList<>();
        List<PlanTable> plans = new ArrayList<>();
        try (Passes passes = new Passes(model, cells, axes, options, "Solving", costLayers(model))) {
            plans.add(new PlanTable(cells.states(), width));
            costs.add(passes.lateCosts(Pass.Goal.BEST_COST, plans.get(0)));
            for (boolean more = layered; more; ) {
                if ((cells.states() + 16.0) * bytesPerState(model, costs.size()) > options.memory()
                        || costs.size() > mostLayers) {
                    throw new Cells.TooLarge();
                }
                double[] later = costs.get(costs.size() - 1);
                PlanTable best = new PlanTable(cells.states(), width);
                double[] earlier = passes.earlierCosts(Pass.Goal.BEST_COST, later, best);
                costs.add(earlier);
                plans.add(best);
                more = !passes.converged(later, earlier);
            }
        }
        return new TablePolicy(model, cells, axes, costs, plans, options);
    }
}
