package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.ArrayList;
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
        Span[] spans = new Span[open.length];
        int places = 1;
        for (int axis = 0; axis < open.length; axis++) {
            spans[axis] = new Span(axes[open[axis]], state[open[axis]], state[open[axis]] + 1);
            places *= spans[axis].positions.length;
        }
        double[] sums = new double[places];
        new Window(cells, axes).copy(cell, open, spans, later, sums);
        double[] stay = {1};
        for (int axis = 0; axis < open.length; axis++) {
            Menu.Level level = menu.levels[axis];
            places /= spans[axis].positions.length;
            double[] longerSums = new double[places * level.longer];
            double[] longerStay = new double[level.longer];
            Lanes.PLAIN.contract(level, spans[axis].moves[0], places, sums, longerSums);
            level.extendStay(spans[axis].stay[0], stay, longerStay);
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
            int plan = menu.choose(Lanes.PLAIN, totals, least);
            choices.add(new ExpeditePolicy.Choice(Menu.decode(menu.codes[plan], open, model), totals[plan]));
            totals[plan] = Double.POSITIVE_INFINITY;
        }
        return choices;
    }
}
