package dev.hasten.solver.npv.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.npv.SimulatedProject;
import dev.hasten.solver.npv.StartRule;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A policy for networks too wide for a table. Delaying an activity saves interest on its cost, and loses interest on
 * the project's worth W if it turns out critical. The chance of that is taken to fall exponentially with its slack, so
 * an activity starts once its slack is at most θσ(κ + ln(W / cost)), where σ is the spread of the longest chain. The
 * settings θ and κ are chosen by simulation, which is seeded and limited by count.
 */
public final class SlackPolicy extends SolvedPolicy<NpvModel> implements NpvPolicy {
    private static final double[] WIDTHS = {0.1, 0.2, 0.3, 0.45, 0.7, 1.1, 1e6};
    private static final double[] SHIFTS = {-2, -1, 0, 1};
    private static final long SEED = 0x4E5056;

    /** The activities to simulate: for each setting that is tried, for the value, and for one forecast. */
    private static final double TUNING = 6e4;

    private static final double VALUING = 8e5;
    private static final double FORECASTING = 1e4;
    private static final double BOUND_STATES = 2e7;

    private final double[] tails;
    private final double[] spreads;
    private final double width;
    private final double shift;
    private final double value;
    private final Estimate estimate;

    /** By activity: the logarithm of its cost, and that cost carried forward to the end of its longest chain. */
    private final double[] logCosts;

    private final double[] carried;

    private SlackPolicy(NpvModel model, double width, double shift, double value, Estimate estimate) {
        super(model, Method.APPROXIMATE);
        this.width = width;
        this.shift = shift;
        this.value = value;
        this.estimate = estimate;
        tails = model.network().tails(model::meanPeriods);
        spreads = Arrays.stream(
                        model.network().tails(activity -> model.meanPeriods(activity) * model.meanPeriods(activity)))
                .map(Math::sqrt)
                .toArray();
        logCosts = IntStream.range(0, tails.length)
                .mapToDouble(activity -> StrictMath.log(model.cost(activity)))
                .toArray();
        carried = carried(model);
    }

    private static double[] carried(NpvModel model) {
        double[] growth =
                model.network().tails(activity -> StrictMath.log1p(model.terms().discount() / model.rate(activity)));
        return IntStream.range(0, growth.length)
                .mapToDouble(activity -> model.cost(activity) * StrictMath.exp(Math.min(600, growth[activity])))
                .toArray();
    }

    /** Finds a policy, with its simulated value and a bound. */
    public static NpvPolicy solve(NpvModel model, SolveOptions options) {
        Estimate none = new Estimate(0, 0);
        Map<String, SlackPolicy> candidates = new LinkedHashMap<>();
        for (double width : WIDTHS) {
            Arrays.stream(SHIFTS)
                    .forEach(shift ->
                            candidates.put(width + " " + shift, new SlackPolicy(model, width, shift, 1, none)));
        }
        SlackPolicy best = requireNonNull(candidates.get(Collections.max(
                        run(model, candidates, TUNING, SEED, options), Comparator.comparingDouble(Performance::mean))
                .policy()));
        Performance valued = run(model, Map.of(Performance.OURS, best), VALUING, SEED + 1, options)
                .get(0);
        boolean given = model.terms().abandon() && valued.mean() <= 0;
        return new SlackPolicy(
                model,
                best.width,
                best.shift,
                given ? 0 : valued.mean(),
                new Estimate(given ? 0 : valued.standardError(), bound(model, options)));
    }

    private static List<Performance> run(
            NpvModel model, Map<String, SlackPolicy> rules, double activities, long seed, SolveOptions options) {
        return Performance.compare(
                rules,
                runs(model, activities),
                options,
                (rule, run, tally) ->
                        new SimulatedProject(model, seed, run).follow(rule).addTo(tally));
    }

    private static int runs(NpvModel model, double activities) {
        double size = model.network().size();
        return (int) Math.max(4, activities / size / Math.max(1, size / 300));
    }

    /**
     * The exact value of the longest chains alone, with the other activities' costs taken off the payoff. Each of those
     * must start before its longest chain does, so it costs no less than that.
     */
    private static double bound(NpvModel model, SolveOptions options) {
        Chains chains = new Chains(model.network(), 24);
        int taken = chains.within(BOUND_STATES);
        double[] carried = carried(model);
        List<NpvModel.Activity> tasks = new ArrayList<>();
        for (int chain = 0; chain < taken; chain++) {
            for (int place = 0; place < chains.members[chain].length; place++) {
                int[] least = chains.least[chain][place + 1].clone();
                least[chain]--;
                List<String> after = IntStream.range(0, taken)
                        .filter(other -> least[other] > 0)
                        .mapToObj(other -> model.network().id(chains.members[other][least[other] - 1]))
                        .toList();
                NpvModel.Activity task = model.activity(chains.members[chain][place]);
                tasks.add(new NpvModel.Activity(
                        task.id(), task.name(), after, task.mean(), task.cash(), task.cashRate(), false));
                carried[chains.members[chain][place]] = 0;
            }
        }
        NpvModel.Terms terms = new NpvModel.Terms(
                Math.max(0, model.terms().payoff() - Arrays.stream(carried).sum()),
                model.terms().discount(),
                true);
        return new ValueTable(
                        new NpvModel(model.name(), model.timing(), terms, tasks),
                        false,
                        false,
                        options.withMemory(Long.MAX_VALUE))
                .first();
    }

    @Override
    public BitSet work(BitSet finished, BitSet open, BitSet running) {
        return model.withAnchors(bySlack(finished, open, running), open);
    }

    private BitSet bySlack(BitSet finished, BitSet open, BitSet running) {
        BitSet work = (BitSet) running.clone();
        if (model.terms().abandon()
                && value <= 0
                && running.isEmpty()
                && finished.stream()
                        .allMatch(activity -> model.activity(activity).isAutomatic())) {
            return work;
        }
        double worth = model.terms().payoff();
        for (int activity = finished.nextClearBit(0);
                activity < tails.length;
                activity = finished.nextClearBit(activity + 1)) {
            worth -= carried[activity];
        }
        int[] activities = open.stream().toArray();
        int critical = activities[0];
        int cheapest = critical;
        for (int activity : activities) {
            critical = tails[activity] > tails[critical] ? activity : critical;
            cheapest = model.cashRate(activity) > model.cashRate(cheapest) ? activity : cheapest;
        }
        if (worth <= 0) {
            work.set(work.isEmpty() ? cheapest : work.nextSetBit(0));
            return work;
        }
        double logWorth = StrictMath.log(worth) - model.terms().discount() * tails[critical];
        for (int activity : activities) {
            if (tails[critical] - tails[activity]
                            <= width * spreads[critical] * Math.max(0, shift + logWorth - logCosts[activity])
                    || activity == critical) {
                work.set(activity);
            }
        }
        return work;
    }

    @Override
    public Forecast forecast(BitSet finished, BitSet running) {
        double[] simulated = simulate(model, this, finished, running);
        double expected = finished.isEmpty() && running.isEmpty() ? value : simulated[0];
        return new Forecast(expected, expected - simulated[1]);
    }

    @Override
    public boolean isExact(BitSet finished, BitSet running) {
        return false;
    }

    /** A rule's mean value from a state, and its mean gain over starting early on the same draws. */
    static double[] simulate(NpvModel model, StartRule rule, BitSet finished, BitSet running) {
        double[] means = new double[2];
        int runs = runs(model, FORECASTING);
        for (int run = 0; run < runs; run++) {
            SimulatedProject project = new SimulatedProject(model, SEED + 2, run, finished);
            running.stream().forEach(activity -> project.start(activity, 0));
            means[0] += project.follow(rule).value() / runs;
            means[1] += (project.value()
                            - new SimulatedProject(model, SEED + 2, run, finished)
                                    .follow(StartRule.EARLY)
                                    .value())
                    / runs;
        }
        return means;
    }

    @Override
    public double value() {
        return value;
    }

    @Override
    public Optional<Estimate> estimate() {
        return Optional.of(estimate);
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeBoolean(false);
        Binary.writeDoubles(out, width, shift, value, estimate.standardError(), estimate.bound());
    }

    /** Reads what {@link #write} wrote after its first byte. */
    public static NpvPolicy read(NpvModel model, DataInput in) throws IOException {
        return new SlackPolicy(
                model,
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                new Estimate(in.readDouble(), in.readDouble()));
    }
}
