package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Policies for orders that must do without some efforts. The table of the whole model counts on having them later, and
 * would let work slip that can then no longer be caught up, so a small model is solved again without them.
 */
final class Replanning {
    /** Tables of this size are solved in some tens of milliseconds. The limit is a count, so that replays agree. */
    private static final double MOST_BYTES = 6e6;

    private static final int KEPT = 64;

    private final ExpeditePolicy whole;
    private final Map<Map<String, Set<String>>, ExpeditePolicy> solved = new LinkedHashMap<>(KEPT, 0.75f, true);

    Replanning(ExpeditePolicy whole) {
        this.whole = whole;
    }

    /** The best policy without the efforts declined for unfinished activities; the whole one if that cannot be had. */
    ExpeditePolicy without(Tracking tracking) {
        if (!tracking.hasDeclined()) {
            return whole;
        }
        Map<String, Set<String>> declined = new HashMap<>();
        for (int activity = 0; activity < whole.model().network().size(); activity++) {
            for (Fact fact : tracking.reports(activity).choices()) {
                if (fact.type() == EventType.DECLINED && !tracking.isFinished(activity)) {
                    declined.computeIfAbsent(whole.model().network().id(activity), id -> new HashSet<>())
                            .add(fact.event().effort());
                }
            }
        }
        return declined.isEmpty() || whole.method() != Method.EXACT ? whole : cached(declined);
    }

    private synchronized ExpeditePolicy cached(Map<String, Set<String>> declined) {
        ExpeditePolicy policy = solved.computeIfAbsent(declined, this::solve);
        if (solved.size() > KEPT) {
            solved.remove(solved.keySet().iterator().next());
        }
        return policy;
    }

    private ExpeditePolicy solve(Map<String, Set<String>> declined) {
        ExpediteModel model = whole.model();
        try {
            List<Activity> activities = model.activities().stream()
                    .map(activity -> without(activity, declined.getOrDefault(activity.id(), Set.of())))
                    .toList();
            return new ExpediteModel(model.name(), model.timing(), model.costs(), model.due(), activities)
                    .solve(new SolveOptions(Method.EXACT, 1, (long) MOST_BYTES, Progress.NONE));
        } catch (ModelException e) {
            // Too large, or some activity can no longer be done at all.
            return whole;
        }
    }

    private static Activity without(Activity activity, Set<String> declined) {
        List<Effort> left = activity.efforts().stream()
                .filter(effort -> !declined.contains(effort.name()))
                .toList();
        return new Activity(
                activity.id(), activity.name(), activity.after(), activity.length(), activity.duration(), left);
    }
}
