package dev.hasten.controller.reschedule;

import dev.hasten.controller.tracking.ResultCache;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.reschedule.BookedActivity;
import dev.hasten.solver.reschedule.MoveCost;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Keeps the policies of projects whose skips, overruns or estimates depart from the model. */
final class OwnSchedules {
    final ReschedulePolicy whole;

    private final ResultCache<Map<Integer, Distribution>, ReschedulePolicy> variants = new ResultCache<>(64);

    OwnSchedules(ReschedulePolicy whole) {
        this.whole = whole;
    }

    /** The policy for a project in which some activities have other durations. A duration of 0 means not needed. */
    ReschedulePolicy lasting(Map<Integer, Distribution> durations) {
        return durations.isEmpty() ? whole : variants.get(durations, this::variant);
    }

    private ReschedulePolicy variant(Map<Integer, Distribution> durations) {
        RescheduleModel model = whole.model();
        List<BookedActivity> activities = new ArrayList<>(model.activities());
        durations.forEach(
                (activity, duration) -> activities.set(activity, lasting(activities.get(activity), duration)));
        List<RescheduleModel.Scenario> scenarios = new ArrayList<>();
        for (RescheduleModel.Scenario scenario : model.durations().scenarios()) {
            Map<String, Integer> joint = new TreeMap<>(scenario.durations());
            durations.keySet().forEach(activity -> joint.remove(model.network().id(activity)));
            scenarios.add(new RescheduleModel.Scenario(scenario.weight(), joint));
        }
        Map<String, MoveCost> moveCosts = new TreeMap<>(model.moveCosts());
        activities.stream().filter(BookedActivity::isAutomatic).forEach(task -> moveCosts.remove(task.id()));
        return whole.forVariant(
                new RescheduleModel(model.name(), model.timing(), model.terms(), activities, scenarios, moveCosts));
    }

    private static BookedActivity lasting(BookedActivity task, Distribution duration) {
        boolean gone = duration.max() == 0;
        return new BookedActivity(
                task.id(),
                task.name(),
                task.after(),
                duration,
                gone ? Map.of() : task.needs(),
                gone ? BookedActivity.Move.FREE : task.move(),
                task.isWait());
    }
}
