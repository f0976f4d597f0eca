package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Costs every plan of one state, by looking one period ahead into a table. */
final class Lookahead {
    private final ExpediteModel model;
    private final Cells cells;
    private final Axis[] axes;

    Lookahead(ExpediteModel model, Cells cells, Axis[] axes) {
        this.model = model;
        this.cells = cells;
        this.axes = axes;
    }

    /**
     * The best allowed plans, best first.
     *
     * @param later the cost to come a period later
     * @param perPeriod what this period costs beside its efforts
     */
    List<ExpeditePolicy.Choice> best(
            int[] state, double[] later, double perPeriod, ExpeditePolicy.Allowed allowed, int limit) {
        int cell = cells.cellOf(state);
        int[] open = cells.open(cell);
        Menu menu = new Menu(Menu.prices(open, axes, allowed), model.costs());
        int[][] reachable = new int[open.length][];
        int places = 1;
        for (int axis = 0; axis < open.length; axis++) {
            reachable[axis] = reachable(axes[open[axis]].moves[state[open[axis]]]);
            places *= reachable[axis].length;
        }
        double[] sums = new double[places];
        new Window(cells, axes).copy(cell, reachable, later, sums);
        double[] stay = {1};
        for (int axis = 0; axis < open.length; axis++) {
            places /= reachable[axis].length;
            double[] longerSums = new double[places * menu.widths[axis + 1]];
            double[] longerStay = new double[menu.widths[axis + 1]];
            int position = state[open[axis]];
            menu.contract(axis, within(reachable[axis], axes[open[axis]].moves[position]), places, sums, longerSums);
            menu.extendStay(axis, axes[open[axis]].stay[position], stay, longerStay);
            sums = longerSums;
            stay = longerStay;
        }
        for (int plan = 0; plan < menu.costs.length; plan++) {
            sums[plan] = stay[plan] < 1 ? perPeriod + menu.costs[plan] + sums[plan] : Double.POSITIVE_INFINITY;
        }
        return ranked(menu, sums, open, limit);
    }

    private List<ExpeditePolicy.Choice> ranked(Menu menu, double[] totals, int[] open, int limit) {
        List<ExpeditePolicy.Choice> choices = new ArrayList<>();
        while (choices.size() < limit) {
            double least = Double.POSITIVE_INFINITY;
            for (double total : totals) {
                least = Math.min(least, total);
            }
            if (Double.isInfinite(least)) {
                break;
            }
            int plan = menu.choose(totals, least);
            choices.add(new ExpeditePolicy.Choice(Menu.decode(menu.codes[plan], open, model), totals[plan]));
            totals[plan] = Double.POSITIVE_INFINITY;
        }
        return choices;
    }

    private static int[] reachable(Axis.Move[] moves) {
        BitSet positions = new BitSet();
        for (Axis.Move move : moves) {
            for (int to : move.to) {
                positions.set(to);
            }
        }
        return positions.stream().toArray();
    }

    /** The same moves, with positions replaced by their places in a list. */
    private static Axis.Move[] within(int[] positions, Axis.Move[] moves) {
        Axis.Move[] local = new Axis.Move[moves.length];
        for (int effort = 0; effort < moves.length; effort++) {
            int[] to = moves[effort].to.clone();
            for (int i = 0; i < to.length; i++) {
                to[i] = Arrays.binarySearch(positions, to[i]);
            }
            local[effort] = new Axis.Move(to, moves[effort].chance);
        }
        return local;
    }
}
