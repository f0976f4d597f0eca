package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Local search on the list that one node of a {@link StartTree} follows. */
final class ListSearch {
    /** The steps that it takes to make a list to try. */
    private static final double STEPS_FOR_A_LIST = 2000;

    private static final double TIE = 1e-9;

    private final RescheduleModel model;
    private final TreeGrower grower;
    private final SolveOptions options;

    ListSearch(RescheduleModel model, TreeGrower grower, SolveOptions options) {
        this.model = model;
        this.grower = grower;
        this.options = options;
    }

    /** Takes every change that pays, the soonest starts first, until none does or the steps are spent. */
    StartTree improve(StartTree tree, ToDoubleFunction<StartTree> cost, double steps) {
        double limit = grower.steps() + steps;
        StartTree best = tree;
        for (StartTree before = null; !best.equals(before); ) {
            before = best;
            for (int activity : new ListChanges(model, best).soonest()) {
                if (grower.steps() > limit || options.isTimeUp()) {
                    return best;
                }
                best = cheapest(best, new ListChanges(model, best).of(activity), cost, limit);
            }
            best = cheapest(best, new ListChanges(model, best).ofAll(), cost, limit);
        }
        return best;
    }

    private StartTree cheapest(StartTree tree, List<StartList> lists, ToDoubleFunction<StartTree> cost, double limit) {
        StartTree best = tree;
        double least = cost.applyAsDouble(tree);
        grower.spend(STEPS_FOR_A_LIST * lists.size());
        for (StartList list : lists) {
            try {
                StartTree other = grower.grow(tree.state, list, limit - grower.steps());
                double own = cost.applyAsDouble(other);
                if (own < least * (1 - TIE)) {
                    least = own;
                    best = other;
                }
            } catch (WorkGraph.TooLarge e) {
                return best;
            }
        }
        return best;
    }
}
