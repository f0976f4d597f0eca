package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Draws;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Solves a project that is too large for the {@link ExactSolver}, but whose outcomes can still be listed. It searches
 * for a good {@link StartTree}: first from the {@link SchedulePlanner}'s plan, and then from random schedules. The
 * bookings are optimal for the starts that it finds, and the cost is computed, not simulated. Its work is counted in
 * steps, so the same situation always gets the same table.
 */
public final class TreeSolver {
    /** Larger projects are not tried, since even finding that they do not fit would take too long. */
    static final int MOST_ACTIVITIES = 60;

    /** The share of the remaining steps that one pass of the {@link PeriodSearch} may take. */
    private static final double PERIOD_SHARE = 0.7;

    /** The same for the {@link BranchSearch}, which also takes no longer than growing so many trees. */
    private static final double BRANCH_SHARE = 0.3;

    private static final double BRANCH_TREES = 1000;

    /** The most periods of buffer that a random schedule puts after an activity. */
    private static final int MOST_BUFFER = 3;

    private static final double TIE = 1e-6;
    private static final Draws DRAWS = new Draws(0x54524545L);

    private final RescheduleModel model;
    private final Situation from;
    private final SolveOptions options;
    private final Budget budget;
    private final SchedulePlanner planner;
    private final WorkGraph.State root;
    private final BookingAxes axes;
    private final TreeGrower grower;
    private final ListSearch lists;
    private final BranchSearch branches;
    private final StartTree firstTree;
    private final double stepsForATree;

    /** How much work a solve may do. */
    public enum Budget {
        /** Some seconds, once for a model. */
        OPENING(2e9, 6e7, 100),
        /** About a tenth of a second, for a situation that a live project has got into. */
        REVIEW(5e7, 3e6, 10);

        private final double steps;

        /** A project whose tree takes more is left to the planner, which does better than a search cut short. */
        private final double stepsForATree;

        /** The search ends after so many random schedules in a row have led to nothing better. */
        private final int fruitlessSchedules;

        Budget(double steps, double stepsForATree, int fruitlessSchedules) {
            this.steps = steps;
            this.stepsForATree = stepsForATree;
            this.fruitlessSchedules = fruitlessSchedules;
        }
    }

    private TreeSolver(RescheduleModel model, Situation from, SolveOptions options, Budget budget) {
        this.model = model;
        this.from = from;
        this.options = options;
        this.budget = budget;
        planner = SchedulePlanner.thorough(model, from, null);
        SampledFutures.Plan plan = planner.quickPlan();
        WorkGraph graph = new WorkGraph(model, options.memory());
        root = graph.state(0, SampledFutures.within(model, from, from.scenarios()));
        axes = new BookingAxes(model, from, horizon(plan));
        grower = new TreeGrower(model, graph, axes);
        lists = new ListSearch(model, grower, options);
        branches = new BranchSearch(axes, grower, lists);
        firstTree = grower.grow(root, listOf(plan), budget.stepsForATree);
        stepsForATree = grower.steps();
        graph.requireRoomToSearch();
    }

    /** The advice for every situation that can follow one; empty if they are too many for the budget. */
    public static Map<Situation, Advice> solve(
            RescheduleModel model, Situation from, SolveOptions options, Budget budget) {
        long unfinished = from.waiting().count() + from.running().count();
        if (unfinished == 0 || unfinished > MOST_ACTIVITIES || options.isTimeUp()) {
            return Map.of();
        }
        try {
            TreeSolver solver = new TreeSolver(model, from, options, budget);
            return TreeTable.of(model, solver.axes, solver.search(), from);
        } catch (WorkGraph.TooLarge e) {
            return Map.of();
        }
    }

    private StartTree search() {
        StartTree best = firstTree;
        if (budget == Budget.OPENING && !from.isBooked()) {
            best = cheaper(best, grow(listOf(planner.baseline(options)), stepsLeft()));
        }
        best = improve(noWorseThanItsBaseline(best));
        int fruitless = 0;
        for (int number = 0; fruitless < budget.fruitlessSchedules && cost(best) > 0 && canAffordTrees(10); number++) {
            StartTree tree = grow(randomList(number), stepsLeft());
            // Changes at the root tend to lead back to the same list, so every other time the branches go first.
            StartTree other = improve(number % 2 == 0 ? tree : branches.improveBranches(tree, from, branchSteps()));
            fruitless = cost(other) < cost(best) * (1 - TIE) ? 0 : fruitless + 1;
            best = cheaper(best, other);
        }
        return noWorseThanItsBaseline(best);
    }

    /**
     * One of the usual rules keeps to a policy's baseline, and starts nothing early. This takes that rule's tree for as
     * long as it is the cheaper one, even if the steps are spent.
     */
    private StartTree noWorseThanItsBaseline(StartTree tree) {
        IntUnaryOperator booked =
                activity -> axes.isPriced(activity) ? tree.booking(axes, from, activity) : tree.usualStarts[activity];
        StartList list = StartList.of(root, booked::applyAsInt, booked);
        StartTree best = cheaper(tree, grow(list, budget.stepsForATree));
        return best.equals(tree) ? tree : noWorseThanItsBaseline(best);
    }

    /** Passes over a tree until a pass gains nothing. */
    private StartTree improve(StartTree tree) {
        StartTree best = tree;
        for (double before = Double.POSITIVE_INFINITY; cost(best) < before * (1 - TIE) && canAffordTrees(0); ) {
            options.progress().report("Searching", (long) (100 * grower.steps() / budget.steps), 100);
            before = cost(best);
            best = branches.improve(best, from, branchSteps());
            best = new PeriodSearch(axes, grower, lists).improve(best, from, PERIOD_SHARE * stepsLeft());
        }
        return best;
    }

    /** A list's tree, or the first tree if it takes more than so many steps to grow. */
    private StartTree grow(StartList list, double steps) {
        try {
            return grower.grow(root, list, steps);
        } catch (WorkGraph.TooLarge e) {
            return firstTree;
        }
    }

    private StartList listOf(SampledFutures.Plan plan) {
        return StartList.of(root, activity -> plan.rank[activity], activity -> plan.release[activity]);
    }

    /**
     * A schedule for one sampled future, in a random order and with random buffers. Several branches must often change
     * together to gain from a later baseline, which no single change would find.
     */
    private StartList randomList(int number) {
        Draws draws = DRAWS.split(number);
        int[] takes = planner.futures.takes[number % planner.futures.takes.length];
        double[] tails = model.network().tails(activity -> takes[activity]);
        int[] buffered = IntStream.range(0, takes.length)
                .map(activity -> takes[activity] + (from.isFinished(activity) ? 0 : buffer(draws.uniform(activity, 0))))
                .toArray();
        int[] starts =
                new Sequences(model, buffered).from(from, activity -> -tails[activity] * draws.uniform(activity, 1));
        return StartList.of(root, activity -> starts[activity], activity -> starts[activity]);
    }

    /** Mostly none, and seldom {@link #MOST_BUFFER}. */
    private static int buffer(double uniform) {
        return (int) ((MOST_BUFFER + 1) * uniform * uniform * uniform);
    }

    /** The periods that a plan takes if every activity takes its longest. */
    private int horizon(SampledFutures.Plan plan) {
        int[] longest = model.durations().draw(from, activity -> 0);
        for (int activity = 0; activity < longest.length; activity++) {
            int left = (int) model.activity(activity).duration().max() - Math.max(0, from.age(activity));
            longest[activity] = from.isFinished(activity) ? 0 : Math.max(longest[activity], left);
        }
        planner.futures.dispatch.run(longest, plan.rank, DispatchRun.times(plan.release), 0);
        return DispatchRun.period(planner.futures.dispatch.end);
    }

    private StartTree cheaper(StartTree tree, StartTree other) {
        return cost(other) < cost(tree) * (1 - TIE) ? other : tree;
    }

    private double cost(StartTree tree) {
        return branches.cost(tree, from);
    }

    private boolean canAffordTrees(int trees) {
        return stepsLeft() > trees * stepsForATree && !options.isTimeUp();
    }

    private double stepsLeft() {
        return budget.steps - grower.steps();
    }

    private double branchSteps() {
        return Math.min(BRANCH_SHARE * stepsLeft(), BRANCH_TREES * stepsForATree);
    }
}
