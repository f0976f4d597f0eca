package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.capacity.PoolComparison;
import dev.hasten.solver.capacity.Supply;
import dev.hasten.solver.internal.Draws;
import dev.hasten.solver.internal.WorkerThreads;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Runs the open orders of some pools to their ends, with no new arrivals, under Hasten's policy and two rules. */
public final class SimulatedPools {
    private static final String GREATEST_GAIN = "greatest-gain";
    private static final String EARLIEST_DUE = "earliest-due";

    private SimulatedPools() {}

    /** A pool's open orders, and the capacity that they share. */
    public record Pool(List<BookedOrder> orders, Supply supply) {}

    /** Every rule meets the same luck. */
    public static PoolComparison compare(List<Pool> pools, int runs, long seed, Progress progress) {
        Map<String, Function<Pool, PoolRules.Rule>> rules = new LinkedHashMap<>();
        rules.put(Performance.OURS, pool -> new PricedRule(pool.orders, pool.supply));
        rules.put(GREATEST_GAIN, pool -> PoolRules.greatestGain(pool.supply));
        rules.put(EARLIEST_DUE, pool -> PoolRules.earliestDue(pool.supply));
        AtomicLong done = new AtomicLong();
        Runnable counted = () -> progress.report("Simulating", done.incrementAndGet(), (long) rules.size() * runs);
        List<Performance> results = WorkerThreads.map(
                List.copyOf(rules.entrySet()),
                "Simulating",
                SolveOptions.defaults(),
                rule -> simulate(
                        rule.getKey(),
                        pools,
                        pools.stream().map(rule.getValue()).toList(),
                        runs,
                        seed,
                        counted));
        return new PoolComparison(
                results, pools.stream().mapToDouble(SimulatedPools::bound).sum());
    }

    private static Performance simulate(
            String name, List<Pool> pools, List<PoolRules.Rule> rules, int runs, long seed, Runnable counted) {
        Mean total = new Mean();
        Mean late = new Mean();
        Mean periods = new Mean();
        for (int run = 0; run < runs; run++) {
            double cost = 0;
            for (int pool = 0; pool < pools.size(); pool++) {
                for (RunningOrder order : run(
                        pools.get(pool), rules.get(pool), Draws.ofRun(seed, run).split(pool))) {
                    cost += order.cost();
                    late.add(order.endedLate() ? 1 : 0);
                    periods.add(order.periods());
                }
            }
            total.add(cost);
            counted.run();
        }
        return new Performance(name, runs, total.value(), total.standardError(), late.value(), periods.value());
    }

    private static List<RunningOrder> run(Pool pool, PoolRules.Rule rule, Draws luck) {
        List<RunningOrder> all = IntStream.range(0, pool.orders.size())
                .mapToObj(number -> new RunningOrder(number, pool.orders.get(number), luck.split(number)))
                .toList();
        List<RunningOrder> open = all;
        for (int period = 0; !open.isEmpty(); period++) {
            List<int[]> plans = rule.plans(open, period);
            for (int place = 0; place < open.size(); place++) {
                open.get(place).work(plans.get(place));
            }
            open = open.stream().filter(RunningOrder::isOpen).toList();
        }
        return all;
    }

    /** An order that is too large for prices counts as if it were alone, and as taking nothing from the others. */
    private static double bound(Pool pool) {
        double bound = 0;
        double alone = 0;
        for (BookedOrder order : pool.orders) {
            boolean proven = order.policy().method() == Method.EXACT;
            double value = proven
                    ? order.policy()
                            .forecast(order.state(), order.periodsLeft())
                            .expectedCost()
                    : Double.NaN;
            bound += order.problem() == null ? value : 0;
            alone += value;
        }
        bound += Relaxation.closely(PricedRule.positions(pool.orders), pool.supply)
                .bound();
        return Math.max(bound, alone) * (1 - 1e-9);
    }
}
