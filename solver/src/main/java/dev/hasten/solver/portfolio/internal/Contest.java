package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.Mean;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Deadlines;
import dev.hasten.solver.internal.WorkerThreads;
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.FlowTimes;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PriorityRule;
import dev.hasten.solver.portfolio.SimulatedShop;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares dispatchers on the same simulated orders. All entries run in short <i>heats</i>, and the best few in
 * a longer <i>final</i>. The winner is then valued in a <i>trial</i> on fresh orders, because its cost in the
 * final is partly luck. A busy shop is slow to simulate, so its runs have fewer orders.
 */
final class Contest {
    static final long SEED = 0x53484F50;

    /** The activities to simulate for each candidate in tuning, in the heats, and in the final. */
    static final double TUNING = 4e4;

    static final double HEATS = 1e5;
    static final double FINAL = 8e5;

    /** With more orders than this in the shop, runs get shorter in proportion. */
    private static final double BUSY = 25;

    /** The same if work may be interrupted, where every event has all the work ranked afresh. */
    private static final double BUSY_WITH_INTERRUPTIONS = 6;

    private static final int LEAST_ORDERS = 200;
    private static final int FINALISTS = 3;

    private final PortfolioModel model;
    private final SolveOptions options;
    private final double scale;

    /** A dispatcher, under the name of its method. */
    record Entry(String method, Dispatcher dispatcher) {
        static Entry of(PriorityRule rule) {
            return new Entry(rule.toString(), rule);
        }
    }

    /** An entry, with its cost per period in each batch of orders. */
    record Result(Entry entry, List<Double> batches) {
        double cost() {
            return batches.stream().mapToDouble(cost -> cost).average().orElseThrow();
        }
    }

    Contest(PortfolioModel model, SolveOptions options) {
        this.model = model;
        this.options = options;
        double busy = model.regime().preempt() ? BUSY_WITH_INTERRUPTIONS : BUSY;
        scale = Math.min(1, busy / new FlowTimes(model, PriorityRule.FCFS, 1000, SEED - 1).orders());
    }

    /** How many orders make a run of about so many activities. Once time is up, every run is a very short one. */
    int orders(double activities) {
        double afforded = options.isTimeUp() ? Math.min(activities, TUNING / 4) : activities;
        double orders = Math.min(
                afforded / 10, afforded * model.types().size() / model.network().size());
        return (int) Math.max(LEAST_ORDERS, scale * orders);
    }

    /** The stable entries by their cost, the cheapest first. */
    List<Result> heats(List<Entry> entries) {
        return run(entries, HEATS, SEED, "Comparing");
    }

    /**
     * Simulates the entries. If time runs out meanwhile, all are run again briefly, so that they stay comparable.
     */
    private List<Result> run(List<Entry> entries, double activities, long seed, String stage) {
        int orders = orders(activities);
        boolean brief = options.isTimeUp();
        AtomicBoolean overtaken = new AtomicBoolean();
        List<Result> results = WorkerThreads.map(entries, stage, options, entry -> {
            SimulatedShop shop = new SimulatedShop(model, orders, seed);
            overtaken.compareAndSet(false, !follow(shop, entry.dispatcher(), brief));
            return new Result(entry, Arrays.stream(shop.batches()).boxed().toList());
        });
        if (overtaken.get()) {
            return run(entries, activities, seed, stage);
        }
        return results.stream()
                .filter(result -> Double.isFinite(result.cost()))
                .sorted(Comparator.comparingDouble(Result::cost))
                .toList();
    }

    /** Runs a shop to its end, and returns true. Unless the run is brief, it stops with false when time is up. */
    private boolean follow(SimulatedShop shop, Dispatcher dispatcher, boolean brief) {
        try {
            shop.follow(dispatcher, job -> {
                if (!brief && options.isTimeUp()) {
                    throw new Deadlines.TimeIsUp();
                }
            });
            return true;
        } catch (Deadlines.TimeIsUp e) {
            return false;
        }
    }

    /**
     * The best entries, best first, after a longer run of the first few of the heats and of the best rule.
     *
     * @param favourite stays first unless another is cheaper by two standard errors of the difference
     */
    List<Entry> ranking(List<Result> heats, @Nullable Entry favourite) {
        List<Entry> sorted = heats.stream()
                .sorted(Comparator.comparingDouble(Result::cost))
                .map(Result::entry)
                .toList();
        if (options.isTimeUp()) {
            return Stream.concat(Stream.ofNullable(favourite), sorted.stream()).toList();
        }
        Set<Entry> finalists = new LinkedHashSet<>(Stream.ofNullable(favourite).toList());
        sorted.stream().limit(favourite == null ? FINALISTS : 1).forEach(finalists::add);
        sorted.stream()
                .filter(entry -> entry.dispatcher() instanceof PriorityRule)
                .limit(2)
                .forEach(finalists::add);
        List<Result> results = run(List.copyOf(finalists), favourite == null ? FINAL : FINAL / 2, SEED + 3, "Choosing");

        Set<Entry> ranking = new LinkedHashSet<>();
        results.stream()
                .filter(result -> result.entry().equals(favourite) && !isBeaten(result, results.get(0)))
                .forEach(result -> ranking.add(result.entry()));
        if (options.isTimeUp()) {
            // A final that the time limit cut short says less than the heats did.
            ranking.addAll(sorted);
        } else {
            results.forEach(result -> ranking.add(result.entry()));
            sorted.stream().filter(entry -> !finalists.contains(entry)).forEach(ranking::add);
        }
        return List.copyOf(ranking);
    }

    private static boolean isBeaten(Result result, Result rival) {
        Mean loss = new Mean();
        IntStream.range(0, result.batches().size())
                .forEach(batch ->
                        loss.add(result.batches().get(batch) - rival.batches().get(batch)));
        return loss.value() > 2 * loss.standardError();
    }

    /** Simulates a dispatcher on orders that played no part in choosing it. */
    SimulatedShop trial(Dispatcher dispatcher) {
        options.progress().report("Simulating", 0, 1);
        SimulatedShop shop = new SimulatedShop(model, orders(FINAL), SEED + 1);
        return follow(shop, dispatcher, options.isTimeUp()) ? shop : trial(dispatcher);
    }
}
