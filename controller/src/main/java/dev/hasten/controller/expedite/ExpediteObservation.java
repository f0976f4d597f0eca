package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Deadline;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Alternative;
import dev.hasten.schemas.Command;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The units done of every activity of an order at one time, and the flags that they raise. */
final class ExpediteObservation implements Observation {
    private final ExpeditePolicy policy;
    private final ExpediteModel model;
    private final Tracking tracking;
    private final long now;
    private final long period;
    private final int[] units;

    private final Map<String, String> flags = new LinkedHashMap<>();
    private final Timing timing;
    private final Deadline deadline;
    private final int periodsLeft;
    private final @Nullable String planHash;
    private final Advice advice;
    private long nextAlarm;
    private long nextProgress = Fact.FOREVER;

    ExpediteObservation(Replanning replanning, Facts facts, List<Sent> commands, long now) {
        Replanning.Own own = replanning.planned(facts);
        policy = own.policy();
        planHash = own.planHash();
        this.now = now;
        model = policy.model();
        timing = model.timing();
        period = timing.period().toMillis();
        tracking = ExpediteObserver.track(model, facts, now);
        nextAlarm = tracking.nextAssumption();
        deadline = Deadline.of(model, facts, tracking.finished() == Fact.NEVER ? now : tracking.finished());
        periodsLeft = requireNonNullElse(deadline.periodsLeft(), 0);
        units = new int[model.activities().size()];
        for (int number = 0; number < units.length; number++) {
            if (tracking.isOpen(number)) {
                units[number] = follow(number, commands);

            } else if (tracking.isFinished(number)) {
                units[number] = model.activity(number).length();
            }
        }
        advice = new Advice(
                facts.hasDeclined() ? replanning.without(facts, tracking) : policy, units, periodsLeft, facts);
        advice.blocked().forEach(activity -> flags.put(activity, "blocked"));
    }

    private int follow(int number, List<Sent> commands) {
        Activity activity = model.activity(number);
        Reports reports = tracking.reports(number);
        EffortHistory efforts = new EffortHistory(activity, reports, commands, timing);
        if (tracking.isUnsure(number)) {
            flags.put(activity.id(), "unsure");
        }
        if (activity.duration() == null) {
            int done = reports.share().unitsOf(activity.length());
            long quietSince = Math.max(efforts.workedSince(done), Math.max(reports.lastSign(), tracking.ready(number)));
            flagAfter(quietSince, model.timing().silence(), activity, "silent");
            return done;
        }
        long start = reports.started() != Fact.NEVER ? reports.started() : tracking.ready(number);
        int done = (int) Math.min(activity.length() - 1, Math.floor(efforts.work(start, now) / period));
        if (done < activity.length() - 1) {
            nextProgress = Math.min(nextProgress, efforts.reaches(start, (done + 1.0) * period));
        }
        flagAfter(
                efforts.reaches(start, (double) activity.length() * period),
                model.timing().settle(),
                activity,
                Command.OVERDUE);
        return done;
    }

    private void flagAfter(long time, Duration delay, Activity activity, String flag) {
        long raised = time == Fact.FOREVER ? time : timing.real(timing.working(time) + delay.toMillis());
        if (raised <= now) {
            flags.putIfAbsent(activity.id(), flag);
        } else {
            nextAlarm = Math.min(nextAlarm, raised);
        }
    }

    @Override
    public long finished() {
        return tracking.finished();
    }

    @Override
    public Deadline deadline() {
        return deadline;
    }

    @Override
    public String method() {
        return policy.method().toString();
    }

    @Override
    public @Nullable String planHash() {
        return planHash;
    }

    @Override
    public Map<String, Integer> state() {
        Map<String, Integer> state = new LinkedHashMap<>();
        for (int number = 0; number < units.length; number++) {
            if (tracking.isOpen(number)) {
                state.put(model.activity(number).id(), units[number]);
            }
        }
        return state;
    }

    @Override
    public List<String> assumed() {
        return tracking.assumed();
    }

    @Override
    public Map<String, String> flags() {
        return flags;
    }

    @Override
    public long nextAlarm() {
        return nextAlarm;
    }

    @Override
    public long nextProgress() {
        return nextProgress;
    }

    @Override
    public Map<String, String> bestPlan() {
        return Advice.named(model, policy.plan(units, periodsLeft), ExpeditePolicy.Allowed.ALL);
    }

    @Override
    public Map<String, String> review(Map<String, String> plan) {
        return advice.review();
    }

    @Override
    public Map<String, String> carryOn(Map<String, String> plan) {
        return advice.carryOn(plan);
    }

    @Override
    public List<Alternative> alternatives(Map<String, String> plan) {
        return advice.alternatives(plan);
    }

    @Override
    public Map<String, Double> figures() {
        Instant due = deadline.due();
        double endedLate = due == null ? Double.NaN : finished() > due.toEpochMilli() ? 1 : 0;
        ExpeditePolicy.Forecast forecast = finished() == Fact.NEVER
                ? policy.forecast(units, periodsLeft)
                : new ExpeditePolicy.Forecast(0, 0, endedLate, endedLate);
        return new Figures()
                .exact("expectedCost", forecast.expectedCost())
                .rough("saving", forecast.saving())
                .chance("lateChance", forecast.lateChance())
                .chance("unaidedLateChance", forecast.unaidedLateChance())
                .byName();
    }
}
