package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Size;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.internal.StateCount;

/** Estimates how many partial sums one pass over a model's states takes, to tell whether it ends in good time. */
final class Workload {
    /** With fewer states than this, listing the cells is quicker than estimating the work. */
    static final double SMALL = 500_000;

    private static final int SAMPLES = 48;

    /** Copying an entry into a window takes about as long as this many sums. */
    private static final int COPY = 8;

    /** The overhead of each state and of each cell, counted in sums. */
    private static final int STATE = 30;

    private static final int CELL = 1000;

    private Workload() {}

    /** A lower estimate, which counts only the copying. It does not list the cells. */
    static double atLeast(ExpediteModel model) {
        return COPY
                * StateCount.of(
                                model.network(),
                                number -> model.activity(number).finished()
                                        + Math.min(1, model.activity(number).length()))
                        .states();
    }

    /** An upper estimate, as if every plan were affordable. It does not list the cells. */
    static double unlisted(ExpediteModel model, Size size) {
        double pairs = StateCount.of(model.network(), number -> {
                    Activity activity = model.activity(number);
                    return activity.length() == 0
                            ? 0
                            : 1 + activity.finished() * activity.options().count();
                })
                .states();
        return 2 * pairs + STATE * size.states() + CELL * size.finishedSets();
    }

    /** An upper estimate, as if every plan were affordable and were summed at every place. */
    static double atMost(Cells cells, Axis[] axes) {
        double sums = 0;
        for (int cell = 0; cell < cells.count(); cell++) {
            double box = COPY;
            for (int activity : cells.open(cell)) {
                box *= (axes[activity].length + 1.0) * axes[activity].costs.length;
            }
            sums += box;
        }
        return sums;
    }

    /** A closer estimate, from the menus of some evenly spaced states. */
    static double sampled(ExpediteModel model, Cells cells, Axis[] axes) {
        double perState = 0;
        for (int sample = 0, cell = 0; sample < SAMPLES; sample++) {
            while (cells.firstState(cell + 1) <= (sample + 0.5) / SAMPLES * cells.states()) {
                cell++;
            }
            int[] open = cells.open(cell);
            Menu menu = Menu.of(open, axes, ExpeditePolicy.Allowed.ALL, model.costs());
            double places = 1;
            for (int axis = open.length - 1; axis >= 0; axis--) {
                perState += places * menu.levels[axis].longer;
                places *= 1 + 1.0 / axes[open[axis]].length;
            }
            perState += COPY * places;
        }
        return perState / SAMPLES * cells.states();
    }
}
