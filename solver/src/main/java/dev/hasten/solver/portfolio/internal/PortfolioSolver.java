package dev.hasten.solver.portfolio.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import dev.hasten.solver.Estimate;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Performance;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Deadlines;
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.FlowTimes;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import dev.hasten.solver.portfolio.PriorityRule;
import dev.hasten.solver.portfolio.SimulatedShop;
import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Chooses how to run a shop: exactly if the table fits; else by the approximation or the priority rule that does best
 * in simulation. Apart from a time limit that is asked for, all limits are counts, and all simulation is seeded.
 */
public final class PortfolioSolver {
    private static final long MOST_STATES = 4_000_000;
    private static final long MOST_IN_SEQUENCE = 1_500_000;

    /** For a table of a simpler shop, which is one candidate of several. */
    private static final long MOST_STANDING_IN = 400_000;

    /** The steps that a table may take, unless an exact policy is asked for. */
    private static final double MOST_STEPS = 4e8;

    /** A table that takes lateness for holding is trusted if lateness is less than this share of the cost. */
    private static final double SLIGHT = 0.01;

    

    /** The rule to fall back on if every rule seems unstable. It serves old orders first, so none waits for ever. */
    private static final PriorityRule OLDEST_FIRST = PriorityRule.WEDD;

    private final PortfolioModel model;
    private final SolveOptions options;
    private final Contest contest;

    /** The dispatchers that were tried and are stable, with their costs in the heats. */
    private final List<Contest.Result> heats = new ArrayList<>();

    private PortfolioSolver(PortfolioModel model, SolveOptions options) {
        this.model = model;
        this.options = options;
        contest = new Contest(model, options);
    }

    /** Finds a policy. */
    public static PortfolioPolicy solve(PortfolioModel model, SolveOptions options) {
        PriorityRule rule = model.regime().rule();
        boolean plain = rule == null && PlainShops.isPlain(model);
        if (options.method() == Method.EXACT) {
            ModelException.require(
                    plain && model.regime().maxOrders() != PortfolioModel.UNLIMITED,
                    "An exact policy needs `maxOrders` and exponential durations,"
                            + " and no `late` cost or `rule`. Use `--method auto`.");
            return exact(
                    model,
                    ShopTable.solve(new ShopStates(model, false), fitting(options), Double.POSITIVE_INFINITY, options)
                            .orElseThrow(() -> options.isTimeUp()
                                    ? Deadlines.missed(model)
                                    : model.size().tooLarge(model.name(), options.memory())));
        }
        Optional<ShopTable> table =
                plain && options.method() == Method.AUTO ? table(model, false, MOST_STATES, options) : Optional.empty();
        if (table.isPresent()) {
            return exact(model, table.get());
        }
        PortfolioSolver solver = new PortfolioSolver(model, options);
        if (rule != null) {
            return solver.first(List.of(Contest.Entry.of(rule)));

    }
        return solver.approximate();
    }

    /** The policy of an approximate value, whatever else would fit. */
    public static PortfolioPolicy approximateValue(PortfolioModel model, SolveOptions options) {
        PortfolioSolver solver = new PortfolioSolver(model, options);
        return solver.first(List.of(solver.tuned(solver.bestRule())));
    }

    /** Every approximation that applies to a shop, by the name of its method. For comparing them with each other. */
    public static Map<String, Dispatcher> approximations(PortfolioModel model, SolveOptions options) {
        PortfolioSolver solver = new PortfolioSolver(model, options);
        PriorityRule rule = solver.bestRule();
        FlowTimes seen = solver.flowTimes(rule);
        Map<String, Dispatcher> byMethod = new LinkedHashMap<>();
        solver.standIns(PlainShops.plain(model, seen), rule, seen)
                .forEach(entry -> byMethod.put(entry.method(), entry.dispatcher()));
        return byMethod;
    }

    private static long fitting(SolveOptions options) {
        return Math.min(Integer.MAX_VALUE / 64, options.memory() / ShopTable.BYTES);
    }

    private static Optional<ShopTable> table(
            PortfolioModel shop, boolean inSequence, long states, SolveOptions options) {
        long limit = Math.min(fitting(options), states);
        ShopStates all = new ShopStates(shop, inSequence);
        SolveOptions timed = Deadlines.share(options, 0.4);
        return ShopTable.isWithinReach(all, limit, MOST_STEPS, timed)
                ? ShopTable.solve(all, limit, MOST_STEPS, timed)
                : Optional.empty();

    }

    private static PortfolioPolicy exact(PortfolioModel model, ShopTable table) {
        return new SolvedShop(model, SolvedShop.EXACT, table, table.cost(), Optional.empty());
    }

    private PortfolioPolicy approximate() {
        List<Contest.Entry> entries = new ArrayList<>();
        if (model.resources().size() == 1
                && model.units(0) == 1
                && !model.regime().preempt()
                && model.types().stream().allMatch(type -> type.terms().late() == 0)) {
            entries.add(new Contest.Entry(SolvedShop.INDEX, SolvedShop.INDEX_RULE));
            if (model.regime().maxOrders() == PortfolioModel.UNLIMITED) {
                return first(entries);
            }
        }
        PriorityRule rule = bestRule();
        FlowTimes seen = flowTimes(rule);
        PortfolioModel plain = PlainShops.isPlain(model) ? model : PlainShops.plain(model, seen);
        boolean faithful = PlainShops.isExponential(model)
                && seen.lateCost()
                        <= SLIGHT
                                * heats.stream()
                                        .mapToDouble(Contest.Result::cost)
                                        .min()
                                        .orElse(0);
        Optional<Contest.Entry> sequence = table(plain, true, faithful ? MOST_IN_SEQUENCE : MOST_STANDING_IN, options)
                .map(table -> new Contest.Entry(SolvedShop.SEQUENCE, table));
        Contest.Entry favourite = faithful ? sequence.orElse(null) : null;
        if (favourite == null) {
            sequence.ifPresent(entries::add);
            entries.addAll(standIns(plain, rule, seen));
        }
        heats.addAll(contest.heats(entries));
        return first(contest.ranking(heats, favourite));
    }

    /** Runs the heats of the rules. No unstable one is ever the best. */
    private PriorityRule bestRule() {
        heats.addAll(contest.heats(Arrays.stream(PriorityRule.values())
                .map(Contest.Entry::of)
                .toList()));
        return heats.isEmpty()
                ? OLDEST_FIRST
                : (PriorityRule) heats.get(0).entry().dispatcher();
    }

    private FlowTimes flowTimes(PriorityRule rule) {
        return new FlowTimes(model, rule, contest.orders(Contest.HEATS), Contest.SEED);
    }

    private Contest.Entry tuned(PriorityRule rule) {
        return new Contest.Entry(
                SolvedShop.ADP,
                ValuePriorities.tune(
                        model, rule, contest.orders(Contest.TUNING), Contest.SEED + 2, Deadlines.share(options, 0.5)));
    }

    /** The approximations that there is time for. */
    private List<Contest.Entry> standIns(PortfolioModel plain, PriorityRule rule, FlowTimes seen) {
        List<Contest.Entry> entries = new ArrayList<>();
        if (options.isTimeUp()) {
            return entries;
        }
        entries.add(tuned(rule));
        PreemptivePriorities.solve(plain, seen.orders(), fitting(options), rule, Deadlines.share(options, 0.4))
                .ifPresent(table -> entries.add(new Contest.Entry(SolvedShop.PREEMPTIVE, table)));

    return entries;
    }

    /** The first of some entries that is stable in its trial. If none is, the first gets an infinite cost. */
    private PortfolioPolicy first(List<Contest.Entry> entries) {
        for (Contest.Entry entry : entries) {
            Optional<PortfolioPolicy> policy = valued(entry);
            if (policy.isPresent()) {
                return policy.get();
            }
        }
        Contest.Entry unstable = entries.isEmpty() ? Contest.Entry.of(OLDEST_FIRST) : entries.get(0);
        return solved(unstable, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    }

    /** A table's cost is known for its own shop, so only the difference is simulated. Empty if it is unstable. */
    private Optional<PortfolioPolicy> valued(Contest.Entry entry) {
        if (entry.dispatcher() instanceof ShopTable table && PlainShops.isPlain(model)) {
            return Optional.of(solved(entry, table.cost(), 0));
        }
        SimulatedShop trial = contest.trial(entry.dispatcher());
        Performance simulated = trial.result(entry.method());
        if (entry.dispatcher() instanceof ShopTable table && PlainShops.isExponential(model) && !options.isTimeUp()) {
            double[] own = trial.batches();
            double[] plain = new SimulatedShop(table.model(), simulated.runs(), Contest.SEED + 1)
                    .follow(table)
                    .batches();
            Mean extra = new Mean();
            IntStream.range(0, own.length).forEach(batch -> extra.add(own[batch] - plain[batch]));
            if (extra.standardError() < simulated.standardError()) {
                return Optional.of(solved(entry, table.cost() + extra.value(), extra.standardError()));
            }
        }
        return trial.isUnstable()
                ? Optional.empty()
                : Optional.of(solved(entry, simulated.mean(), simulated.standardError()));
    }

    private PortfolioPolicy solved(Contest.Entry entry, double value, double standardError) {
        return new SolvedShop(
                model, entry.method(), entry.dispatcher(), value, Optional.of(new Estimate(standardError, bound())));
    }

    /** Every order is either turned away, or stays at least as long as its longest chain. */
    private double bound() {
        return model.types().stream()
                .mapToDouble(type -> {
                    OrderType.Terms terms = type.terms();
                    double chain = type.longest(type.unfinished(0));
                    // Whether an order is turned away does not depend on its due date, so their mean gives a bound.
                    double kept = terms.holding() * chain
                            + (terms.late() > 0 ? terms.late() * Math.max(0, chain - terms.due()) : 0);
                    return terms.arrivalRate()
                            * (model.regime().maxOrders() == PortfolioModel.UNLIMITED
                                    ? kept
                                    : Math.min(kept, terms.payoff()));
                })
                .sum();
    }

    /** Reads a model's policy from a policy file. */
    public static PortfolioPolicy read(PortfolioModel model, DataInput in) throws IOException {
        return SolvedShop.read(model, in);
    }
}
