package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Mean;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Deadlines;
import dev.hasten.solver.internal.WorkerThreads;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.npv.SimulatedProject;
import dev.hasten.solver.npv.StartRule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds an {@link ApproximateNpv} policy.
 *
 * <ol>
 *   <li>It divides the project into parts in up to two ways, and solves the parts exactly.
 *   <li>It simulates the {@link PartsRule}s of those tables, the best {@link SlackRule} and starting early, all on the
 *       same draws.
 *   <li>It tries to improve on the winner with a {@link LinkedRule}.
 *   <li>It values the result on fresh draws, where that must beat starting early again.
 * </ol>
 *
 * <p>Simulation is seeded and limited by count, so only a time limit can change the result.
 */
public final class ApproximateNpvSolver {
    /** The most states that the tables of one rule may have together. */
    private static final double STATES = 8e6;

    /** A time limit or little memory lowers that number, at these rates. */
    private static final double STATES_A_SECOND = 4e5;

    private static final double BYTES_A_STATE = 32;
    private static final double LEAST_STATES = 2e4;

    /** How much an activity's cost counts towards its place in the core, in the first and the second division. */
    private static final double FIRST_COST_WEIGHT = 0.25;

    private static final double SECOND_COST_WEIGHT = 0.7;

    /** The second division, and added links, are only tried while so many seconds of a time limit are left. */
    private static final double SECONDS_FOR_MORE_TABLES = 15;

    /** The seconds of a time limit that tuning the slack rule needs, for up to a thousand activities. */
    private static final double SECONDS_TO_TUNE = 5;

    /** The work of each stage for each rule, in simulated activities. Tuning and valuing get double without tables. */
    private static final double TUNING = 3e4;

    private static final double COMPARING = 1.5e5;
    private static final double VALUING = 4e5;

    /** A stage checks about so many times whether it can stop early. */
    private static final int ROUNDS = 20;

    /** A mean is precise once its standard error is this share of it, after at least {@link #LEAST_RUNS} runs. */
    private static final double PRECISION = 5e-4;

    private static final int LEAST_RUNS = 400;

    /** With fewer runs than this, a comparison says nothing. */
    private static final int LEAST_RUNS_TO_COMPARE = 50;

    /** A difference of so many standard errors is taken as certain. */
    private static final double CLEARLY = 4;

    private static final long SEED = 0x4E5059;

    private final NpvModel model;
    private final SolveOptions options;

    /** The rule whose tables take the luck out of simulated runs; see {@link LowVarianceRun}. */
    private final @Nullable TableRule guide;

    private ApproximateNpvSolver(NpvModel model, SolveOptions options, @Nullable TableRule guide) {
        this.model = model;
        this.options = options;
        this.guide = guide;
    }

    /** Finds a policy, with its simulated value and a bound. */
    public static NpvPolicy solve(NpvModel model, SolveOptions options) {
        double affordable = Math.min(
                STATES_A_SECOND * options.secondsLeft().getAsDouble(), (double) options.memory() / BYTES_A_STATE);
        return solve(model, Math.max(LEAST_STATES, Math.min(STATES, affordable)), options);
    }

    /** Finds a policy whose tables have at most so many states together. */
    public static NpvPolicy solve(NpvModel model, double states, SolveOptions options) {
        List<Division.Core> cores = Division.cores(model, states, FIRST_COST_WEIGHT, options);
        List<PartsRule> byParts = new ArrayList<>();
        for (Division division : divisions(model, cores, states, options)) {
            PartTables tables = new PartTables(model, division);
            tables.fill(options);
            byParts.addAll(PartsRule.settings(tables));
        }
        double bound = Subproject.bound(model, cores.get(cores.size() - 1).activities(), options);
        ApproximateNpvSolver solver =
                new ApproximateNpvSolver(model, options, byParts.isEmpty() ? null : byParts.get(0));
        return solver.valued(solver.improvedByLinks(solver.winner(byParts), states), bound);
    }

    private static List<Division> divisions(
            NpvModel model, List<Division.Core> cores, double states, SolveOptions options) {
        Division first = Division.within(model, cores, states).orElse(null);
        if (first == null) {
            return List.of();
        }
        if (first.sides().isEmpty() || !hasTimeForMoreTables(options)) {
            return List.of(first);
        }
        Division second = Division.within(model, Division.cores(model, states, SECOND_COST_WEIGHT, options), states)
                .orElse(first);
        return Stream.of(first, second).distinct().toList();
    }

    private static boolean hasTimeForMoreTables(SolveOptions options) {
        return options.secondsLeft().getAsDouble() > SECONDS_FOR_MORE_TABLES;
    }

    private StartRule winner(List<PartsRule> byParts) {
        if (!byParts.isEmpty() && isOptimal(byParts.get(0))) {
            return byParts.get(0);
        }
        List<StartRule> finalists = new ArrayList<>(byParts);
        finalists.add(bestSlackRule());
        finalists.add(StartRule.EARLY);
        return options.isTimeUp() ? finalists.get(0) : best(finalists, "Comparing", COMPARING, SEED + 1);
    }

    private StartRule bestSlackRule() {
        double secondsNeeded = SECONDS_TO_TUNE * Math.max(1, model.network().size() / 1000.0);
        if (options.secondsLeft().getAsDouble() < secondsNeeded) {
            return SlackRule.untuned(model);
        }
        return new ApproximateNpvSolver(model, options, null)
                .best(SlackRule.settings(model), "Tuning", guide == null ? 2 * TUNING : TUNING, SEED);
    }

    /** The exact policy of the project with added links, if there is one that does as well as a rule; else the rule. */
    private StartRule improvedByLinks(StartRule rule, double states) {
        if (guide == null || guide.tables().count() == 1 || !hasTimeForMoreTables(options)) {
            return rule;
        }
        options.progress().report("Adding links", 0, 1);
        AddedLinks links = AddedLinks.within(model, rule, states, options).orElse(null);
        if (links == null || options.isTimeUp()) {
            return rule;
        }
        LinkedRule linked = new LinkedRule(model, links);
        linked.tables().fill(options);
        List<Mean> means = simulate(
                List.of(linked, rule),
                "Comparing",
                COMPARING,
                SEED + 3,
                soFar -> options.isTimeUp() || isDecided(soFar));
        // The linked rule's value is known almost exactly, so the other rule must be ahead by more than its own doubt.
        return cautious(means.get(0)) >= cautious(means.get(1)) ? linked : rule;
    }

    private static double cautious(Mean mean) {
        return mean.value() - mean.standardError();
    }

    /** The rule with the greatest mean, found in a third of the time that is left; the first if that is too short. */
    private StartRule best(List<StartRule> rules, String stage, double activities, long seed) {
        SolveOptions third = Deadlines.share(options, 1.0 / 3);
        List<Mean> means = simulate(rules, stage, activities, seed, soFar -> third.isTimeUp() || isDecided(soFar));
        boolean hurried = third.isTimeUp() && means.get(0).count() < LEAST_RUNS_TO_COMPARE;
        return rules.get(hurried ? 0 : means.indexOf(leader(means)));
    }

    private static Mean leader(List<Mean> means) {
        return Collections.max(means, Comparator.comparingDouble(Mean::value));
    }

    /** Whether each rule is known precisely, or is clearly behind. */
    private static boolean isDecided(List<Mean> means) {
        Mean leader = leader(means);
        return means.stream()
                .allMatch(mean -> isPrecise(mean) || mean.value() + CLEARLY * mean.standardError() < leader.value());
    }

    private NpvPolicy valued(StartRule winner, double bound) {
        List<StartRule> rules = Stream.of(winner, StartRule.EARLY).distinct().toList();
        List<Mean> means = simulate(
                rules,
                "Valuing",
                guide == null ? 2 * VALUING : VALUING,
                SEED + 2,
                soFar -> isPrecise(soFar.get(0)) || (options.isTimeUp() && !mayStillPay(leader(soFar))));
        int last = rules.size() - 1;
        // After the few runs that a time limit may leave, starting early must be clearly ahead to replace a rule that
        // pays.
        double doubt =
                options.isTimeUp() && means.get(0).value() > 0 ? means.get(0).standardError() : 0;
        int taken = means.get(last).value() > means.get(0).value() + doubt && !isOptimal(winner) ? last : 0;
        double value = Math.min(bound, means.get(taken).value());
        if (model.terms().abandon() && value <= 0) {
            return new ApproximateNpv(model, rules.get(taken), 0, new Estimate(0, bound));
        }
        return new ApproximateNpv(
                model, rules.get(taken), value, new Estimate(means.get(taken).standardError(), bound));
    }

    /** Whether a rule has one table of the whole project, so that another can only beat it by luck. */
    private boolean isOptimal(StartRule rule) {
        return rule instanceof PartsRule parts && parts.tables().count() == 1 && model.isMarkovian();
    }

    /** A project is not abandoned on a few unlucky runs, even if the time is up. */
    private boolean mayStillPay(Mean mean) {
        return model.terms().abandon() && mean.value() <= 0 && mean.value() + CLEARLY * mean.standardError() > 0;
    }

    private static boolean isPrecise(Mean mean) {
        return mean.count() >= LEAST_RUNS && mean.standardError() <= PRECISION * Math.abs(mean.value());
    }

    /** Simulates rules on the same draws, round by round, until their means are enough or the count is reached. */
    private List<Mean> simulate(
            List<StartRule> rules, String stage, double activities, long seed, Predicate<List<Mean>> enough) {
        int runs = ApproximateNpv.runs(model, guide, activities);
        int round = Math.max(2, Math.min(LEAST_RUNS, runs / ROUNDS));
        List<Mean> means = Stream.generate(Mean::new).limit(rules.size()).toList();
        double[] values = new double[round * rules.size()];
        try (WorkerThreads<String> workers = new WorkerThreads<>(options.threads(), () -> stage)) {
            for (int done = 0; done == 0 || (done < runs && !enough.test(means)); done += round) {
                options.progress().report(stage, done, runs);
                int first = done;
                workers.run(
                        0,
                        values.length,
                        true,
                        (same, job) ->
                                values[job] = valueOf(rules.get(job % rules.size()), seed, first + job / rules.size()));
                for (int job = 0; job < values.length; job++) {
                    means.get(job % rules.size()).add(values[job]);
                }
            }
        }
        return means;
    }

    private double valueOf(StartRule rule, long seed, int run) {
        TableRule bestGuide = rule instanceof LinkedRule linked ? linked : guide;
        return LowVarianceRun.value(new SimulatedProject(model, seed, run), rule, bestGuide);
    }
}
