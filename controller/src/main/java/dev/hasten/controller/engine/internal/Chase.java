package dev.hasten.controller.engine.internal;

import dev.hasten.schemas.Command;
import dev.hasten.solver.Timing;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The reminders for work that has overrun or stalled. Such work is chased again after two periods, then after four,
 * eight and so on.
 *
 * @param since when the work was first chased
 * @param last when it was last chased
 */
public record Chase(long since, long last) {
    private static final Set<String> REPEATED = Set.of(Command.OVERDUE, Command.STALLED);
    private static final double FIRST_PAUSE = 2;

    /**
     * The chases of an order under its current flags, by activity.
     *
     * @param again null between reviews. At a review, it receives a command for each activity that is due to be chased
     *     again.
     */
    static Map<String, Chase> next(Map<String, Chase> before, ObservedOrder view, @Nullable List<Command> again) {
        if (view.flags().isEmpty()) {
            return Map.of();
        }
        long now = view.time();
        Map<String, Chase> after = new TreeMap<>();
        view.flags().forEach((activity, flag) -> {
            if (REPEATED.contains(flag)) {
                Chase chase = before.getOrDefault(activity, new Chase(now, now));
                if (again != null && chase.isDue(view.timing(), now)) {
                    again.add(new Command(activity, Command.CHASE));
                    chase = new Chase(chase.since, now);
                }
                after.put(activity, chase);
            }
        });
        return after;
    }

    private boolean isDue(Timing timing, long now) {
        return timing.periods(last, now) >= FIRST_PAUSE + timing.periods(since, last);
    }
}
