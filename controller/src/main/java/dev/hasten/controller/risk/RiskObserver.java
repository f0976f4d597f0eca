package dev.hasten.controller.risk;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.EndForecast;
import dev.hasten.controller.tracking.EstimatedWork;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.NetworkObservation;
import dev.hasten.controller.tracking.Objections;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.controller.tracking.PeriodClock;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.EndRange;
import dev.hasten.solver.risk.Independence;
import dev.hasten.solver.risk.Prospect;
import dev.hasten.solver.risk.RiskModel;
import dev.hasten.solver.risk.RiskPolicy;
import dev.hasten.solver.risk.WorstCase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Follows a live project. At each look it works out the worst case of the work that is left. */
public final class RiskObserver implements Observer {
    public static final String ALERT = "alert";
    private static final String CLEAR = "clear";
    private static final int MOST_CRITICAL = 3;
    private static final int SIMULATED_ACTIVITIES = 40_000;

    private final RiskModel model;

    public RiskObserver(RiskPolicy policy) {
        model = policy.model();
    }

    @Override
    public @Nullable String objection(Event event) {
        return Objections.toPlainNetwork(model, event);
    }

    @Override
    public Observation observe(Facts facts, List<SentCommand> commands, long now) {
        return new Seen(facts, chances(facts), now);
    }

    /** The worst case of what is left of a project. */
    public WorstCase worst(Facts facts, long now) {
        return new Seen(facts, chances(facts), now).worst();
    }

    /**
     * The chance of each choice, given what has happened. A branch is settled by the first of its activities to
     * begin. A doubtful link no longer matters once its successor has begun, or its predecessor has ended.
     */
    private List<Double> chances(Facts facts) {
        List<Double> chances = new ArrayList<>(model.prospect().chances());
        IntToLongFunction began =
                activity -> facts.reports(model.network().id(activity)).firstSign();
        for (int doubt = 0; doubt < model.doubts().size(); doubt++) {
            RiskModel.Doubt link = model.doubts().get(doubt);
            if (began.applyAsLong(link.to()) != Fact.NEVER
                    || facts.reports(model.network().id(link.from())).completed() != Fact.NEVER) {
                chances.set(doubt, 0.0);
            }
        }
        for (int branch = 0; branch < model.branches().size(); branch++) {
            List<Double> plans = chances.subList(model.firstPlan(branch), model.firstPlan(branch + 1));
            int first = model.firstPlan(branch);
            model.branches().get(branch).plans().stream()
                    .flatMap(plan -> plan.activities().stream())
                    .filter(activity -> began.applyAsLong(activity) != Fact.NEVER)
                    .min(Comparator.comparingLong(began::applyAsLong))
                    .ifPresent(activity -> {
                        Collections.fill(plans, 0.0);
                        plans.set(model.planOf(activity) - first, 1.0);
                    });
        }
        return chances;
    }

    /**
     * The periods after which an activity ends with no report, or -1 if it needs one. Waits and milestones need
     * none, and nor do the activities of a plan that was not taken.
     */
    private double automatic(int activity, List<Double> chances) {
        RiskModel.Activity task = model.activities().get(activity);
        boolean absent = model.planOf(activity) >= 0 && chances.get(model.planOf(activity)) == 0;
        if (absent) {
            return 0;
        }
        return task.isWait() || task.duration().max() == 0 ? task.duration().max() : -1;
    }

    private final class Seen extends NetworkObservation implements EstimatedWork.Work {
        private final List<Double> chances;
        private final EstimatedWork estimated;
        private final Prospect prospect;
        private final Map<String, String> overdue = new LinkedHashMap<>();
        private final long now;
        private long nextOverdue = Fact.FOREVER;
        private @Nullable WorstCase worst;
        private @Nullable Independence independent;

        Seen(Facts facts, List<Double> chances, long now) {
            super(model, activity -> automatic(activity, chances), LongUnaryOperator.identity(), facts, now);
            this.now = now;
            this.chances = chances;
            estimated = new EstimatedWork(
                    model.network(),
                    tracking,
                    facts,
                    this,
                    PeriodClock.continuous(model.timing(), deadline(), now),
                    now);
            double due = facts.due() == null
                    ? model.terms().due()
                    : model.timing()
                            .periods(facts.opened(), requireNonNull(facts.due()).toEpochMilli());
            prospect = new Prospect(
                    model,
                    IntStream.range(0, model.network().size())
                            .mapToObj(this::left)
                            .toList(),
                    chances,
                    due - model.timing().periods(facts.opened(), open.isEmpty() ? finished() : now));
        }

        /** The distribution of the time that an activity still needs. Also notes whether and when it is overdue. */
        private Distribution left(int activity) {
            Reports reports = tracking.reports(activity);
            Distribution whole = model.activities().get(activity).duration();
            if (finished.get(activity) || reports.completed() != Fact.NEVER || reports.skipped() != Fact.NEVER) {
                return Distribution.of(0);
            }
            if (estimated.isOverdue(activity)) {
                overdue.put(model.network().id(activity), Command.OVERDUE);
            }
            TimeToGo toGo = estimated.toGo(activity);
            if (toGo != null) {
                return toGo.points();
            }
            long start = began(activity);
            if (start == Fact.NEVER) {
                return whole;
            }
            double taken = model.timing().periods(start, now);
            long limit = model.timing().after(start, whole.max())
                    + model.timing().settle().toMillis();
            if (now > limit) {
                overdue.put(model.network().id(activity), Command.OVERDUE);
                return TimeToGo.overrun(whole.max(), taken - whole.max()).points();
            }
            nextOverdue = Math.min(nextOverdue, limit + 1);
            return taken == 0 && reports.firstSign() == Fact.NEVER ? whole : whole.beyond(taken);
        }

        /**
         * An activity that may be held up by a doubtful link or an open branch has not begun until work is reported.
         */
        @Override
        public long began(int activity) {
            boolean doubtful =
                    mayNotHappen(activity) || model.doubts().stream().anyMatch(doubt -> doubt.to() == activity);
            Reports reports = tracking.reports(activity);
            return doubtful && open.get(activity) && reports.started() == Fact.NEVER
                    ? reports.firstSign()
                    : tracking.began(activity);
        }

        @Override
        public double meanPeriods(int activity) {
            return model.meanPeriods(activity) * (model.planOf(activity) < 0 ? 1 : chances.get(model.planOf(activity)));
        }

        /** Stretching work that may never happen would not bring the end to an estimate. */
        @Override
        public boolean isFixed(int activity) {
            return model.activities().get(activity).isWait() || mayNotHappen(activity);
        }

        private boolean mayNotHappen(int activity) {
            return model.planOf(activity) >= 0 && chances.get(model.planOf(activity)) < 1;
        }

        private Independence independent() {
            int runs = Math.max(
                    20, Math.min(2000, SIMULATED_ACTIVITIES / model.network().size()));
            independent = independent == null ? Independence.of(prospect, runs) : independent;
            return independent;
        }

        @Override
        public double unaidedLateChance() {
            return independent().lateChance(prospect.due());
        }

        /** An alert changes no duration, so the advised end is the same. */
        @Override
        public EndForecast endForecast() {
            Independence ends = independent();
            Eta eta = estimated
                    .clock()
                    .eta(new EndRange(ends.quantile(0.1), ends.quantile(0.5), ends.quantile(0.9)), now);
            return new EndForecast(eta, eta, null);
        }

        private WorstCase worst() {
            worst = worst == null ? prospect.quickly() : worst;
            return worst;
        }

        /** While the worst case is above the limit: the most critical of the unfinished activities. */
        private List<String> critical() {
            if (model.terms().alertAbove() == Double.POSITIVE_INFINITY
                    || worst().upper() <= model.terms().alertAbove()) {
                return List.of();
            }
            List<Integer> ranking = worst().ranking().stream()
                    .filter(activity -> prospect.durations().get(activity).max() > 0)
                    .toList();
            return (ranking.isEmpty() ? open.stream().boxed() : ranking.stream())
                    .limit(MOST_CRITICAL)
                    .map(model.network()::id)
                    .toList();
        }

        @Override
        public String method() {
            return prospect.isQuicklyExact() ? "exact" : "bound";
        }

        @Override
        public Map<String, String> flags() {
            Map<String, String> flags = new LinkedHashMap<>(overdue);
            critical().forEach(activity -> flags.putIfAbsent(activity, Command.CRITICAL));
            return flags;
        }

        @Override
        public long nextAlarm() {
            return Math.min(super.nextAlarm(), Math.min(nextOverdue, estimated.nextAlarm()));
        }

        @Override
        public Map<String, String> bestPlan() {
            return review(Map.of());
        }

        @Override
        public Map<String, String> review(Map<String, String> plan) {
            Map<String, String> next = new LinkedHashMap<>();
            List<String> critical = critical();
            if (critical.isEmpty()) {
                plan.keySet().forEach(activity -> next.put(activity, CLEAR));
            } else {
                critical.forEach(activity -> next.put(activity, ALERT));
            }
            return next;
        }

        @Override
        public List<Command> asks(Map<String, String> plan, Facts facts) {
            return plan.keySet().stream()
                    .filter(activity -> ALERT.equals(plan.get(activity)))
                    .map(activity -> new Command(activity, ALERT))
                    .toList();
        }

        @Override
        public Map<String, Double> figures() {
            Independence independent = independent();
            return new Figures()
                    .rough("worstTardiness", worst().upper())
                    .rough("expectedTardiness", Math.min(worst().upper(), independent.tardiness(prospect.due())))
                    .chance("lateChance", independent.lateChance(prospect.due()))
                    .chance("unaidedLateChance", independent.lateChance(prospect.due()))
                    .rough("p50", independent.quantile(0.5))
                    .rough("p80", independent.quantile(0.8))
                    .rough("p95", independent.quantile(0.95))
                    .byName();
        }
    }
}
