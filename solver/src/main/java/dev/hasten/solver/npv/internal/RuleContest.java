package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Mean;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Crew;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.npv.SimulatedProject;
import dev.hasten.solver.npv.StartRule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds an {@link ApproximateNpv} by simulating rules on the same draws: the exact tables of two {@link Division}s, the
 * best {@link SlackRule}, and starting early. The winner is valued on fresh draws, where it must beat starting early
 * again. Simulation is seeded and limited by count, so only a time limit can change the result.
 */
public final class RuleContest {
    /** The states that the tables may have in all, and how many of them a second of a time limit affords. */
    private static final double STATES = 8e6;

    private static final double STATES_A_SECOND = 4e5;
    private static final double LEAST_STATES = 2e4;
    private static final double BYTES_A_STATE = 32;

    /** The weights of cost in the two divisions that are tried. The second needs so many seconds of a time limit. */
    private static final double BY_TIME = 0.25;

    private static final double BY_COST = 0.7;
    private static final double SECONDS_FOR_TWO = 15;

    /**
     * The activities to simulate: for each setting of the slack rule, for each finalist, and for the value. Without
     * tables, the first and the last are doubled.
     */
    private static final double TUNING = 3e4;

    private static final double COMPARING = 1.5e5;
    private static final double VALUING = 4e5;
    private static final int ROUNDS = 20;

    /** The seconds of a time limit that tuning needs, for up to a thousand activities. */
    private static final double SECONDS_TO_TUNE = 5;

    /** A mean is precise once its standard error is this share of it, after at least so many runs. */
    private static final double PRECISION = 5e-4;

    private static final int LEAST_RUNS = 400;
    private static final int TELLING_RUNS = 50;

    /** A rule is out of the contest once it is so many standard errors behind. */
    private static final double CLEARLY = 4;

    private static final long SEED = 0x4E5059;

    private final NpvModel model;
    private final SolveOptions options;

    /** Those that take the luck out of every rule's runs. */
    private final @Nullable PartTables tables;

    private RuleContest(NpvModel model, SolveOptions options, @Nullable PartTables tables) {
        this.model = model;
        this.options = options;
        this.tables = tables;
    }

    /** Finds a policy, with its simulated value and a bound. */
    public static NpvPolicy solve(NpvModel model, SolveOptions options) {
        double affordable = Math.min(
                STATES_A_SECOND * options.secondsLeft().getAsDouble(), (double) options.memory() / BYTES_A_STATE);
        return solve(model, Math.max(LEAST_STATES, Math.min(STATES, affordable)), options);
    }

    /** The same with tables of at most so many states in all. */
    public static NpvPolicy solve(NpvModel model, double states, SolveOptions options) {
        List<Division.Core> cores = Division.cores(model, states, BY_TIME, options);
        Optional<Division> first = Division.within(model, cores, states);
        List<PartTables> divided = new ArrayList<>();
        first.ifPresent(division -> divided.add(new PartTables(model, division)));
        if (first.isPresent()
                && !first.get().sides().isEmpty()
                && options.secondsLeft().getAsDouble() > SECONDS_FOR_TWO) {
            Division.within(model, Division.cores(model, states, BY_COST, options), states)
                    .filter(division -> !division.equals(first.get()))
                    .ifPresent(division -> divided.add(new PartTables(model, division)));
        }
        divided.forEach(tables -> tables.fill(options));
        double bound = Subproject.bound(model, cores.get(cores.size() - 1).activities(), options);
        RuleContest contest = new RuleContest(model, options, divided.isEmpty() ? null : divided.get(0));
        List<StartRule> byTables = divided.stream()
                .flatMap(tables -> PartsRule.settings(tables).stream())
                .toList();
        return contest.valued(contest.winner(byTables), bound);
    }

    private StartRule winner(List<StartRule> byTables) {
        List<StartRule> finalists = new ArrayList<>(byTables);
        if (!finalists.isEmpty() && isOptimal(finalists.get(0))) {
            return finalists.get(0);
        }
        double seconds = SECONDS_TO_TUNE * Math.max(1, model.network().size() / 1000.0);
        finalists.add(
                options.secondsLeft().getAsDouble() < seconds
                        ? SlackRule.untuned(model)
                        : new RuleContest(model, options, null)
                                .best(SlackRule.settings(model), "Tuning", tables == null ? 2 * TUNING : TUNING, SEED));
        finalists.add(StartRule.EARLY);
        return options.isTimeUp() ? finalists.get(0) : best(finalists, "Comparing", COMPARING, SEED + 1);
    }

    /** The rule with the greatest mean, found in a third of the time that is left; the first if that is too short. */
    private StartRule best(List<StartRule> rules, String stage, double activities, long seed) {
        double reserve = Math.min(Double.MAX_VALUE, options.secondsLeft().getAsDouble() * 2 / 3);
        List<Mean> means = simulate(
                rules,
                stage,
                activities,
                seed,
                sofar -> options.secondsLeft().getAsDouble() <= reserve || isDecided(sofar));
        boolean hurried =
                options.secondsLeft().getAsDouble() <= reserve && means.get(0).count() < TELLING_RUNS;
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
                tables == null ? 2 * VALUING : VALUING,
                SEED + 2,
                sofar -> isPrecise(sofar.get(0)) || (options.isTimeUp() && !mayStillPay(leader(sofar))));
        int last = rules.size() - 1;
        // The few runs that a time limit may leave must show a clear gain, unless the project would be abandoned.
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
        int runs = ApproximateNpv.runs(model, tables, activities);
        int round = Math.max(2, Math.min(LEAST_RUNS, runs / ROUNDS));
        List<Mean> means = Stream.generate(Mean::new).limit(rules.size()).toList();
        double[] values = new double[round * rules.size()];
        try (Crew<String> crew = new Crew<>(options.threads(), () -> stage)) {
            for (int done = 0; done == 0 || (done < runs && !enough.test(means)); done += round) {
                options.progress().report(stage, done, runs);
                int first = done;
                crew.run(
                        0,
                        values.length,
                        true,
                        (same, job) -> values[job] = SteadyRun.value(
                                new SimulatedProject(model, seed, first + job / rules.size()),
                                rules.get(job % rules.size()),
                                tables));
                for (int job = 0; job < values.length; job++) {
                    means.get(job % rules.size()).add(values[job]);
                }
            }
        }
        return means;
    }
}
