package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.LeastSquares;
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.Priorities;
import dev.hasten.solver.portfolio.Queues;
import dev.hasten.solver.portfolio.SimulatedShop;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Ranks activities by how fast they lower a quadratic in the numbers of orders (Melchiors, sections 7.4.3 and 7.4.4).
 * Orders are counted by their sets of finished activities where those are few, the book's PSLin2, and else by their
 * open activities, its QLin2. The quadratic is fitted to the shop with interruptions.
 */
final class CountPolynomial implements Priorities {
    private static final int MOST_STAGES = 16;
    private static final int MOST_QUEUES = 32;
    private static final int ORDERS = 2000;
    private static final double FITTING_STEPS = 2e8;

    private final PortfolioModel model;

    /** For each type, its sets of finished activities; none if orders are counted by their open activities. */
    private final long[][] stages;

    /** For each type, the place of its first count. Place 0 is a constant. */
    private final int[] first;

    private final int size;

    /** Of the products of two counts, row by row up to the diagonal. */
    private final double[] weights;

    /** One equation of a fit: it fills in the factor of each weight, and returns what their sum should be, or NaN. */
    private interface Equation {
        double at(List<Job> jobs, double[] factors);
    }

    private CountPolynomial(PortfolioModel model, double @Nullable [] weights) {
        this.model = model;
        long[][] all = model.types().stream().map(CountPolynomial::stages).toArray(long[][]::new);
        stages = Arrays.stream(all).mapToInt(sets -> sets.length).sum() <= MOST_STAGES ? all : new long[0][];
        first = new int[all.length];
        int place = 1;
        for (int type = 0; type < first.length; type++) {
            first[type] = place;
            place += stages.length > 0
                    ? stages[type].length
                    : model.types().get(type).size();
        }
        size = place;
        this.weights = weights != null ? weights : new double[size * (size + 1) / 2];
    }

    /** Whether a model has few enough activities. */
    static boolean suits(PortfolioModel model) {
        return model.network().size() <= MOST_QUEUES;
    }

    /** Sorted, and cut short if they are too many. */
    private static long[] stages(OrderType type) {
        List<Long> sets = new ArrayList<>(List.of(0L));
        for (int i = 0; i < sets.size() && sets.size() <= MOST_STAGES; i++) {
            for (long open = type.open(sets.get(i)); open != 0; open &= open - 1) {
                long next = sets.get(i) | Long.lowestOneBit(open);
                if (type.unfinished(next) != 0 && !sets.contains(next)) {
                    sets.add(next);
                }
            }
        }
        return sets.stream().mapToLong(set -> set).sorted().toArray();
    }

    /** By regression on a table's values, away from a limit on orders that the real shop lacks (section 7.4.3.2). */
    static CountPolynomial fromTable(PortfolioModel plain, PreemptivePriorities table, long seed) {
        CountPolynomial terms = new CountPolynomial(plain, null);
        int most = table.room() == plain.regime().maxOrders() ? table.room() : table.room() / 2;
        return terms.fit(table, seed, (jobs, factors) -> {
            if (jobs.size() > most) {
                return Double.NaN;
            }
            terms.addChange(new double[terms.size], terms.counts(jobs), 1, factors);
            return table.table().outlook(jobs).value();
        });
    }

    /** With the least Bellman error under a dispatcher (section 7.4.3.3). The constant's place holds the cost. */
    static CountPolynomial fromPolicy(PortfolioModel plain, Dispatcher dispatcher, long seed) {
        CountPolynomial terms = new CountPolynomial(plain, null);
        return terms.fit(dispatcher, seed, (jobs, factors) -> -terms.drift(jobs, factors));
    }

    /** By least squares, over the states that a dispatcher leads to where work may be interrupted. */
    private CountPolynomial fit(Dispatcher dispatcher, long seed, Equation equation) {
        int terms = weights.length;
        double[][] products = new double[terms][terms];
        double[] targets = new double[terms];
        int every =
                1 + (int) ((double) ORDERS * model.network().size() / first.length * terms * terms / 2 / FITTING_STEPS);
        AtomicInteger seen = new AtomicInteger();
        new SimulatedShop(PlainShops.with(model, model.regime().maxOrders(), true), ORDERS, seed)
                .follow((shop, jobs, now) -> {
                    dispatcher.dispatch(shop, jobs, now);
                    double[] factors = new double[terms];
                    double target = seen.getAndIncrement() % every == 0 ? equation.at(jobs, factors) : Double.NaN;
                    for (int i = 0; i < terms && Double.isFinite(target); i++) {
                        targets[i] += factors[i] * target;
                        for (int j = 0; j <= i && factors[i] != 0; j++) {
                            products[i][j] += factors[i] * factors[j];
                        }
                    }
                    return true;
                });
        return new CountPolynomial(model, LeastSquares.solve(products, targets, 1e-6));
    }

    /** Writes how fast each term is expected to change, and returns the state's cost a period. */
    private double drift(List<Job> jobs, double[] drift) {
        double[] counts = counts(jobs);
        double cost = 0;
        for (int type = 0; type < first.length; type++) {
            OrderType.Terms terms = model.types().get(type).terms();
            if (jobs.size() >= model.regime().maxOrders()) {
                cost += terms.arrivalRate() * terms.payoff();
            } else {
                addChange(counts, count(type, 0, 1, new double[size]), terms.arrivalRate(), drift);
            }
        }
        for (Job job : jobs) {
            cost += job.type.terms().holding();
            for (long running = job.running(); running != 0; running &= running - 1) {
                int activity = Long.numberOfTrailingZeros(running);
                addChange(counts, finishing(job, activity), 1 / job.type.mean(activity), drift);
            }
        }
        drift[0] = -1;
        return cost;
    }

    private void addChange(double[] counts, double[] change, double rate, double[] terms) {
        for (int i = 0, term = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                terms[term++] += rate * (change[i] * (counts[j] + change[j]) + counts[i] * change[j]);
            }
        }
    }

    private double[] counts(List<Job> jobs) {
        double[] counts = new double[size];
        counts[0] = 1;
        jobs.forEach(job -> count(job.typeNumber, job.finished(), 1, counts));
        return counts;
    }

    private double[] count(int type, long finished, int sign, double[] counts) {
        long open = model.types().get(type).open(finished);
        if (stages.length > 0 && open != 0) {
            int stage = Arrays.binarySearch(stages[type], finished);
            // Work that was reported out of its order leaves a set that is not listed.
            counts[first[type] + (stage >= 0 ? stage : -stage - 2)] += sign;
            return counts;
        }
        for (; open != 0; open &= open - 1) {
            counts[first[type] + Long.numberOfTrailingZeros(open)] += sign;
        }
        return counts;
    }

    private double[] finishing(Job job, int activity) {
        return count(
                job.typeNumber,
                job.finished() | (1L << activity),
                1,
                count(job.typeNumber, job.finished(), -1, new double[size]));
    }

    @Override
    public Priority at(Queues queues) {
        double[] counts = counts(queues.jobs);
        return (job, activity) -> {
            double[] change = finishing(job, activity);
            double rise = 0;
            for (int i = 1; i < size; i++) {
                for (int j = 0; j < size && change[i] != 0; j++) {
                    double weight = i >= j ? weights[i * (i + 1) / 2 + j] : weights[j * (j + 1) / 2 + i];
                    rise += (i == j ? 2 : 1) * weight * change[i] * (counts[j] + change[j] / 2);
                }
            }
            return -rise / job.type.mean(activity);
        };
    }

    void write(DataOutput out) throws IOException {
        Binary.writeDoubles(out, weights);
    }

    static CountPolynomial read(PortfolioModel model, DataInput in) throws IOException {
        return new CountPolynomial(model, Binary.readDoubles(in, new CountPolynomial(model, null).weights.length));
    }
}
