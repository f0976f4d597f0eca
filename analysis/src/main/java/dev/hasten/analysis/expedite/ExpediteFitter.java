package dev.hasten.analysis.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.controller.expedite.EffortHistory;
import dev.hasten.controller.expedite.ExpediteObserver;
import dev.hasten.controller.tracking.Deadline;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Event;
import dev.hasten.solver.EstimateError;
import dev.hasten.solver.Model;
import dev.hasten.solver.Reporting;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the durations and the progress of an expediting model. Work with no reported effort was at the usual one.
 */
public final class ExpediteFitter implements Fitter {
    private final ExpediteModel model;
    private final List<PastOrder> orders = new ArrayList<>();
    private final List<ProgressFit> progress;
    private final EstimateErrorFit estimates = new EstimateErrorFit();
    private final JointFit jointFit;

    /** The fitters of all models that are fitted at once. They share evidence, so the first result works out all. */
    private static final class JointFit {
        final List<ExpediteFitter> fitters = new ArrayList<>();
        private List<Fitted> results = List.of();

        Fitted result(ExpediteFitter fitter) {
            if (results.isEmpty()) {
                results = CohortsFit.of(
                        fitters.stream().map(ExpediteFitter::cohort).toList());
            }
            return results.get(fitters.indexOf(fitter));
        }
    }

    public ExpediteFitter(ExpediteModel model, Shared shared) {
        this.model = model;
        progress = model.activities().stream()
                .map(activity -> new ProgressFit(activity, model.timing()))
                .toList();
        jointFit = shared.get(List.of(ExpediteModel.KIND), JointFit.class, JointFit::new);
        jointFit.fitters.add(this);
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
        Map<Integer, PastOrder.Leg> legs = new HashMap<>();
        boolean aided = false;
        for (int number = 0; number < model.network().size(); number++) {
            Activity activity = model.activity(number);
            Reports reports = tracking.reports(number);
            aided |= wasSpedUp(activity, reports);
            long upgraded = upgradedAt(activity, reports);
            long from = workedFrom(tracking, number);
            if (from == Fact.NEVER || activity.length() == 0 || activity.isWait()) {
                continue;
            }
            EffortHistory efforts = new EffortHistory(activity, reports, List.of(), model.timing());
            if (activity.duration() == null) {
                List<Fact> beforeUpgrade = readings.getOrDefault(activity.id(), List.of()).stream()
                        .filter(reading -> reading.time() <= upgraded)
                        .toList();
                progress.get(number).add(facts.opened(), from, reports, beforeUpgrade, efforts);
            } else if (upgraded != Fact.FOREVER) {
                // The work that an upgrade replaced would have taken at least this long.
                legs.put(
                        number,
                        new PastOrder.Leg(
                                from, Math.max(from, upgraded), true, efforts.work(from, upgraded), Double.NaN, 1));
            } else if (reports.completed() >= from || (tracking.isOpen(number) && end > from)) {
                legs.put(number, leg(facts.opened(), reports, efforts, from, end));
            }
        }
        Instant due = Deadline.of(model, facts, end).due();
        boolean judged = due != null && facts.cancelled() == Fact.NEVER;
        orders.add(new PastOrder(
                facts.opened(),
                judged ? requireNonNull(due).toEpochMilli() : Fact.NEVER,
                tracking.finished(),
                end,
                facts.labels(),
                facts.planned(),
                aided,
                legs));
        estimates.add(model, tracking, events, end);
    }

    /** Whether an upgrade, or any effort but the usual one, was reported. */
    private static boolean wasSpedUp(Activity activity, Reports reports) {
        return reports.choices().stream()
                .anyMatch(choice -> !choice.declined() && activity.options().named(choice.effort()) > 0);
    }

    /** When an upgrade was first reported as bought, or {@link Fact#FOREVER}. */
    private static long upgradedAt(Activity activity, Reports reports) {
        return reports.choices().stream()
                .filter(choice -> !choice.declined() && activity.effortNamed(choice.effort()) < 0)
                .mapToLong(Reports.Choice::time)
                .min()
                .orElse(Fact.FOREVER);
    }

    /** From when an activity's time counts. If it is known when it was ready, the wait for its start counts too. */
    private static long workedFrom(Tracking tracking, int activity) {
        long start = tracking.knownStart(activity);
        boolean waited = tracking.reports(activity).reworked() == Fact.NEVER && tracking.isReadyKnown(activity);
        return waited ? Math.min(start, tracking.ready(activity)) : start;
    }

    private PastOrder.Leg leg(long opened, Reports reports, EffortHistory efforts, long from, long seen) {
        boolean running = reports.completed() == Fact.NEVER;
        long until = running ? seen : reports.completed();
        double work = efforts.work(from, until);
        boolean atBoundary = !running && model.timing().periods(opened, until) % 1 == 0;
        double units = work / (double) model.timing().period().toMillis();
        int lastUnits = atBoundary
                ? (int) Math.max(1, Math.min(units, efforts.before(until).speed()))
                : 1;
        double waited =
                reports.started() == Fact.NEVER ? Double.NaN : efforts.work(from, Math.min(until, reports.started()));
        return new PastOrder.Leg(from, until, running, work, waited, lastUnits);
    }

    private Cohort cohort() {
        orders.sort(Comparator.comparingLong(PastOrder::opened));
        return new Cohort(FinerPeriod.suiting(model, orders, 1), orders);
    }

    @Override
    public Fitted result() {
        Fitted legs = jointFit.result(this);
        ExpediteModel fitted = (ExpediteModel) legs.model();
        List<Evidence> evidence = new ArrayList<>();
        List<Activity> activities = new ArrayList<>();
        for (Activity activity : fitted.activities()) {
            boolean measured = activity.duration() == null && activity.length() > 0;
            int number = activities.size();
            activities.add(measured ? progress.get(number).result(evidence) : activity);
            legs.evidence().stream()
                    .filter(figure -> figure.activity().equals(activity.id()))
                    .forEach(evidence::add);
        }
        List<String> notes = new ArrayList<>(legs.notes());
        if (!fitted.timing().period().equals(model.timing().period())) {
            notes.add("The period is now " + Durations.format(fitted.timing().period()) + ", since whole periods of "
                    + Durations.format(model.timing().period())
                    + " would misjudge these orders. Costs and durations are converted.");
        }
        Reporting reporting = fitted.timing().reporting();
        Optional<EstimateError> error = estimates.result();
        error.ifPresent(found ->
                notes.add("Work takes " + found.p50() + " times as long as its estimates say; in 8 of 10 cases "
                        + found.p10() + " to " + found.p90() + " times."));
        return new Fitted(
                fitted.with(activities).reported(error.map(reporting::with).orElse(reporting)), evidence, notes);
    }
}
