package dev.hasten.analysis.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.controller.expedite.EffortHistory;
import dev.hasten.controller.expedite.ExpediteObserver;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the durations and the progress of an expediting model. Work with no reported effort was at the usual one.
 */
public final class ExpediteFitter implements Fitter {
    private final ExpediteModel model;
    private final List<DurationFit> durations;
    private final List<ProgressFit> progress;

    public ExpediteFitter(ExpediteModel model, Shared shared) {
        this.model = model;
        durations = model.activities().stream()
                .map(leg -> shared.get(
                        Arrays.asList(leg.id(), leg.duration(), leg.efforts(), model.timing()),
                        DurationFit.class,
                        DurationFit::new))
                .toList();
        progress = model.activities().stream()
                .map(activity -> new ProgressFit(activity, model.timing()))
                .toList();
    }

    @Override
    public Model model() {
        return model;
    }

    @Override
    public @Nullable String objection(Event event) {
        return ExpediteObserver.objection(model, event);
    }

    @Override
    public boolean isFinished(Facts facts, long time) {
        return facts.cancelled() != Fact.NEVER
                || ExpediteObserver.track(model, facts, time).finished() != Fact.NEVER;
    }

    @Override
    public void add(Facts facts, List<Fact> events, long end) {
        Tracking tracking = ExpediteObserver.track(model, facts, end);
        Map<String, List<Fact>> readings = events.stream()
                .filter(Fact::isReading)
                .collect(Collectors.groupingBy(
                        fact -> requireNonNull(fact.event().activity())));
        for (int number = 0; number < model.network().size(); number++) {
            Activity activity = model.activity(number);
            long start = tracking.knownStart(number);
            Reports reports = tracking.reports(number);
            if (start == Fact.NEVER || activity.length() == 0 || activity.isWait()) {
                continue;
            }
            EffortHistory efforts = new EffortHistory(activity, reports, List.of(), model.timing());
            if (activity.duration() == null) {
                progress.get(number)
                        .add(facts.opened(), start, reports, readings.getOrDefault(activity.id(), List.of()), efforts);
            } else if (reports.completed() >= start || (tracking.isOpen(number) && end > start)) {
                addLeg(number, facts, efforts, start, end);
            }
        }
    }

    private void addLeg(int number, Facts facts, EffortHistory efforts, long start, long end) {
        Timing timing = model.timing();
        String id = model.network().id(number);
        long completed = facts.reports(id).completed();
        double period = (double) timing.period().toMillis();
        Duration planned = facts.planned().get(id);
        double plan = planned == null ? 0 : (double) planned.toMillis() / period;
        double work = efforts.work(start, completed == Fact.NEVER ? end : completed) / period;
        // A leg that is reported done at a boundary needed any of the units of its last period.
        boolean atBoundary = completed != Fact.NEVER && timing.periods(facts.opened(), completed) % 1 == 0;
        int units = atBoundary
                ? (int) Math.max(1, Math.min(work, efforts.before(completed).speed()))
                : 1;
        for (int unit = 0; unit < units; unit++) {
            durations.get(number).add(plan, work - unit, completed == Fact.NEVER, 1.0 / units);
        }
    }

    @Override
    public Fitted result() {
        List<Evidence> evidence = new ArrayList<>();
        List<Activity> activities = new ArrayList<>();
        for (int number = 0; number < model.network().size(); number++) {
            Activity given = model.activity(number);
            activities.add(
                    given.length() == 0 || given.isWait()
                            ? given
                            : given.duration() == null
                                    ? progress.get(number).result(evidence)
                                    : durations.get(number).result(given, evidence));
        }
        return new Fitted(model.with(activities), evidence);
    }
}
