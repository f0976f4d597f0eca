package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.Crew;
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import dev.hasten.solver.portfolio.Priorities;
import dev.hasten.solver.portfolio.PriorityRule;
import dev.hasten.solver.portfolio.SimulatedShop;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Chooses how to run a shop: exactly if the table fits; else by the index rule, in sequence, or by an approximate
 * value, unless simulation shows a priority rule to be better. All limits are counts, and all simulation is seeded.
 */
public final class PortfolioSolver {
    private static final String EXACT = "exact";
    private static final String INDEX = "index";
    private static final String SEQUENCE = "sequence";
    private static final String ADP = "adp";

    private static final long MOST_STATES = 4_000_000;
    private static final long MOST_IN_SEQUENCE = 1_500_000;
    private static final long SEED = 0x53484F50;

    /** The activities to simulate for each policy in the final comparison, and for each candidate in tuning. */
    private static final double COMPARING = 4e5;

    private static final double TUNING = 4e4;

    /** With one unit that is never interrupted, and no limit on orders, this is optimal (theorem 7.2.1). */
    private static final Priorities INDEX_RULE =
            queues -> (job, activity) -> job.type.weight() / job.type.work(job.unscheduled(), new double[] {1});

    private PortfolioSolver() {}

    private record Solved(
            PortfolioModel model, String methodName, Dispatcher dispatcher, double value, Optional<Estimate> estimate)
            implements PortfolioPolicy {
        @Override
        public Method method() {
            return methodName.equals(EXACT) ? Method.EXACT : Method.APPROXIMATE;
        }

        @Override
        public boolean isSlow() {
            return false;
        }

        @Override
        public Size size() {
            Size all = model.size();
            return method() == Method.EXACT && dispatcher instanceof ShopTable table
                    ? new Size(table.states(), all.finishedSets(), (double) table.states() * ShopTable.BYTES, false)
                    : all;
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeUTF(methodName);
            Estimate known = estimate.orElse(new Estimate(0, value));
            Binary.writeDoubles(out, value, known.standardError(), known.bound());
            if (dispatcher instanceof ShopTable table) {
                table.write(out);
            } else if (dispatcher instanceof ValuePriorities priorities) {
                priorities.write(out);
            }
        }
    }

    /** Finds a policy. */
    public static PortfolioPolicy solve(PortfolioModel model, SolveOptions options) {
        PriorityRule rule = model.regime().rule();
        boolean markov = rule == null
                && model.types().stream()
                        .allMatch(type -> type.terms().late() == 0
                                && type.activities().stream().allMatch(operation -> operation.duration() == null));
        boolean asked = options.method() == Method.EXACT;
        ModelException.require(
                !asked || (markov && model.regime().maxOrders() != PortfolioModel.UNLIMITED),
                "An exact policy needs `maxOrders` and exponential durations,"
                        + " and no `late` cost or `rule`. Use `--method auto`.");
        long fitting = Math.min(Integer.MAX_VALUE / 64, options.memory() / ShopTable.BYTES);
        Optional<ShopTable> exact = markov && options.method() != Method.APPROXIMATE
                ? ShopTable.solve(model, false, asked ? fitting : Math.min(fitting, MOST_STATES), options.progress())
                : Optional.empty();
        if (exact.isPresent()) {
            return new Solved(model, EXACT, exact.get(), exact.get().cost(), Optional.empty());
        }
        if (asked) {
            throw model.size().tooLarge(model.name(), options.memory());
        }
        if (rule != null) {
            return valued(model, rule.toString(), rule);
        }
        Map<String, Dispatcher> candidates = new LinkedHashMap<>();
        if (model.resources().size() == 1
                && model.units(0) == 1
                && !model.regime().preempt()
                && model.types().stream().allMatch(type -> type.terms().late() == 0)) {
            if (model.regime().maxOrders() == PortfolioModel.UNLIMITED) {
                return valued(model, INDEX, INDEX_RULE);
            }
            candidates.put(INDEX, INDEX_RULE);
        }
        if (markov) {
            ShopTable.solve(model, true, Math.min(fitting, MOST_IN_SEQUENCE), options.progress())
                    .ifPresent(table -> candidates.put(SEQUENCE, table));
        }
        return bySimulation(model, candidates, options);
    }

    /** The policy of an approximate value, whatever else would fit. */
    public static PortfolioPolicy approximateValue(PortfolioModel model, SolveOptions options) {
        return valued(model, ADP, tune(model, options));
    }

    private static Dispatcher tune(PortfolioModel model, SolveOptions options) {
        return ValuePriorities.tune(model, PriorityRule.BD_GC_U, orders(model, TUNING), SEED + 2, options);
    }

    /** Takes the first candidate, or a later one that is better by more than two standard errors of the difference. */
    private static PortfolioPolicy bySimulation(
            PortfolioModel model, Map<String, Dispatcher> candidates, SolveOptions options) {
        if (!candidates.containsKey(SEQUENCE)) {
            candidates.put(ADP, tune(model, options));
        }
        Arrays.stream(PriorityRule.values()).forEach(rule -> candidates.put(rule.toString(), rule));
        List<Map.Entry<String, Dispatcher>> named = List.copyOf(candidates.entrySet());
        List<double[]> batches = Crew.map(
                named,
                "Comparing",
                options,
                candidate -> new SimulatedShop(model, orders(model, COMPARING), SEED)
                        .follow(candidate.getValue())
                        .batches());
        int best = 0;
        for (int other = 1; other < named.size(); other++) {
            Mean gains = new Mean();
            for (int batch = 0; batch < batches.get(0).length; batch++) {
                gains.add(batches.get(best)[batch] - batches.get(other)[batch]);
            }
            // The approximate value has no claim to be kept against a rule that merely looks better.
            double margin = named.get(best).getValue() instanceof ShopTable ? 2 : 0;
            best = gains.value() > margin * gains.standardError() ? other : best;
        }
        return valued(model, named.get(best).getKey(), named.get(best).getValue());
    }

    private static int orders(PortfolioModel model, double activities) {
        return (int) Math.min(
                activities / 10,
                activities * model.types().size() / model.network().size());
    }

    /** A table's cost is known. Any other is simulated, on orders that chose nothing. */
    private static PortfolioPolicy valued(PortfolioModel model, String method, Dispatcher dispatcher) {
        if (dispatcher instanceof ShopTable table) {
            return new Solved(model, method, table, table.cost(), Optional.of(new Estimate(0, bound(model))));
        }
        Performance simulated = new SimulatedShop(model, 2 * orders(model, COMPARING), SEED + 1)
                .follow(dispatcher)
                .result(method);
        return new Solved(
                model,
                method,
                dispatcher,
                simulated.mean(),
                Optional.of(new Estimate(simulated.standardError(), bound(model))));
    }

    /** Every order is either turned away, or stays at least as long as its longest chain. */
    private static double bound(PortfolioModel model) {
        return model.types().stream()
                .mapToDouble(type -> {
                    OrderType.Terms terms = type.terms();
                    double chain = type.longest(type.unfinished(0));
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
        String method = in.readUTF();
        double value = in.readDouble();
        Estimate estimate = new Estimate(in.readDouble(), in.readDouble());
        Dispatcher dispatcher = switch (method) {
            case EXACT, SEQUENCE -> ShopTable.read(model, method.equals(SEQUENCE), value, in);
            case ADP -> ValuePriorities.read(model, in);
            case INDEX -> INDEX_RULE;
            default ->
                PriorityRule.named(method)
                        .orElseThrow(() ->
                                new ModelException("This version lacks the method `" + method + "`. Upgrade Hasten."));
        };
        return new Solved(
                model, method, dispatcher, value, method.equals(EXACT) ? Optional.empty() : Optional.of(estimate));
    }
}
