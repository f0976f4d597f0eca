package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.List;

/**
 * What to start in a state of the work and in every state that can follow, with the exact expected cost of that.
 *
 * <p>Once the starts are fixed, no activity's booking bears on another's. The cost is then that of lateness plus one
 * term for each waiting activity, which depends on that activity's booking alone. So n activities with w possible
 * bookings take n·w numbers, where the {@link ExactSolver} needs w^n.
 */
final class StartTree {
    private static final double[] UNPRICED = {};

    final WorkGraph.State state;

    /** The list that the tree was grown from. Its branches may since have been given other lists. */
    final StartList list;

    final WorkGraph.Outcomes outcomes;

    /** One for each of the outcomes; none once the project is over. */
    final List<StartTree> branches;

    final double lateCost;

    /** For each waiting activity with a {@link BookingAxis}, the least cost of its moves by its present booking. */
    final double[][] moveCosts;

    /** For each waiting activity, the period in which it starts if the likeliest outcome follows in every period. */
    final int[] usualStarts;

    StartTree(
            RescheduleModel model,
            BookingAxes axes,
            WorkGraph.State state,
            StartList list,
            WorkGraph.Outcomes outcomes,
            List<StartTree> branches) {
        this.state = state;
        this.list = list;
        this.outcomes = outcomes;
        this.branches = branches;
        double late =
                state.work.left() == 0 && !branches.isEmpty() ? model.terms().late() : 0;
        for (int i = 0; i < branches.size(); i++) {
            late += outcomes.chances[i] * branches.get(i).lateCost;
        }
        lateCost = late;
        moveCosts = new double[model.network().size()][];
        usualStarts = new int[moveCosts.length];
        for (int activity : state.waiting) {
            usualStarts[activity] = usualStart(activity);
            moveCosts[activity] = axes.isPriced(activity) ? moveCosts(activity, axes.of(activity)) : UNPRICED;
        }
    }

    boolean starts(int activity) {
        return outcomes.starts.get(activity);
    }

    /** The period for which an activity is booked on arrival here: as in the situation, or else as is best. */
    int booking(BookingAxes axes, Situation situation, int activity) {
        return situation.isBooked()
                ? state.period + situation.booked(activity)
                : axes.of(activity).firstBooking(usualStarts[activity], moveCosts[activity]);
    }

    private int usualStart(int activity) {
        if (starts(activity)) {
            return state.period;
        }
        // A wait begins by itself, as soon as what it follows has ended.
        return outcomes.states[0].work.isWaiting(activity) ? branches.get(0).usualStarts[activity] : state.period + 1;
    }

    private double[] moveCosts(int activity, BookingAxis axis) {
        return starts(activity) ? axis.starting(state.period) : axis.backward(state.period, nextMoveCosts(activity));
    }

    /** The expected cost of an activity's moves from the next period on, by the booking that it is left with. */
    double[] nextMoveCosts(int activity) {
        double[] sum = new double[branches.get(0).moveCosts[activity].length];
        for (int i = 0; i < branches.size(); i++) {
            double[] costs = branches.get(i).moveCosts[activity];
            for (int index = 0; index < sum.length; index++) {
                sum[index] += outcomes.chances[i] * costs[index];
            }
        }
        return sum;
    }
}
