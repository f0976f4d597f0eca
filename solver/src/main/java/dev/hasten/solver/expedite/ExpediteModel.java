package dev.hasten.solver.expedite;

import dev.hasten.solver.ModelException;
import dev.hasten.solver.NamedModel;
import dev.hasten.solver.Network;
import dev.hasten.solver.Reporting;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.internal.Axis;
import dev.hasten.solver.expedite.internal.BudgetCheck;
import dev.hasten.solver.expedite.internal.ExactSolver;
import dev.hasten.solver.expedite.internal.LimitCheck;
import dev.hasten.solver.expedite.internal.approximate.ApproximateSolver;
import dev.hasten.solver.expedite.internal.approximate.AutoMethod;
import dev.hasten.solver.expedite.internal.format.ExpediteFormat;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/**
 * An order's network of activities, with the efforts that each allows: the model of Bertazzi, Mogre and Trichakis,
 * "Dynamic Project Expediting: A Stochastic Shortest-Path Approach", with due dates and hidden durations.
 *
 * <p>Throughout this package a <i>state</i> is an array with the units done of every activity: its length once it is
 * finished, and 0 until it opens. A <i>plan</i> is an array with the number of every activity's effort, and {@link
 * #IDLE} for those that are not open. {@link Options} says how both go on for an activity with upgrades.
 */
public final class ExpediteModel extends NamedModel {
    public static final String KIND = "expedite";

    /** In a plan, an activity that is not open. */
    public static final int IDLE = -1;

    /**
     * The most bytes for the table of a model that follows each order's plan. That table serves only the few orders
     * that have no plan.
     */
    private static final long MOST_BYTES_UNPLANNED = 64_000_000;

    private final Costs costs;
    private final OptionalInt due;
    private final List<Activity> activities;
    private final Network network;
    private final Predictors predictors;
    private final Stakes stakes;
    private final Capacities capacities;

    /**
     * Checks and links the parts.
     *
     * @param due the periods that an order has unless it is promised otherwise
     * @throws ModelException if the links form a loop, or some state has no affordable plan
     */
    public ExpediteModel(String name, Timing timing, Costs costs, OptionalInt due, List<Activity> activities) {
        this(name, timing, costs, due, activities, Predictors.NONE, Stakes.NONE);
    }

    /** The same for orders whose durations and prices follow from what is known of each. */
    public ExpediteModel(
            String name,
            Timing timing,
            Costs costs,
            OptionalInt due,
            List<Activity> activities,
            Predictors predictors,
            Stakes stakes) {
        this(name, timing, costs, due, activities, predictors, stakes, Capacities.NONE, networkOf(activities));
    }

    private ExpediteModel(
            String name,
            Timing timing,
            Costs costs,
            OptionalInt due,
            List<Activity> activities,
            Predictors predictors,
            Stakes stakes,
            Capacities capacities,
            Network network) {
        super(name, KIND, timing);
        this.predictors = predictors;
        this.stakes = stakes;
        this.capacities = capacities;
        ModelException.require(!activities.isEmpty(), "A model needs at least one activity.");
        ModelException.require(
                due.isPresent() || !costs.mindsTheDueDate(),
                "A `late` or a `missed` cost needs a `due`: the number of periods that an order has.");
        this.costs = costs;
        this.due = due;
        this.activities = List.copyOf(activities);
        this.network = network;
        if (Double.isFinite(costs.budget())) {
            BudgetCheck.verify(network, this.activities, costs);
        }
        LimitCheck.verify(network, this.activities, costs, capacities.limits());
    }

    private static Network networkOf(List<Activity> activities) {
        return new Network(
                activities.stream().map(Activity::id).toList(),
                activities.stream().map(Activity::after).toList());
    }

    @Override
    public Network network() {
        return network;
    }

    @Override
    public String title(int activity) {
        return activity(activity).name();
    }

    public Predictors predictors() {
        return predictors;
    }

    @Override
    public int fileFormat() {
        return ExpediteFormat.isExtended(this) ? 2 : super.fileFormat();
    }

    public Stakes stakes() {
        return stakes;
    }

    @Override
    public boolean sharesCapacity() {
        return !capacities.shared().isEmpty();
    }

    public Capacities capacities() {
        return capacities;
    }

    /** Whether anything is paid once: for an upgrade, or for ending late. */
    public boolean hasLumpSums() {
        return costs.missed() > 0
                || activities.stream().anyMatch(activity -> !activity.upgrades().isEmpty());
    }

    /**
     * The model of an order whose labels have some values.
     *
     * @throws ModelException if some state then has no affordable plan
     */
    public ExpediteModel pricedAt(Map<String, Double> values) {
        List<Activity> priced =
                activities.stream().map(activity -> stakes.at(activity, values)).toList();
        return new ExpediteModel(
                name(), timing(), stakes.at(costs, values), due, priced, predictors, stakes, capacities, network);
    }

    public Costs costs() {
        return costs;
    }

    @Override
    public OptionalInt due() {
        return due;
    }

    public List<Activity> activities() {
        return activities;
    }

    public Activity activity(int number) {
        return activities.get(number);
    }

    /** The open activities of a state, by rising number; none when the order is finished. */
    public int[] open(int[] state) {
        boolean[] held = new boolean[state.length];
        int[] open = new int[state.length];
        int count = 0;
        for (int activity : network.order()) {
            boolean unfinished = state[activity] < activity(activity).finished();
            if (unfinished && !held[activity]) {
                open[count++] = activity;
            }
            if (unfinished || held[activity]) {
                for (int next : network.successors(activity)) {
                    held[next] = true;
                }
            }
        }
        Arrays.sort(open, 0, count);
        return Arrays.copyOf(open, count);
    }

    /** A plan with every activity idle, to be filled in. */
    public int[] emptyPlan() {
        int[] plan = new int[activities.size()];
        Arrays.fill(plan, IDLE);
        return plan;
    }

    /** What a plan's efforts cost for one period. Fees are not among that. */
    public double cost(int[] plan) {
        double cost = 0;
        for (int activity = 0; activity < plan.length; activity++) {
            cost += plan[activity] == IDLE ? 0 : activity(activity).cost(plan[activity]);
        }
        return cost;
    }

    /** The units of capacity that a plan takes for one period, by name. */
    public Map<String, Integer> uses(int[] plan) {
        Map<String, Integer> units = new TreeMap<>();
        for (int activity = 0; activity < plan.length; activity++) {
            if (plan[activity] != IDLE) {
                activity(activity)
                        .options()
                        .uses(plan[activity])
                        .forEach((name, count) -> units.merge(name, count, Integer::sum));
            }
        }
        return units;
    }

    /** Whether a plan keeps to the order's own {@link Capacities#limits}. */
    public boolean isWithinLimits(int[] plan) {
        Map<String, Integer> limits = capacities.limits();
        return limits.isEmpty()
                || uses(plan).entrySet().stream()
                        .allMatch(use -> use.getValue() <= limits.getOrDefault(use.getKey(), Integer.MAX_VALUE));
    }

    /** Whether a plan is within the budget and the limits, and lets something move. */
    public boolean allows(int[] state, int[] plan) {
        boolean moves = false;
        for (int activity = 0; activity < plan.length; activity++) {
            if (plan[activity] != IDLE) {
                Options options = activity(activity).options();
                if (!activity(activity).upgrades().isEmpty() && !options.allows(plan[activity], state[activity])) {
                    return false;
                }
                moves = moves || options.moves(plan[activity], state[activity]);
            }
        }
        return moves && costs.affords(cost(plan)) && isWithinLimits(plan);
    }

    @Override
    public double meanPeriods(int activity) {
        return activity(activity).meanPeriods(0);
    }

    @Override
    public double longestSilence() {
        return network.longestPath(
                number -> Math.max(2 * meanPeriods(number), activity(number).longestPeriods()));
    }

    /** Whether any activity's duration depends on its order's plan, promise or labels. */
    public boolean followsPlans() {
        return predictors.isLearnt()
                || activities.stream().anyMatch(activity -> !activity.planned().isEmpty());
    }

    /** The same model with other activities. */
    public ExpediteModel with(List<Activity> others) {
        return new ExpediteModel(
                name(), timing(), costs, due, others, predictors, stakes, capacities, networkOf(others));
    }

    /** The same model with other reporting. */
    public ExpediteModel reported(Reporting other) {
        return new ExpediteModel(
                name(), timing().reported(other), costs, due, activities, predictors, stakes, capacities, network);
    }

    /** The same model with other predictors. */
    public ExpediteModel predicting(Predictors others) {
        return new ExpediteModel(name(), timing(), costs, due, activities, others, stakes, capacities, network);
    }

    /**
     * The same model with other capacities.
     *
     * @throws ModelException if something is used that they lack
     */
    public ExpediteModel within(Capacities others) {
        activities.forEach(others::check);
        return new ExpediteModel(name(), timing(), costs, due, activities, predictors, stakes, others, network);
    }

    @Override
    public Size size() {
        return ExactSolver.size(this);
    }

    @Override
    public void requireFit(long memory) {
        Axis.requireFit(this, memory);
    }

    @Override
    public ExpeditePolicy solve(SolveOptions options) {
        requireFit(Math.max(options.memory(), SolveOptions.defaults().memory()));
        return switch (options.method()) {
            case EXACT -> ExactSolver.solve(this, options);
            case APPROXIMATE -> ApproximateSolver.solve(this, options);
            case AUTO -> AutoMethod.solve(this, options, followsPlans() ? MOST_BYTES_UNPLANNED : Long.MAX_VALUE);
        };
    }

    @Override
    public void write(DataOutput out) throws IOException {
        ExpediteFormat.writeModel(this, out);
    }
}
