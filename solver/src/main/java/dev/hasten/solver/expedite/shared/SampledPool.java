package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.capacity.Allocation;
import dev.hasten.solver.capacity.Bid;
import dev.hasten.solver.capacity.Prices;
import dev.hasten.solver.capacity.Supply;
import dev.hasten.solver.expedite.internal.StateGraph;
import dev.hasten.solver.internal.Draws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some futures of a pool in which each period's capacity goes to the greatest gains by the orders' tables. They show
 * what each order will have to beat, which in a small pool is a matter of luck, and what the pool will cost.
 */
final class SampledPool {
    /** The equally likely cases that stand for the prices of a period. */
    private static final int CASES = 12;

    /** An order that only ties with its rival wins in every other case. */
    private static final double TIE = 1e-5;

    private final List<PricedTable> tables;
    private final Supply supply;
    private final int[][][] units;
    private final @Nullable Supply most;
    private final int horizon;
    private final int runs;

    /** By period, capacity and run: the price for an order that gets some, and for one that does not. */
    private final double[][][] toKeep;

    private final double[][][] toGet;

    /** By order, a bit for each period, capacity and run in which it got units; see {@link #place}. */
    private final BitSet[] served;

    private double cost;

    SampledPool(List<PricedTable> tables, Supply supply, int runs) {
        most = tables.isEmpty() ? null : tables.get(0).prices.most();
        this.tables = tables;
        this.supply = supply;
        this.runs = runs;
        units = tables.stream()
                .map(table -> table.order.problem.graph.units(supply))
                .toArray(int[][][]::new);
        horizon = tables.stream().mapToInt(table -> table.order.horizon).max().orElse(0);
        toKeep = new double[horizon][supply.names().size()][runs];
        toGet = new double[horizon][supply.names().size()][runs];
        served = Stream.generate(BitSet::new).limit(tables.size()).toArray(BitSet[]::new);
        for (int run = 0; run < runs; run++) {
            int[] states = tables.stream().mapToInt(table -> table.order.state).toArray();
            for (int period = 0; period < horizon; period++) {
                work(run, period, states);
            }
        }
    }

    private void work(int run, int period, int[] states) {
        int[] open = IntStream.range(0, states.length)
                .filter(order -> period < tables.get(order).order.horizon
                        && states[order] < tables.get(order).order.problem.graph.finished)
                .toArray();
        List<PricedTable.BestSteps> bestByOrder = new ArrayList<>();
        List<List<Bid>> bids = new ArrayList<>();
        for (int order : open) {
            PricedTable.BestSteps byBundle = tables.get(order).new BestSteps().of(period, states[order]);
            bestByOrder.add(byBundle);
            List<Bid> own = new ArrayList<>();
            for (int bundle = 1; bundle < byBundle.costs.length; bundle++) {
                own.add(new Bid(units[order][bundle], byBundle.costs[0] - byBundle.costs[bundle]));
            }
            bids.add(own);
        }
        Allocation allocation = new Allocation(bids, supply.at(period));
        for (int capacity = 0; capacity < supply.names().size(); capacity++) {
            toKeep[period][capacity][run] = allocation.bestRefused(capacity);
            toGet[period][capacity][run] = allocation.leastServed(capacity);
            for (int i = 0; i < open.length; i++) {
                served[open[i]].set(place(period, capacity, run), allocation.units(i, capacity) > 0);
            }
        }
        Draws draws = Draws.ofRun(0, run);
        for (int i = 0; i < open.length; i++) {
            int bundle = allocation.chosen(i) + 1;
            states[open[i]] = take(
                    tables.get(open[i]),
                    period,
                    states[open[i]],
                    bestByOrder.get(i).steps[bundle],
                    draws.uniform(open[i], period));
        }
    }

    /**
     * Takes a step, and returns the next state. Only what the step loses against the order's best if it were alone is
     * counted, which leaves out most of the luck.
     */
    private int take(PricedTable table, int period, int state, StateGraph.Step step, double luck) {
        cost += table.order.regret(period, state, step) / runs;
        int outcome = 0;
        for (double left = luck - step.chances[0]; left >= 0 && outcome < step.next.length - 1; ) {
            left -= step.chances[++outcome];
        }
        return step.next[outcome];
    }

    private int place(int period, int capacity, int run) {
        return (period * supply.names().size() + capacity) * runs + run;
    }

    /** What the orders lose, in all, by having to share. */
    double costOfSharing() {
        return cost;
    }

    /** Whether any order was ever refused. */
    boolean isCrowded() {
        return Arrays.stream(toKeep)
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .anyMatch(price -> price > 0);
    }

    /** What one of the orders will have to beat. */
    Prices pricesFor(int order) {
        return prices(served[order], tables.get(order).order.horizon);
    }

    /** What a further order would have to beat. */
    Prices pricesForAnother() {
        return prices(new BitSet(), horizon);
    }

    private Prices prices(BitSet own, int periods) {
        float[][][] prices = new float[periods][CASES][supply.names().size()];
        double[] sample = new double[runs];
        for (int period = 0; period < periods; period++) {
            for (int capacity = 0; capacity < supply.names().size(); capacity++) {
                for (int run = 0; run < runs; run++) {
                    sample[run] = (own.get(place(period, capacity, run)) ? toKeep : toGet)[period][capacity][run];
                }
                Arrays.sort(sample);
                for (int each = 0; each < CASES; each++) {
                    double price = sample[(2 * each + 1) * runs / (2 * CASES)];
                    prices[period][each][capacity] = (float) (price * (each % 2 == 0 ? 1 - TIE : 1 + TIE));
                }
            }
        }
        return new Prices(supply.names(), prices, most);
    }
}
