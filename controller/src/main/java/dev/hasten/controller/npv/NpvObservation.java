package dev.hasten.controller.npv;

import dev.hasten.controller.tracking.EndForecast;
import dev.hasten.controller.tracking.EstimatedWork;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.ModelWork;
import dev.hasten.controller.tracking.NetworkObservation;
import dev.hasten.controller.tracking.PeriodClock;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Eta;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.EndRange;
import dev.hasten.solver.Method;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.npv.SampledProjects;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;

/** A project at one time. An activity runs once it has shown a sign, or was told to start. */
final class NpvObservation extends NetworkObservation {
    private final OwnProjects projects;
    private final NpvModel model;
    private final long now;
    private final BitSet reported = new BitSet();
    private final BitSet running = new BitSet();

    /** For each activity that was told to start, when that was. */
    private final Map<Integer, Long> told = new HashMap<>();

    private final EstimatedWork estimated;
    private final OwnProjects.Departures departures;
    private final OwnProjects.ProjectPolicy own;

    NpvObservation(OwnProjects projects, Facts facts, List<SentCommand> commands, long now) {
        super(
                projects.whole.model(),
                activity -> automatic(projects.whole.model(), activity),
                LongUnaryOperator.identity(),
                facts,
                now);
        this.projects = projects;
        this.now = now;
        model = projects.whole.model();
        commands.stream()
                .filter(command -> command.action().equals(Command.START))
                .forEach(command -> told.putIfAbsent(model.network().indexOf(command.activity()), command.time()));
        open.stream().forEach(activity -> {
            reported.set(activity, tracking.reports(activity).firstSign() != Fact.NEVER);
            running.set(
                    activity,
                    reported.get(activity)
                            || told.containsKey(activity)
                            || model.activity(activity).isAutomatic());
        });
        estimated = new EstimatedWork(
                model.network(),
                tracking,
                facts,
                new ModelWork(model, this::isWait, this::began),
                PeriodClock.continuous(model.timing(), deadline(), now),
                now);
        departures = departures();
        own = projects.own(departures);
    }

    private static double automatic(NpvModel model, int activity) {
        return model.activity(activity).isAutomatic() ? model.meanPeriods(activity) : -1;
    }

    private OwnProjects.Departures departures() {
        BitSet skipped = new BitSet();
        Map<Integer, TimeToGo> toGo = new HashMap<>();
        for (int activity = 0; activity < model.network().size(); activity++) {
            skipped.set(activity, tracking.isGoneAhead(activity));
            TimeToGo known = estimated.toGo(activity);
            if (known != null) {
                toGo.put(activity, known);
            } else if (open.get(activity) && isWait(activity) && now > tracking.ready(activity)) {
                double left = model.meanPeriods(activity) - model.timing().periods(tracking.ready(activity), now);
                toGo.put(activity, TimeToGo.exactly(Figures.round(left, 3)));
            }
        }
        return new OwnProjects.Departures(skipped, toGo);
    }

    private boolean isWait(int activity) {
        return model.activity(activity).isWait();
    }

    /** When a running activity began: at its first sign, or else when it was told to start or became ready. */
    private long began(int activity) {
        if (!running.get(activity)) {
            return Fact.NEVER;
        }
        return reported.get(activity)
                ? tracking.reports(activity).firstSign()
                : told.getOrDefault(activity, tracking.ready(activity));
    }

    @Override
    public Map<String, String> flags() {
        Map<String, String> flags = new LinkedHashMap<>();
        open.stream()
                .filter(estimated::isOverdue)
                .forEach(activity -> flags.put(model.network().id(activity), Command.OVERDUE));
        return flags;
    }

    @Override
    public long nextAlarm() {
        return Math.min(super.nextAlarm(), estimated.nextAlarm());
    }

    @Override
    public Map<String, String> bestPlan() {
        BitSet work = own.policy().work(finished, open, running);
        Map<String, String> plan = new LinkedHashMap<>();
        (work.isEmpty() ? open : work)
                .stream()
                        .filter(activity -> told.containsKey(activity) || !running.get(activity))
                        .forEach(activity -> plan.put(
                                model.network().id(activity), work.isEmpty() ? NpvObserver.ABANDON : Command.START));
        return plan;
    }

    /**
     * The work that the figures count as running. At the opening, commanded starts are left out, so that the first
     * figures equal the solver's.
     */
    private BitSet underWay() {
        return reported.isEmpty() && finished.isEmpty() && departures.isEmpty() ? reported : running;
    }

    private NpvPolicy.Forecast forecast(BitSet started) {
        return own.isSolved()
                ? own.policy().forecast(finished, started)
                : projects.sampled(departures, finished, started).forecast();
    }

    private SampledProjects sampled() {
        return projects.sampled(departures, finished, underWay());
    }

    @Override
    public String method() {
        if (open.isEmpty()) {
            return projects.whole.method().toString();
        }
        boolean exact =
                own.isSolved() && departures.toGo().isEmpty() && own.policy().isExact(finished, running);
        return (exact ? Method.EXACT : Method.APPROXIMATE).toString();
    }

    @Override
    public Map<String, Double> figures() {
        if (open.isEmpty()) {
            return new Figures()
                    .rough("expectedValue", 0)
                    .rough("saving", 0)
                    .endedLate(deadline(), finished())
                    .byName();
        }
        NpvPolicy.Forecast forecast = forecast(underWay());
        double paid = -reported.stream()
                .mapToDouble(activity -> model.activity(activity).cash())
                .sum();
        boolean startsAll = own.policy().work(finished, open, running).equals(open);
        Distribution ends = sampled().ends();
        return new Figures()
                .rough("expectedValue", forecast.value() + paid)
                .rough("saving", saving(forecast))
                .lateChances(
                        deadline(),
                        ends == null
                                ? Double.NaN
                                : ends.chanceAbove(estimated.clock().periodsLeft()),
                        unaidedLateChance())
                .rough(
                        "costOfWaiting",
                        startsAll ? 0 : gain(forecast.value() - forecast(open).value()))
                .byName();
    }

    /**
     * The saving over starting everything early. An approximate policy may really lose. An exact policy cannot, so a
     * loss there is only noise from simulation, and is shown as 0.
     */
    private double saving(NpvPolicy.Forecast forecast) {
        double difference = forecast.value() - forecast.earlyValue();
        return own.isSolved() && own.policy().method() == Method.EXACT
                ? gain(difference)
                : gain(difference) - gain(-difference);
    }

    /** A difference, or 0 if it is negative or too small to be more than rounding. */
    private double gain(double difference) {
        return difference < 1e-6 * model.terms().payoff() ? 0 : difference;
    }

    @Override
    public double unaidedLateChance() {
        return sampled().earlyEnds().chanceAbove(estimated.clock().periodsLeft());
    }

    @Override
    public EndForecast endForecast() {
        Eta early = estimated.clock().eta(EndRange.of(sampled().earlyEnds()), now);
        Distribution ends = sampled().ends();
        if (ends == null) {
            return new EndForecast(
                    early, null, "The advice is to abandon the project, so under it the project has no end.");
        }
        return new EndForecast(early, estimated.clock().eta(EndRange.of(ends), now), null);
    }
}
