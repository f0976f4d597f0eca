package dev.hasten.solver.portfolio.internal;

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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Chooses how to run a shop. It solves the shop exactly if the table is within reach. Otherwise the
 * approximations and the priority rules meet in a {@link Contest}. Work is limited by counts and simulation is
 * seeded, so without a time limit the result is the same on every machine.
 */
public final class PortfolioSolver {
    /** The most states of the exact table, unless an exact policy is asked for. */
    private static final long MOST_STATES = 4_000_000;

    /** The most states of the in-sequence table, if it describes the real shop well. */
    private static final long MOST_IN_SEQUENCE = 1_500_000;

    /** The most states of the in-sequence table, if it is only one candidate among several. */
    private static final long MOST_AS_CANDIDATE = 400_000;

    /** The most states times rounds that a table may take, unless an exact policy is asked for. */
    private static final double MOST_STEPS = 4e8;

    /** A table treats late costs as holding costs. It is trusted if lateness is less than this share of all cost. */
    private static final double SLIGHT_LATENESS = 0.01;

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
        if (options.method() == Method.EXACT) {
            return exactAtAnySize(model, options);
        }
        PriorityRule rule = model.regime().rule();
        if (rule != null) {
            return new PortfolioSolver(model, options).firstStable(List.of(Contest.Entry.of(rule)));
        }
        if (options.method() == Method.AUTO && PlainShops.isPlain(model)) {
            Optional<ShopTable> table = table(model, false, MOST_STATES, options);
            if (table.isPresent()) {
                return exact(model, table.get());
            }
        }
        return new PortfolioSolver(model, options).approximate();
    }

    private static PortfolioPolicy exactAtAnySize(PortfolioModel model, SolveOptions options) {
        PortfolioModel.Regime regime = model.regime();
        ModelException.require(
                regime.rule() == null && PlainShops.isPlain(model) && regime.maxOrders() != PortfolioModel.UNLIMITED,
                "An exact policy needs `maxOrders` and exponential durations,"
                        + " and no `late` cost or `rule`. Use `--method auto`.");
        ShopStates states = new ShopStates(model, false);
        ShopTable table = ShopTable.solve(states, statesInMemory(options), Double.POSITIVE_INFINITY, options)
                .orElseThrow(() -> options.isTimeUp()
                        ? Deadlines.missed(model)
                        : model.size().tooLarge(model.name(), options.memory()));
        return exact(model, table);
    }

    /** The policy of the method {@code adp}, even if a better method applies. */
    public static PortfolioPolicy approximateValue(PortfolioModel model, SolveOptions options) {
        PortfolioSolver solver = new PortfolioSolver(model, options);
        return solver.firstStable(List.of(solver.tuned(solver.bestRule())));
    }

    /** Every approximation that applies to a shop, by the name of its method. For comparing them with each other. */
    public static Map<String, Dispatcher> approximations(PortfolioModel model, SolveOptions options) {
        PortfolioSolver solver = new PortfolioSolver(model, options);
        PriorityRule rule = solver.bestRule();
        FlowTimes seen = solver.flowTimes(rule);
        Map<String, Dispatcher> byMethod = new LinkedHashMap<>();
        solver.approximateEntries(PlainShops.plain(model, seen), rule, seen)
                .forEach(entry -> byMethod.put(entry.method(), entry.dispatcher()));
        return byMethod;
    }

    private static long statesInMemory(SolveOptions options) {
        return Math.min(Integer.MAX_VALUE / 64, options.memory() / ShopTable.BYTES);
    }

    private static Optional<ShopTable> table(
            PortfolioModel shop, boolean inSequence, long states, SolveOptions options) {
        long limit = Math.min(statesInMemory(options), states);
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
        if (suitsIndexRule()) {
            entries.add(new Contest.Entry(SolvedShop.INDEX, SolvedShop.INDEX_RULE));
            if (model.regime().maxOrders() == PortfolioModel.UNLIMITED) {
                return firstStable(entries);
            }
        }
        PriorityRule rule = bestRule();
        FlowTimes seen = flowTimes(rule);
        PortfolioModel plain = PlainShops.isPlain(model) ? model : PlainShops.plain(model, seen);
        boolean trusted = isNearlyPlain(seen);
        Optional<Contest.Entry> sequence = table(plain, true, trusted ? MOST_IN_SEQUENCE : MOST_AS_CANDIDATE, options)
                .map(table -> new Contest.Entry(SolvedShop.SEQUENCE, table));
        Contest.Entry favourite = trusted ? sequence.orElse(null) : null;
        if (favourite == null) {
            sequence.ifPresent(entries::add);
            entries.addAll(approximateEntries(plain, rule, seen));
        }
        heats.addAll(contest.heats(entries));
        return firstStable(contest.ranking(heats, favourite));
    }

    /** Whether the shop is one unit that is never interrupted, and lateness costs nothing. */
    private boolean suitsIndexRule() {
        return model.resources().size() == 1
                && model.units(0) == 1
                && !model.regime().preempt()
                && model.types().stream().allMatch(type -> type.terms().late() == 0);
    }

    /** Whether a table of the plain shop describes the real one well. */
    private boolean isNearlyPlain(FlowTimes seen) {
        double cost = heats.stream().mapToDouble(Contest.Result::cost).min().orElse(0);
        return PlainShops.isExponential(model) && seen.lateCost() <= SLIGHT_LATENESS * cost;
    }

    /** Runs the heats of the rules, and returns the cheapest stable one. */
    private PriorityRule bestRule() {
        heats.addAll(contest.heats(
                Arrays.stream(PriorityRule.values()).map(Contest.Entry::of).toList()));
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
    private List<Contest.Entry> approximateEntries(PortfolioModel plain, PriorityRule rule, FlowTimes seen) {
        List<Contest.Entry> entries = new ArrayList<>();
        if (options.isTimeUp()) {
            return entries;
        }
        entries.add(tuned(rule));
        PreemptivePriorities.solve(plain, seen.orders(), statesInMemory(options), rule, Deadlines.share(options, 0.4))
                .ifPresent(table -> entries.add(new Contest.Entry(SolvedShop.PREEMPTIVE, table)));
        return entries;
    }

    /** The first of some entries that is stable in its trial. If none is, the first gets an infinite cost. */
    private PortfolioPolicy firstStable(List<Contest.Entry> entries) {
        for (Contest.Entry entry : entries) {
            Optional<PortfolioPolicy> policy = valued(entry);
            if (policy.isPresent()) {
                return policy.get();
            }
        }
        Contest.Entry unstable = entries.isEmpty() ? Contest.Entry.of(OLDEST_FIRST) : entries.get(0);
        return solved(unstable, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /**
     * An entry's policy, with its cost; empty if the entry is unstable. A table's cost is known exactly for the
     * plain shop. So where it is more precise, only the difference between the real and the plain shop is simulated.
     */
    private Optional<PortfolioPolicy> valued(Contest.Entry entry) {
        if (entry.dispatcher() instanceof ShopTable table && PlainShops.isPlain(model)) {
            return Optional.of(solved(entry, table.cost(), 0));
        }
        SimulatedShop trial = contest.trial(entry.dispatcher());
        Performance simulated = trial.result(entry.method());
        if (entry.dispatcher() instanceof ShopTable table && PlainShops.isExponential(model) && !options.isTimeUp()) {
            Mean extra = costAbovePlainShop(trial, table, simulated.runs());
            if (extra.standardError() < simulated.standardError()) {
                return Optional.of(solved(entry, table.cost() + extra.value(), extra.standardError()));
            }
        }
        return trial.isUnstable()
                ? Optional.empty()
                : Optional.of(solved(entry, simulated.mean(), simulated.standardError()));
    }

    /** How much more each batch of a trial cost than the same orders cost in the table's own shop. */
    private static Mean costAbovePlainShop(SimulatedShop trial, ShopTable table, int orders) {
        double[] real = trial.batches();
        double[] plain = new SimulatedShop(table.model(), orders, Contest.SEED + 1)
                .follow(table)
                .batches();
        Mean extra = new Mean();
        IntStream.range(0, real.length).forEach(batch -> extra.add(real[batch] - plain[batch]));
        return extra;
    }

    private PortfolioPolicy solved(Contest.Entry entry, double value, double standardError) {
        return new SolvedShop(
                model, entry.method(), entry.dispatcher(), value, Optional.of(new Estimate(standardError, bound())));
    }

    /** No policy costs less: every order is either turned away, or stays at least as long as its longest chain. */
    private double bound() {
        return model.types().stream()
                .mapToDouble(type -> type.terms().arrivalRate() * leastCostOfAnOrder(type))
                .sum();
    }

    private double leastCostOfAnOrder(OrderType type) {
        OrderType.Terms terms = type.terms();
        double chain = type.longest(type.unfinished(0));
        // Whether an order is turned away does not depend on its due date, so the mean due date gives a bound.
        double lateness = terms.late() > 0 ? terms.late() * Math.max(0, chain - terms.due()) : 0;
        double ifKept = terms.holding() * chain + lateness;
        return model.regime().maxOrders() == PortfolioModel.UNLIMITED ? ifKept : Math.min(ifKept, terms.payoff());
    }

    /** Reads a model's policy from a policy file. */
    public static PortfolioPolicy read(PortfolioModel model, DataInput in) throws IOException {
        return SolvedShop.read(model, in);
    }
}
