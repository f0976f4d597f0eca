package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.Upgrade;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How one activity of an order departs from the model.
 *
 * @param gone whether the activity has finished, or was skipped
 * @param changed the activity as this order has it, if its duration or its upgrades differ from the model's
 * @param declined the efforts that the activity cannot have
 * @param toGo the time that it still needs at its usual effort, where an estimate, an overrun or a stall says so
 */
record Departure(
        boolean gone,
        @Nullable Activity changed,
        Set<String> declined,
        @Nullable TimeToGo toGo) {
    static final Departure NONE = new Departure(false, null, Set.of(), null);
    static final Departure GONE = new Departure(true, null, Set.of(), null);

    private static final int FINEST_UNIT = 4;

    /**
     * The activity as the order has it. With {@code toGo}, it is a leg that starts from zero.
     *
     * @throws ModelException if no effort is left that moves it
     */
    Activity applyTo(Activity activity) {
        if (gone || (toGo != null && toGo.median() == 0 && toGo.late() == 0)) {
            return Activity.measured(activity.id(), activity.after(), 0, List.of());
        }
        Activity own = changed != null ? changed : activity;
        if (!declined.isEmpty()) {
            own = own.with(own.efforts().stream()
                    .filter(effort -> !declined.contains(effort.name()))
                    .sorted(Comparator.comparing(effort -> !effort.moves(0)))
                    .toList());
        }
        if (toGo != null) {
            return leg(own, toGo.whole());
        }
        return own;
    }

    Departure withEveryEffort() {
        return new Departure(gone, changed, Set.of(), toGo);
    }

    /** A leg that takes so many periods at the usual effort. The other efforts keep their pace relative to that one. */
    private static Activity leg(Activity activity, Distribution periods) {
        double usual = activity.efforts().get(0).progress(0).mean();
        double[] paces = activity.efforts().stream()
                .mapToDouble(effort -> effort.progress(0).mean() / usual)
                .toArray();
        int units = IntStream.range(1, FINEST_UNIT)
                .filter(tried -> isNearlyWhole(paces, tried))
                .findFirst()
                .orElse(FINEST_UNIT);
        List<Effort> efforts = new ArrayList<>();
        for (Effort effort : activity.efforts()) {
            double speed = Math.rint(units * paces[efforts.size()]);
            efforts.add(
                    new Effort(effort.name(), effort.cost(), Distribution.of(effort.moves(0) ? Math.max(1, speed) : 0))
                            .using(effort.uses()));
        }
        List<Upgrade> upgrades = activity.upgrades().stream()
                .map(upgrade -> upgrade.until((int) (upgrade.until() * units / usual)))
                .toList();
        return Activity.hidden(activity.id(), activity.after(), periods.map(count -> count * units), efforts)
                .offering(upgrades);
    }

    private static boolean isNearlyWhole(double[] paces, int units) {
        return Arrays.stream(paces)
                .allMatch(pace -> Math.abs(units * pace - Math.rint(units * pace)) <= 0.1 * units * pace);
    }
}
