package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.UsualRules;
import java.util.Arrays;

/**
 * Works out every state of one cell: the solver's kernel, and one thread's workspace.
 *
 * <p>Activities move independently, so the expectation over their outcomes is taken one axis at a time. {@code sums[j]}
 * holds it with the first j axes done, for each partial plan on those axes and each position of the later ones. It is
 * shared by all states and plans that agree on the first j axes, so a state and plan costs a few multiply-adds,
 * however many joint outcomes it has.
 *
 * <p>When a table depends on itself, states are taken last to first and the cell's own entries start as zero. A state's
 * sums then lack only its own value times the chance that nothing moves, so its equation can be solved directly.
 * The value is then added to the sums that earlier states will read.
 */
final class Sweep {
    private final ExpediteModel model;
    private final Cells cells;
    private final Axis[] allAxes;
    private final Window window;
    private final UsualRules rules;

    private Pass pass = new Pass(Pass.Goal.BEST_COST, 0, new double[0], new double[0], null);
    private Axis[] axes = {};
    private double[][] prices = {};
    private Menu menu;

    /** By axis: the number of positions of all later axes in the window, and in the cell. */
    private int[] windowRest = {};

    private int[] cellRest = {};
    private double[][] sums = {};

    /** By level: each partial plan's chance of standing still, and the axis' chances that it was built from. */
    private double[][] stay = {};

    private double[][] stayBuiltFrom = {};

    /** By plan: its cost for a period, infinite if nothing can move; and the mean periods until something does. */
    private double[] periodCost = {};

    private double[] periodsToMove = {};

    Sweep(ExpediteModel model, Cells cells, Axis[] axes) {
        this.model = model;
        this.cells = cells;
        allAxes = axes;
        window = new Window(cells, axes);
        rules = new UsualRules(model);
        menu = new Menu(prices, model.costs());
    }

    void run(Pass pass, int cell) {
        this.pass = pass;
        int[] open = cells.open(cell);
        axes = Arrays.stream(open).mapToObj(activity -> allAxes[activity]).toArray(Axis[]::new);
        chooseMenu(cell, open);
        allocate();
        window.copy(
                cell, Arrays.stream(axes).map(axis -> axis.positions).toArray(int[][]::new), pass.source(), sums[0]);
        descend(0, cells.firstState(cell));
    }

    private void chooseMenu(int cell, int[] open) {
        ExpeditePolicy.Allowed allowed = ExpeditePolicy.Allowed.ALL;
        if (pass.goal().usual()) {
            boolean affordable = model.costs()
                    .affords(Arrays.stream(axes)
                            .mapToDouble(axis -> axis.costs[0])
                            .sum());
            int[] usual = affordable ? null : rules.usual(cells.corner(cell));
            allowed = (activity, effort) -> effort == (usual == null ? 0 : usual[activity]);
        }
        double[][] wanted = Menu.prices(open, allAxes, allowed);
        if (!Arrays.deepEquals(wanted, prices)) {
            prices = wanted;
            menu = new Menu(prices, model.costs());
        }
    }

    private void allocate() {
        int levels = axes.length + 1;
        if (sums.length < levels) {
            sums = new double[levels][0];
            stay = new double[levels][0];
            windowRest = new int[levels];
            cellRest = new int[levels];
        }
        stayBuiltFrom = new double[levels][];
        int windowSize = 1;
        int cellSize = 1;
        for (int level = axes.length; level >= 0; level--) {
            if (level < axes.length) {
                windowRest[level] = windowSize;
                cellRest[level] = cellSize;
                windowSize = Math.multiplyExact(windowSize, axes[level].length + 1);
                cellSize *= axes[level].length;
            }
            sums[level] = atLeast(sums[level], Math.multiplyExact(windowSize, menu.widths[level]));
            stay[level] = atLeast(stay[level], menu.widths[level]);
        }
        stay[0][0] = 1;
        periodCost = atLeast(periodCost, menu.costs.length);
        periodsToMove = atLeast(periodsToMove, menu.costs.length);
    }

    private static double[] atLeast(double[] array, int length) {
        return array.length >= length ? array : new double[length];
    }

    private void descend(int level, int firstState) {
        Axis axis = axes[level];
        for (int position = axis.length - 1; position >= 0; position--) {
            int state = firstState + position * cellRest[level];
            updateStay(level, axis.stay[position]);
            menu.contract(level, axis.moves[position], windowRest[level], sums[level], sums[level + 1]);
            if (level == axes.length - 1) {
                settle(state);
            } else {
                descend(level + 1, state);
            }
            if (pass.inPlace() && position > 0) {
                addSolved(level, level + 1, state, position * windowRest[level]);
            }
        }
    }

    private void updateStay(int level, double[] chances) {
        if (stayBuiltFrom[level] == chances) {
            return;
        }
        stayBuiltFrom[level] = chances;
        Arrays.fill(stayBuiltFrom, level + 1, axes.length, null);
        menu.extendStay(level, chances, stay[level], stay[level + 1]);
        if (level == axes.length - 1) {
            for (int plan = 0; plan < menu.costs.length; plan++) {
                double moves = 1 - stay[level + 1][plan];
                periodCost[plan] = moves > 0 ? pass.perPeriod() + menu.costs[plan] : Double.POSITIVE_INFINITY;
                periodsToMove[plan] = moves > 0 && pass.inPlace() ? 1 / moves : 1;
            }
        }
    }

    private void settle(int state) {
        double[] totals = sums[axes.length];
        PlanTable plans = pass.plans();
        if (pass.goal() == Pass.Goal.PLANNED_CHANCE || pass.goal() == Pass.Goal.USUAL_CHANCE) {
            pass.target()[state] = totals[plans == null ? 0 : Arrays.binarySearch(menu.codes, plans.get(state))];
            return;
        }
        double least = Double.POSITIVE_INFINITY;
        for (int plan = 0; plan < menu.costs.length; plan++) {
            double total = (periodCost[plan] + totals[plan]) * periodsToMove[plan];
            totals[plan] = total;
            if (total < least) {
                least = total;
            }
        }
        pass.target()[state] = least;
        if (plans != null) {
            plans.set(state, menu.codes[menu.choose(totals, least)]);
        }
    }

    /** Adds to one level's sums the values just found, for every position of the axes from {@code axis} on. */
    private void addSolved(int level, int axis, int state, int place) {
        if (axis < axes.length) {
            for (int position = 0; position < axes[axis].length; position++) {
                addSolved(level, axis + 1, state + position * cellRest[axis], place + position * windowRest[axis]);
            }
            return;
        }
        double value = pass.target()[state];
        double[] sum = sums[level];
        double[] chances = stay[level];
        int width = menu.widths[level];
        for (int plan = 0; plan < width; plan++) {
            sum[place * width + plan] += chances[plan] * value;
        }
    }
}
