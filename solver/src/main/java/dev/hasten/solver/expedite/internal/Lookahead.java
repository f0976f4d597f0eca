package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.ArrayList;
import java.util.Arrays;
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
     * @param atEnd what it costs if the order ends in this period
     */
    List<ExpeditePolicy.Choice> best(
            int[] state, double[] later, double perPeriod, double atEnd, ExpeditePolicy.Allowed allowed, int limit) {
        int cell = cells.cellOf(state);
        int[] open = cells.open(cell);
        Menu menu = Menu.of(open, axes, allowed, model.costs());
        Span[] spans = new Span[open.length];
        int places = 1;
        for (int axis = 0; axis < open.length; axis++) {
            spans[axis] = new Span(axes[open[axis]], state[open[axis]], state[open[axis]] + 1);
            places *= spans[axis].positions.length;
        }
        double[] sums = new double[places];
        new Window(cells, axes).copy(cell, open, spans, later, atEnd, sums);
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
        double[] periodCosts = new double[menu.costs.length];
        for (int plan = 0; plan < periodCosts.length; plan++) {
            periodCosts[plan] = stay[plan] < 1 ? perPeriod + menu.costs[plan] : Double.POSITIVE_INFINITY;
        }
        return ranked(menu, sums, periodCosts, open, limit);
    }

    private List<ExpeditePolicy.Choice> ranked(Menu menu, double[] sums, double[] periodCosts, int[] open, int limit) {
        double[] ones = new double[periodCosts.length];
        Arrays.fill(ones, 1);
        List<ExpeditePolicy.Choice> choices = new ArrayList<>();
        Ranking ranking = new Ranking();
        while (choices.size() < limit) {
            ranking.rank(Lanes.PLAIN, menu, sums, periodCosts, ones);
            int plan = ranking.best;
            if (plan < 0) {
                break;
            }
            choices.add(new ExpeditePolicy.Choice(
                    Menu.decode(menu.codes[plan], open, model), periodCosts[plan] + sums[plan]));
            periodCosts[plan] = Double.POSITIVE_INFINITY;
        }
        return choices;
    }
}
