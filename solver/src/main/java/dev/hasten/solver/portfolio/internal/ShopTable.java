package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.AverageCost;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.Multisets;
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.Priorities;
import dev.hasten.solver.portfolio.PriorityRule;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * A dispatcher that looks up the relative value of each state: the optimum of Melchiors, section 7.1, or the best of
 * the policies that keep orders in sequence, section 7.3. Time and memory are proportional to the states.
 */
public final class ShopTable implements Dispatcher {
    /** The bytes that solving takes for a state. */
    public static final int BYTES = AverageCost.BYTES + 180;

    /**
     * Live, several events at one instant can leave more units idle than any listed state has. Up to this many
     * starts are then tried, in search of a listed state.
     */
    private static final int UNLISTED_STARTS = 4;

    /** A table with fewer states than this is solved at once, with no trial of a smaller shop. */
    private static final int FEW_STATES = 10_000;

    /** A state counts as one step of each round, or as this many if work may be interrupted. */
    private static final int STEPS_TO_CHOOSE = 6;

    private final ShopStates shop;
    private final double[] values;
    private final double cost;

    private ShopTable(ShopStates shop, double[] values, double cost) {
        this.shop = shop;
        this.values = values;
        this.cost = cost;
    }

    /** A rough count of a model's states, which leaves out what runs. */
    static double roughStates(PortfolioModel model, boolean inSequence) {
        int orders = model.regime().maxOrders();
        if (orders > Multisets.MOST_COUNT) {
            return Double.POSITIVE_INFINITY;
        }
        return inSequence
                ? Multisets.countAll(model.network().size(), orders)
                : model.size().states();
    }

    /**
     * Whether {@link #solve} is likely to succeed within its limits. It tries a shop with room for half as many orders,
     * whose table is much smaller and takes at least a third as many rounds.
     */
    static boolean isWithinReach(ShopStates shop, long limit, double steps, SolveOptions options) {
        double rough = roughStates(shop.model, shop.inSequence);
        int orders = shop.model.regime().maxOrders();
        if (rough > limit || rough < FEW_STATES || orders < 4) {
            return rough <= limit;
        }
        ShopStates half = shop.withRoomFor(orders / 2);
        double share = roughStates(half.model, half.inSequence) / rough;
        return solve(half, (long) (limit * share), steps * share / 3, options).isPresent();
    }

    /** Solves a shop. The result is empty if it exceeds the limit on states, the steps, or the time left. */
    static Optional<ShopTable> solve(ShopStates shop, long limit, double steps, SolveOptions options) {
        PortfolioModel model = shop.model;
        if (roughStates(model, shop.inSequence) > limit) {
            return Optional.empty();
        }
        try {
            ShopGraph graph = new ShopGraph(shop, limit, limited(options, Double.POSITIVE_INFINITY));
            double rounds = steps / graph.ranks.length / (model.regime().preempt() ? STEPS_TO_CHOOSE : 1);
            AverageCost solved = graph.solve(limited(options, rounds));
            double[] values = Arrays.stream(graph.ranks)
                    .mapToDouble(rank -> solved.values()[rank])
                    .toArray();
            return Optional.of(new ShopTable(shop, values, solved.cost()));
        } catch (ShopGraph.TooLarge e) {
            return Optional.empty();
        }
    }

    /** Passes progress on, and stops the work after the given number of reports or when time is up. */
    private static Progress limited(SolveOptions options, double reports) {
        AtomicLong made = new AtomicLong();
        return (stage, done, total) -> {
            options.progress().report(stage, done, total);
            if (made.incrementAndGet() > reports || options.isTimeUp()) {
                throw new ShopGraph.TooLarge();
            }
        };
    }

    /** The shop whose states it has. */
    PortfolioModel model() {
        return shop.model;
    }

    /** Looks up some jobs in the table of a shop with interruptions. What they are running is ignored. */
    synchronized Outlook outlook(List<Job> jobs) {
        int[] state = {};
        for (Job job : jobs) {
            state = Multisets.move(state, -1, shop.stages.unstarted(job));
        }
        int[] now = state;
        return new Outlook(value(now, 0), (job, activity) -> finishing(now, job, activity));
    }

    /**
     * Values from the table. Each is infinite if the table lacks its state.
     *
     * @param value of the shop as it is
     * @param after of the shop once a job has finished an activity
     */
    record Outlook(double value, Priorities.Priority after) {}

    private synchronized double finishing(int[] state, Job job, int activity) {
        int stage = shop.stages.unstarted(job);
        return value(Multisets.move(state, stage, shop.stages.after(stage, activity)), 0);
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
            ShopStates.Move best = bestStart(jobs, stages, state, choice);
            int job = oldest(jobs, stages, best);
            jobs.get(job).run(best.activity(), true);
            stages[job] = shop.stages.of(jobs.get(job));
            state = shop.after(state, best);
        }
        return true;
    }

    /** The start that leads to the least value. Of starts that are as good as each other, it is the oldest order's. */
    private ShopStates.Move bestStart(List<Job> jobs, int[] stages, int[] state, int resource) {
        List<ShopStates.Move> moves = shop.moves(state, resource);
        double least = moves.stream()
                .mapToDouble(move -> value(shop.after(state, move)))
                .min()
                .orElseThrow();
        return moves.stream()
                .filter(move -> value(shop.after(state, move)) <= least + 1e-9 * Math.abs(cost))
                .min(Comparator.comparingInt(move -> oldest(jobs, stages, move)))
                .orElseThrow();
    }

    /** With interruptions: gives each unit to the activity that lowers the value fastest, if any lowers it. */
    private void assign(PortfolioModel model, List<Job> jobs, int[] stages, int[] state) {
        List<ShopStates.Move> moves = shop.moves(state, -1);
        double[] gains = moves.stream()
                .mapToDouble(move -> (value(state) - value(shop.after(state, move)))
                        / shop.stages.get(move.stage()).type.mean(move.activity()))
                .toArray();
        int[] idle =
                IntStream.range(0, model.resources().size()).map(model::units).toArray();
        for (int best = ShopGraph.greatest(gains, 0); best >= 0; best = ShopGraph.greatest(gains, 0)) {
            ShopStates.Move move = moves.get(best);
            int resource = shop.stages.get(move.stage()).type.resource(move.activity());
            for (int order = 0; order < move.orders() && idle[resource] > 0; order++, idle[resource]--) {
                jobs.get(oldest(jobs, stages, move)).run(move.activity(), true);
            }
            gains[best] = 0;
        }
    }

    /** The oldest job that can make a move; where lateness costs, the one that is due first. */
    private static int oldest(List<Job> jobs, int[] stages, ShopStates.Move move) {
        int first = -1;
        for (int number = 0; number < stages.length; number++) {
            Job job = jobs.get(number);
            boolean can = stages[number] == move.stage() && (job.waiting() & (1L << move.activity())) != 0;
            if (can && (first < 0 || (job.type.terms().late() > 0 && job.due < jobs.get(first).due))) {
                first = number;
            }
        }
        return first;
    }

    private double value(int[] state) {
        return value(state, UNLISTED_STARTS);
    }

    /** A state's value. It is infinite if the table lacks the state, and the given number of starts leads to none. */
    private double value(int[] state, int starts) {
        int number = shop.states.find(state);
        if (number >= 0) {
            return values[number];
        }
        int choice = starts == 0 ? -1 : shop.choice(state);
        if (choice < 0) {
            return Double.POSITIVE_INFINITY;
        }
        return shop.moves(state, choice).stream()
                .mapToDouble(move -> value(shop.after(state, move), starts - 1))
                .min()
                .orElseThrow();
    }

    void write(DataOutput out) throws IOException {
        Binary.writeTable(out, values, new double[values.length]);
    }

    /** A policy file holds only the values. The states are listed again, which gives them the same order. */
    static ShopTable read(PortfolioModel model, boolean inSequence, double cost, DataInput in) throws IOException {
        ShopStates shop = new ShopStates(model, inSequence);
        return new ShopTable(
                shop,
                Binary.readTable(in, new double[new ShopGraph(shop, Long.MAX_VALUE, Progress.NONE).ranks.length]),
                cost);
    }
}
