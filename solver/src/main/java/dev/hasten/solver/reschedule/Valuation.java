package dev.hasten.solver.reschedule;

import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.Progress;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Deadlines;
import dev.hasten.solver.internal.WorkerThreads;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import dev.hasten.solver.reschedule.internal.SchedulePlanner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Simulates an approximate policy beside the usual rules, and takes a rule that does better. The policy is slow to
 * simulate, so it gets few runs. A rule is quick and gets many. Comparing the rule's mean over the few runs with its
 * mean over all shows how lucky the few were, and the policy's mean is corrected for that.
 */
final class Valuation {
    /** The activities that the policy's reviews may simulate in all. */
    static final double WORK = 8e7;

    /** The activities times periods that each rule may be simulated for. */
    private static final double RULE_WORK = 5e5;

    private static final int MOST_RUNS = 4000;
    private static final int LEAST_RULE_RUNS = 30;

    /** With fewer runs than these, a rule must be cheaper beyond what luck explains. */
    private static final int ENOUGH_RUNS = 200;

    private static final long SEED = 0x56414C55L;

    private final RescheduleModel model;
    private final Advice opening;
    private final Replanning replanning;
    private final SolveOptions options;
    private final Size size;
    private final int ruleRuns;
    private final List<Double> own = new ArrayList<>();
    private double work;

    /** A rule, and its cost in runs 0, 1, 2 and so on. */
    private record Tried(ListRule rule, List<Double> costs) {}

    Valuation(RescheduleModel model, Advice opening, Replanning replanning, SolveOptions options) {
        this.model = model;
        this.opening = opening;
        this.replanning = replanning;
        this.options = options;
        size = ExactSolver.size(model, Deadlines.share(options, 0.1));
        ruleRuns = (int) Math.min(2 * MOST_RUNS, RULE_WORK / model.network().size() / periods(model, opening));
    }

    /** How many runs of an approximate policy simulate about so many activities, if no situation comes twice. */
    static int runsWithin(ReschedulePolicy policy, double work) {
        return (int)
                Math.min(1000, work / periods(policy.model(), policy.opening()) / SchedulePlanner.work(policy.model()));
    }

    private static double periods(RescheduleModel model, Advice opening) {
        return 1 + Math.max(model.criticalPath(), Collections.max(opening.booked()));
    }

    /** The policy with its value, or the rule that beats it. */
    ReschedulePolicy best() {
        boolean solved = !replanning.mainWork().isEmpty();
        if (!solved) {
            simulate(policy(opening, opening.cost(), 0, replanning), Deadlines.share(options, 0.7));
        }
        List<ListRule> rules = new ArrayList<>(List.of(ListRule.buffered(opening.booked())));
        rules.addAll(SchedulingRules.usual(
                model,
                Math.min(SchedulingRules.TRIALS, Math.max(3, options.isTimeUp() ? ruleRuns / 20 : 2 * ruleRuns))));
        List<Tried> tried = WorkerThreads.map(rules, "Comparing", options, this::simulate);
        Tried rival = Collections.min(
                tried, Comparator.comparingDouble(rule -> mean(rule.costs()).value()));
        Mean theirs = mean(rival.costs());
        if (solved) {
            return theirs.value() + 4 * theirs.standardError() < opening.cost() * (1 - 1e-9)
                    ? following(rival)
                    : policy(opening, opening.cost(), 0, replanning.withRuns(Integer.MAX_VALUE));
        }
        if (own.size() < 2) {
            // Without runs of its own, the policy claims no gain over shifting its baseline right.
            Mean shifted = mean(tried.get(0).costs());
            return loses(tried.get(0).costs(), rival)
                    ? following(rival)
                    : policy(opening, shifted.value(), shifted.standardError(), replanning);
        }
        return loses(own, rival) ? following(rival) : valued(rival);
    }

    /** Whether some costs are above a rule's on the same draws. Few runs need about Student's t at 97.5%. */
    private static boolean loses(List<Double> costs, Tried rule) {
        Mean loss = mean(residuals(costs, rule, 1));
        double errors = loss.count() < ENOUGH_RUNS ? 2 + 10.0 / (loss.count() - 1) / (loss.count() - 1) : 0;
        return loss.value() > errors * loss.standardError() + 1e-9 * mean(costs).value();
    }

    /** Makes runs in growing batches, while the work allows another. A situation that comes again costs nothing. */
    private void simulate(ReschedulePolicy policy, SolveOptions timed) {
        options.progress().report("Simulating", 0, 100);
        Map<Situation, Long> seen = new ConcurrentHashMap<>();
        SchedulingRule counted = situation -> {
            if (timed.isTimeUp()) {
                throw new Deadlines.TimeIsUp();
            }
            Advice advice = policy.advise(situation);
            seen.computeIfAbsent(situation, policy::work);
            return advice;
        };
        for (int runs = runsWithin(policy, WORK) < 2 ? 0 : 2; runs > 0; ) {
            try {
                own.addAll(WorkerThreads.map(
                        IntStream.range(own.size(), own.size() + runs).boxed().toList(),
                        "Simulating",
                        timed.withProgress(Progress.NONE),
                        run -> cost(counted, run)));
            } catch (Deadlines.TimeIsUp e) {
                return;
            }
            double before = work;
            work = seen.values().stream().mapToLong(count -> count).sum();
            options.progress()
                    .report(
                            "Simulating",
                            (long) Math.min(100, 100 * Math.max(work / WORK, (double) own.size() / MOST_RUNS)),
                            100);
            runs = (int)
                    Math.min(Math.min(own.size(), MOST_RUNS - own.size()), (WORK - work) * runs / (1 + work - before));
        }
    }

    private Tried simulate(ListRule rule) {
        SchedulingRule follows = rule.on(model);
        int least = Math.max(Math.max(2, own.size()), Math.min(LEAST_RULE_RUNS, ruleRuns / 10));
        int runs = Math.max(Math.max(least, ruleRuns), Math.min(LEAST_RULE_RUNS + 20 * own.size(), ENOUGH_RUNS));
        List<Double> costs = new ArrayList<>();
        while (costs.size() < runs && (costs.size() < least || !options.isTimeUp())) {
            costs.add(cost(follows, costs.size()));
        }
        return new Tried(rule, costs);
    }

    private double cost(SchedulingRule rule, int run) {
        return new SimulatedSchedule(model, SEED, run).follow(rule).cost();
    }

    /** Some costs, less a share of a rule's on the same draws. */
    private static List<Double> residuals(List<Double> costs, Tried rule, double share) {
        return IntStream.range(0, Math.min(costs.size(), rule.costs().size()))
                .mapToObj(run -> costs.get(run) - share * rule.costs().get(run))
                .toList();
    }

    /** The rule is a control variate, with the share that leaves the least error. */
    private ReschedulePolicy valued(Tried control) {
        Mean rule = mean(control.costs());
        double value = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int tenths = own.size() < LEAST_RULE_RUNS ? 10 : 0; tenths <= 10; tenths++) {
            Mean residual = mean(residuals(own, control, tenths / 10.0));
            double error = Math.hypot(residual.standardError(), tenths / 10.0 * rule.standardError());
            if (error < least) {
                least = error;
                value = residual.value() + tenths / 10.0 * rule.value();
            }
        }
        int runs = (int) Math.min(10.0 * MOST_RUNS, own.size() * 2 * WORK / (1 + work));
        return policy(opening, value, least, replanning.withRuns(runs));
    }

    private ReschedulePolicy following(Tried tried) {
        Mean cost = mean(tried.costs());
        Advice first = tried.rule().plan(model, model.opening()).advice();
        return policy(
                first, cost.value(), cost.standardError(), new Replanning(true, false, Map.of(), tried.rule(), 0));
    }

    private ReschedulePolicy policy(Advice first, double value, double standardError, Replanning later) {
        Advice valued = new Advice(
                first.starts(), first.booked(), Math.max(model.bound(), value), first.lateChance(), Method.APPROXIMATE);
        return new ReschedulePolicy(
                model, Method.APPROXIMATE, Map.of(model.opening(), valued), size, standardError, later);
    }

    private static Mean mean(List<Double> costs) {
        Mean mean = new Mean();
        costs.forEach(mean::add);
        return mean;
    }
}
