package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.Progress;
import dev.hasten.solver.internal.AverageCost;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.Multisets;
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PriorityRule;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A dispatcher that looks up the relative value of each state: the optimum of Melchiors, section 7.1, or the best of
 * the policies that keep orders in sequence, section 7.3. Time and memory are proportional to the states.
 */
public final class ShopTable implements Dispatcher {
    /** The bytes that solving takes for a state. */
    public static final int BYTES = AverageCost.BYTES + 180;

    /** Events that come together leave more units idle than any listed state has. So many starts are searched. */
    private static final int UNLISTED_STARTS = 4;

    private final ShopStates shop;
    private final double[] values;
    private final double cost;

    private ShopTable(ShopStates shop, double[] values, double cost) {
        this.shop = shop;
        this.values = values;
        this.cost = cost;
    }

    /** Solves a model, unless it has more than so many states. */
    static Optional<ShopTable> solve(PortfolioModel model, boolean inSequence, long limit, Progress progress) {
        int orders = model.regime().maxOrders();
        if (orders > Multisets.MOST_COUNT
                || (inSequence
                                ? Multisets.countAll(model.network().size(), orders)
                                : model.size().states())
                        > limit) {
            return Optional.empty();
        }
        try {
            ShopStates shop = new ShopStates(model, inSequence);
            ShopGraph graph = new ShopGraph(shop, limit, progress);
            AverageCost solved = graph.solve(progress);
            return Optional.of(new ShopTable(
                    shop,
                    Arrays.stream(graph.ranks)
                            .mapToDouble(rank -> solved.values()[rank])
                            .toArray(),
                    solved.cost()));
        } catch (ShopGraph.TooLarge e) {
            return Optional.empty();
        }
    }

    double cost() {
        return cost;
    }

    int states() {
        return values.length;
    }

    @Override
    public synchronized boolean dispatch(PortfolioModel model, List<Job> jobs, double now) {
        if (model.regime().preempt()) {
            jobs.forEach(Job::stop);
        }
        int[] state = {};
        int[] stages = jobs.stream().mapToInt(shop.stages::of).toArray();
        for (int stage : stages) {
            state = Multisets.move(state, -1, stage);
        }
        if (jobs.size() > model.regime().maxOrders() || Double.isInfinite(value(state, UNLISTED_STARTS))) {
            PriorityRule.BD_GC_D.dispatch(model, jobs, now);
            return false;
        }
        if (model.regime().preempt()) {
            assign(model, jobs, stages, state);
        }
        for (int choice = shop.choice(state); choice >= 0; choice = shop.choice(state)) {
            int[] before = state;
            // Of starts that are as good as each other, the oldest order's is taken.
            List<ShopStates.Move> moves = shop.moves(state, choice);
            double least = moves.stream()
                    .mapToDouble(move -> value(shop.after(before, move)))
                    .min()
                    .orElseThrow();
            ShopStates.Move best = moves.stream()
                    .filter(move -> value(shop.after(before, move)) <= least + 1e-9 * Math.abs(cost))
                    .min(Comparator.comparingInt(move -> oldest(jobs, stages, move)))
                    .orElseThrow();
            int job = oldest(jobs, stages, best);
            jobs.get(job).run(best.activity(), true);
            stages[job] = shop.stages.of(jobs.get(job));
            state = shop.after(state, best);
        }
        return true;
    }

    private void assign(PortfolioModel model, List<Job> jobs, int[] stages, int[] state) {
        List<ShopStates.Move> moves = shop.moves(state, -1);
        double[] gains = moves.stream()
                .mapToDouble(move -> (value(state) - value(shop.after(state, move)))
                        / shop.stages.get(move.stage()).type.mean(move.activity()))
                .toArray();
        int[] idle =
                IntStream.range(0, model.resources().size()).map(model::units).toArray();
        for (int best = ShopGraph.greatest(gains); best >= 0; best = ShopGraph.greatest(gains)) {
            ShopStates.Move move = moves.get(best);
            int resource = shop.stages.get(move.stage()).type.resource(move.activity());
            for (int order = 0; order < move.orders() && idle[resource] > 0; order++, idle[resource]--) {
                jobs.get(oldest(jobs, stages, move)).run(move.activity(), true);
            }
            gains[best] = 0;
        }
    }

    private static int oldest(List<Job> jobs, int[] stages, ShopStates.Move move) {
        int job = 0;
        while (stages[job] != move.stage() || (jobs.get(job).waiting() & (1L << move.activity())) == 0) {
            job++;
        }
        return job;
    }

    private double value(int[] state) {
        return value(state, UNLISTED_STARTS);
    }

    /** Infinite if the state is not in the table, and no choice leads there within so many starts. */
    private double value(int[] state, int starts) {
        int number = shop.states.find(state);
        int choice = number >= 0 || starts == 0 ? -1 : shop.choice(state);
        if (choice < 0) {
            return number >= 0 ? values[number] : Double.POSITIVE_INFINITY;
        }
        return shop.moves(state, choice).stream()
                .mapToDouble(move -> value(shop.after(state, move), starts - 1))
                .min()
                .orElseThrow();
    }

    void write(DataOutput out) throws IOException {
        Binary.writeTable(out, values, new double[values.length]);
    }

    /** The states are listed again, in the same order. */
    static ShopTable read(PortfolioModel model, boolean inSequence, double cost, DataInput in) throws IOException {
        ShopStates shop = new ShopStates(model, inSequence);
        return new ShopTable(
                shop,
                Binary.readTable(in, new double[new ShopGraph(shop, Long.MAX_VALUE, Progress.NONE).ranks.length]),
                cost);
    }
}
