package dev.hasten.solver.reschedule.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A {@link BookingAxis} for each waiting activity whose moves cost something. */
final class BookingAxes {
    /** The periods by which an axis goes on past the latest start that is foreseen. */
    private static final int MARGIN = 2;

    /** A step along an axis takes the square of its width, so a project that may last longer is not taken. */
    private static final int MOST_PERIODS = 250;

    private final @Nullable BookingAxis[] axes;

    /**
     * An axis runs from the earliest start that links allow to the latest from which the project can still end in time.
     *
     * @param horizon the periods within which the project ends even if all goes badly
     */
    BookingAxes(RescheduleModel model, Situation from, int horizon) {
        if (horizon > MOST_PERIODS) {
            throw new WorkGraph.TooLarge();
        }
        Windows windows = new Windows(model, from);
        double[] tails = model.network().tails(activity -> shortest(model, from, activity));
        axes = new BookingAxis[model.network().size()];
        for (int activity : from.waiting().filter(windows::isPriced).toArray()) {
            int last = Math.max(windows.last(activity), horizon - (int) tails[activity] + MARGIN);
            axes[activity] = new BookingAxis(model.moveCost(activity), windows.first(activity, 0), last);
        }
    }

    private static double shortest(RescheduleModel model, Situation from, int activity) {
        return from.isWaiting(activity) ? model.activity(activity).duration().value(0) : 0;
    }

    boolean isPriced(int activity) {
        return axes[activity] != null;
    }

    BookingAxis of(int activity) {
        return requireNonNull(axes[activity]);
    }

    /** The activities of a state that have an axis. */
    int[] priced(WorkGraph.State state) {
        return Arrays.stream(state.waiting).filter(this::isPriced).toArray();
    }
}
