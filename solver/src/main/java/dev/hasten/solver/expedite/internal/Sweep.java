package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.Arrays;

/**
 * Works out every state of one cell, or of a block of it: the solver's kernel, and one thread's workspace.
 *
 * <p>Activities move independently, so the expectation over their outcomes is taken one axis at a time. {@code sums[j]}
 * holds it with the first j axes done, for each partial plan on those axes and each position of the later ones. It is
 * shared by all states and plans that agree on the first j axes, so a state and plan costs a few multiply-adds,
 * however many joint outcomes it has.
 *
 * <p>When a table depends on itself, states are taken last to first and the block's own entries start as zero. A
 * state's sums then lack only its own value times the chance that nothing moves, so its equation can be solved
 * directly. The value is then added to the sums that earlier states will read.
 */
final class Sweep {
    private final Axis[] axes;
    private final Cells cells;
    private final Window window;
    private final Menus menus;
    private final long memory;
    private final Ranking ranking = new Ranking();

    private Pass pass = new Pass(Pass.Goal.BEST_COST, 0, new double[0], new double[0], null);
    private Lanes lanes = Lanes.PLAIN;
    private Span[] spans = {};
    private Menu menu;
    private int lastAxis;

    /** By axis: the number of places of all later axes in the window, and its stride in the table. */
    private int[] windowRest = {};

    private int[] tableStride = {};
    private double[][] sums = {};

    /** By level: each partial plan's chance of standing still, and the axis' chances that it was built from. */
    private double[][] stay = {};

    private double[][] stayBuiltFrom = {};

    /** By plan: its cost for a period, infinite if nothing can move; and the mean periods until something does. */
    private double[] periodCost = {};

    private double[] periodsToMove = {};

    /** The values found in this block, in order, and their places in the window. */
    private double[] solved = {};

    private int[] solvedAt = {};
    private int solvedCount;

    /** A workspace that may grow to so many bytes. */
    Sweep(ExpediteModel model, Cells cells, Axis[] axes, long memory) {
        this.cells = cells;
        this.axes = axes;
        this.memory = memory;
        window = new Window(cells, axes);
        menus = new Menus(model, cells, axes);
        menu = Menu.of(new int[0], axes, ExpeditePolicy.Allowed.ALL, model.costs());
    }

    /** Works out a whole cell. */
    int run(Pass next, int cell) {
        int[] open = cells.open(cell);
        Span[] whole = new Span[open.length];
        for (int axis = 0; axis < open.length; axis++) {
            whole[axis] = axes[open[axis]].whole;
        }
        return run(next, cell, open, whole);
    }

    /** Works out a block, given as a span for each open activity, and returns the number of its states. */
    int run(Pass next, int cell, int[] open, Span[] block) {
        Menu wanted = menus.of(cell, open, next.goal().usual());
        if (wanted != menu || next.inPlace() != pass.inPlace() || next.perPeriod() != pass.perPeriod()) {
            Arrays.fill(stayBuiltFrom, null);
        }
        pass = next;
        menu = wanted;
        spans = block;
        lastAxis = open.length - 1;
        int states = allocate(open);
        lanes = Lanes.after((long) states * menu.costs.length);
        window.copy(cell, open, block, pass.source(), 0, sums[0]);
        int first = cells.firstState(cell);
        for (int axis = 0; axis <= lastAxis; axis++) {
            first += block[axis].from * tableStride[axis];
        }
        solvedCount = 0;
        descend(0, first, 0);
        return states;
    }

    private int allocate(int[] open) {
        if (sums.length <= open.length) {
            sums = new double[open.length + 1][0];
            stay = new double[open.length + 1][0];
            stayBuiltFrom = new double[open.length][];
            windowRest = new int[open.length];
            tableStride = new int[open.length];
        }
        double places = 1;
        double needed = 0;
        int states = 1;
        for (int axis = lastAxis, stride = 1; axis >= -1; axis--) {
            int plans = axis < 0 ? 1 : menu.levels[axis].longer;
            needed += places * plans;
            if (needed * Double.BYTES > Math.min(memory, 8L << 30)) {
                throw new Cells.TooLarge();
            }
            sums[axis + 1] = atLeast(sums[axis + 1], (int) (places * plans));
            stay[axis + 1] = atLeast(stay[axis + 1], plans);
            if (axis >= 0) {
                windowRest[axis] = (int) places;
                tableStride[axis] = stride;
                places *= spans[axis].positions.length;
                stride *= axes[open[axis]].length;
                states *= spans[axis].count;
            }
        }
        stay[0][0] = 1;
        periodCost = atLeast(periodCost, menu.costs.length);
        periodsToMove = atLeast(periodsToMove, menu.costs.length);
        solved = atLeast(solved, states);
        solvedAt = solvedAt.length >= states ? solvedAt : new int[states];
        return states;
    }

    private static double[] atLeast(double[] array, int length) {
        return array.length >= length + Lanes.PADDING ? array : new double[length + Lanes.PADDING];
    }

    private void descend(int axis, int firstState, int firstPlace) {
        Span span = spans[axis];
        Menu.Level level = menu.levels[axis];
        for (int place = span.count - 1; place >= 0; place--) {
            if (stayBuiltFrom[axis] != span.stay[place]) {
                updateStay(axis, span.stay[place]);
            }
            lanes.contract(level, span.moves[place], windowRest[axis], sums[axis], sums[axis + 1]);
            int solvedBefore = solvedCount;
            if (axis == lastAxis) {
                solved[solvedCount] = settle(firstState + place);
                solvedAt[solvedCount++] = firstPlace + place;
            } else {
                descend(axis + 1, firstState + place * tableStride[axis], firstPlace + place * windowRest[axis]);
            }
            if (place > 0 && pass.inPlace()) {
                for (int i = solvedBefore; i < solvedCount; i++) {
                    lanes.addScaled(
                            sums[axis],
                            (solvedAt[i] - firstPlace) * level.shorter,
                            stay[axis],
                            solved[i],
                            level.shorter);
                }
            }
        }
    }

    private void updateStay(int axis, double[] chances) {
        boolean same = Arrays.equals(stayBuiltFrom[axis], chances);
        stayBuiltFrom[axis] = chances;
        if (same) {
            return;
        }
        Arrays.fill(stayBuiltFrom, axis + 1, stayBuiltFrom.length, null);
        int plans = menu.levels[axis].longer;
        menu.levels[axis].extendStay(chances, stay[axis], stay[axis + 1]);
        Arrays.fill(stay[axis + 1], plans, plans + Lanes.PADDING, 0);
        if (axis == lastAxis) {
            for (int plan = 0; plan < plans; plan++) {
                double moves = 1 - stay[axis + 1][plan];
                periodCost[plan] = moves > 0 ? pass.perPeriod() + menu.costs[plan] : Double.POSITIVE_INFINITY;
                periodsToMove[plan] = moves > 0 && pass.inPlace() ? 1 / moves : 1;
            }
        }
    }

    private int firstPossible() {
        int plan = 0;
        while (plan < menu.costs.length - 1 && periodCost[plan] == Double.POSITIVE_INFINITY) {
            plan++;
        }
        return plan;
    }

    private double settle(int state) {
        double[] totals = sums[lastAxis + 1];
        PlanTable plans = pass.plans();
        double value;
        if (pass.goal().chance()) {
            value = totals[plans == null ? firstPossible() : Arrays.binarySearch(menu.codes, plans.get(state))];
        } else {
            ranking.rank(lanes, menu, totals, periodCost, periodsToMove);
            value = ranking.least;
            if (plans != null) {
                plans.set(state, menu.codes[ranking.best]);
            }
        }
        pass.target()[state] = value;
        return value;
    }
}
