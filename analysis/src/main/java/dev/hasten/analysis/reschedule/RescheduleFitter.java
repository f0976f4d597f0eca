package dev.hasten.analysis.reschedule;

import dev.hasten.analysis.fit.DurationFitter;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.reschedule.BookedActivity;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Estimates the durations of a {@code reschedule} model, but for those that its scenarios give. */
final class RescheduleFitter extends DurationFitter {
    /** An end that is reported up to this share of a period after a boundary counts as at it. */
    private static final double REPORTING_LAG = 0.05;

    private final RescheduleModel model;
    private final Set<String> joint;

    RescheduleFitter(RescheduleModel model) {
        super(model);
        this.model = model;
        List<RescheduleModel.Scenario> scenarios = model.durations().scenarios();
        joint = scenarios.isEmpty()
                ? Set.of()
                : new TreeSet<>(scenarios.get(0).durations().keySet());
    }

    @Override
    protected @Nullable Distribution given(int activity) {
        BookedActivity task = model.activity(activity);
        return task.isAutomatic() || joint.contains(task.id()) ? null : task.duration();
    }

    @Override
    protected double automatic(int activity, Facts facts) {
        return model.activity(activity).isAutomatic() ? model.meanPeriods(activity) : -1;
    }

    /** Work that has shown no sign is waiting for its booking. */
    @Override
    protected boolean beginsWhenReady(int activity, Facts facts) {
        return facts.reports(model.network().id(activity)).firstSign() != Fact.NEVER;
    }

    /** Work holds its resources, and what follows it, to the end of its last period. */
    @Override
    protected double counted(double periods, boolean cutShort) {
        return cutShort ? Math.floor(periods) : Math.max(1, Math.ceil(periods - REPORTING_LAG));
    }

    @Override
    protected boolean countsSkips() {
        return false;
    }

    @Override
    protected Distribution suited(Distribution estimate) {
        return estimate.map(periods -> Math.max(1, periods)).whole();
    }

    @Override
    protected Model lasting(Map<String, Distribution> durations) {
        List<BookedActivity> tasks = model.activities().stream()
                .map(task -> new BookedActivity(
                        task.id(),
                        task.name(),
                        task.after(),
                        durations.getOrDefault(task.id(), task.duration()),
                        task.needs(),
                        task.move(),
                        task.isWait()))
                .toList();
        return new RescheduleModel(
                model.name(),
                model.timing(),
                model.terms(),
                tasks,
                model.durations().scenarios());
    }

    @Override
    protected List<String> notes() {
        return joint.isEmpty()
                ? List.of()
                : List.of("The `scenarios` stay as they were given, and so do the durations of "
                        + String.join(", ", joint) + ".");
    }
}
