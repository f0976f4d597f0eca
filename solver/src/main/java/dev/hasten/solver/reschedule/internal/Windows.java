package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;

/**
 * The periods for which each activity can be booked. A window's last period stands for itself and all later ones.
 * Moving all bookings and starts into the windows makes no move longer and no notice shorter, so the least cost under
 * them is a lower bound. It is the optimum if its policy starts nothing after a window's end.
 */
final class Windows {
    /** Keeps the size of a large project's tables finite. */
    private static final double CEILING = 1e290;

    private final RescheduleModel model;
    private final int[] first;
    private final int[] last;

    /** From each activity's start if all take their shortest time, to that if all take their longest. */
    Windows(RescheduleModel model, Situation from) {
        this.model = model;
        first = new int[model.network().size()];
        last = new int[first.length];
        for (int activity : model.network().order()) {
            for (int before : model.network().predecessors(activity)) {
                if (from.isWaiting(activity) && !from.isFinished(before)) {
                    Distribution periods = model.activity(before).duration();
                    int age = Math.max(0, from.age(before));
                    first[activity] =
                            Math.max(first[activity], first[before] + Math.max(0, (int) periods.value(0) - age));
                    last[activity] = Math.max(last[activity], last[before] + Math.max(0, (int) periods.max() - age));
                }
            }
        }
        from.waiting().forEach(activity -> {
            int booked = from.isBooked() ? from.booked(activity) : first[activity];
            first[activity] = isPriced(activity) ? Math.min(first[activity], booked) : 0;
            last[activity] = isPriced(activity) ? Math.max(last[activity], booked) : 0;
        });
    }

    /** Whether its booking matters. */
    boolean isPriced(int activity) {
        return !model.moveCost(activity).isFree();
    }

    int last(int activity) {
        return last[activity];
    }

    /** The earliest booking that a period's table holds. */
    int first(int activity, int period) {
        return Math.min(
                last[activity],
                Math.max(first[activity], period - model.moveCost(activity).slipsKept()));
    }

    /** The number of bookings that it holds. */
    int width(int activity, int period) {
        return last[activity] - first(activity, period) + 1;
    }

    /** The size of the table of a state of the work. */
    double baselines(Situation work, int period) {
        return work.waiting()
                .mapToDouble(activity -> width(activity, period))
                .reduce(1, (size, width) -> Math.min(CEILING, size * width));
    }

    /** Takes in the latest start of each activity, and says whether any lay outside. */
    boolean widen(int[] starts) {
        boolean outside = false;
        for (int activity = 0; activity < last.length; activity++) {
            if (isPriced(activity) && starts[activity] > last[activity]) {
                last[activity] = starts[activity];
                outside = true;
            }
        }
        return outside;
    }
}
