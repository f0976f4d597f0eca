package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.internal.LeastSquares;
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.SimulatedShop;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An approximate relative value of a shop's state, after Melchiors, section 7.4.3. It is a quadratic in a few sums over
 * the orders: their weight, and for each resource their work that is open and all that is unfinished. Its coefficients
 * make the Bellman error least, over the states that a simulation visits.
 */
final class QuadraticValue {
    private static final int ORDERS = 3000;
    private static final double FITTING_STEPS = 4e8;

    /** Resources beyond this number share their sums with earlier ones, which keeps the fit small. */
    private static final int MOST_RESOURCES = 10;

    private final int resources;
    private final int size;
    private final double[] weights;

    /** A quadratic with these coefficients; with null, all of them are zero. */
    QuadraticValue(PortfolioModel model, double @Nullable [] weights) {
        resources = Math.min(MOST_RESOURCES, model.resources().size());
        size = 2 * resources + 2;
        this.weights = weights != null ? weights : new double[size * (size + 1) / 2];
    }

    /**
     * Fits the value of following a dispatcher, by least squares over a sample of the states that it visits. A
     * constant makes no difference to a relative value, so the first coefficient is used for the unknown cost per
     * period.
     */
    static QuadraticValue fit(PortfolioModel model, Dispatcher dispatcher, long seed) {
        QuadraticValue value = new QuadraticValue(model, null);
        int terms = value.weights.length;
        double[][] products = new double[terms][terms];
        double[] targets = new double[terms];
        double decisions =
                (double) ORDERS * model.network().size() / model.types().size();
        int every = 1 + (int) (decisions * terms * terms / FITTING_STEPS);
        int[] seen = {0};
        new SimulatedShop(model, ORDERS, seed).follow((same, jobs, now) -> {
            dispatcher.dispatch(model, jobs, now);
            if (seen[0]++ % every == 0) {
                double[] drift = new double[terms];
                double cost = value.drift(model, jobs, now, drift);
                for (int i = 0; i < terms; i++) {
                    targets[i] -= drift[i] * cost;
                    for (int j = 0; j <= i; j++) {
                        products[i][j] += drift[i] * drift[j];
                    }
                }
            }
            return true;
        });
        return new QuadraticValue(model, LeastSquares.solve(products, targets, 1e-6));
    }

    /** Fills {@code drift} with the expected rate of change of each term. Returns the state's cost per period. */
    private double drift(PortfolioModel model, List<Job> jobs, double now, double[] drift) {
        double[] sums = sums(jobs);
        double cost = 0;
        boolean full = jobs.size() >= model.regime().maxOrders();
        for (OrderType type : model.types()) {
            if (full) {
                cost += type.terms().arrivalRate() * type.terms().payoff();
            } else {
                addChange(sums, add(type, 0, 1, new double[size]), type.terms().arrivalRate(), drift);
            }
        }
        for (Job job : jobs) {
            cost += job.type.terms().holding()
                    + (now > job.due ? job.type.terms().late() : 0);
            for (long running = job.running(); running != 0; running &= running - 1) {
                int activity = Long.numberOfTrailingZeros(running);
                addChange(sums, finishing(job, activity), 1 / job.type.mean(activity), drift);
            }
        }
        drift[0] = -1;
        return cost;
    }

    private void addChange(double[] sums, double[] change, double rate, double[] drift) {
        for (int i = 0, term = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                drift[term++] += rate * (change[i] * (sums[j] + change[j]) + sums[i] * change[j]);
            }
        }
    }

    /**
     * The sums over all orders: a constant 1, their weight, and for each resource their open and unfinished work.
     */
    double[] sums(List<Job> jobs) {
        double[] sums = new double[size];
        sums[0] = 1;
        jobs.forEach(job -> add(job.type, job.finished(), 1, sums));
        return sums;
    }

    /** From {@link #sums}: the mean periods of all unfinished work for a resource. */
    double unfinishedWork(double[] sums, int resource) {
        return sums[3 + 2 * (resource % resources)];
    }

    /** From {@link #sums}: the weight of all orders. */
    static double weight(double[] sums) {
        return sums[1];
    }

    /** Adds one order to the sums, or with a sign of -1 takes it out. Returns the same array. */
    private double[] add(OrderType type, long finished, int sign, double[] sums) {
        long open = type.open(finished);
        sums[1] += open == 0 ? 0 : sign * type.weight();
        for (long left = type.unfinished(finished); left != 0; left &= left - 1) {
            int activity = Long.numberOfTrailingZeros(left);
            int at = 2 + 2 * (type.resource(activity) % resources);
            sums[at] += (open & (1L << activity)) == 0 ? 0 : sign * type.mean(activity);
            sums[at + 1] += sign * type.mean(activity);
        }
        return sums;
    }

    /** How the sums change when a job finishes an activity. */
    private double[] finishing(Job job, int activity) {
        return add(job.type, job.finished() | (1L << activity), 1, add(job.type, job.finished(), -1, new double[size]));
    }

    /** How fast working on an activity is expected to lower the value. */
    double gain(double[] sums, Job job, int activity) {
        double[] change = finishing(job, activity);
        double sum = 0;
        for (int i = 0, term = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                sum += weights[term++] * (change[i] * (sums[j] + change[j]) + sums[i] * change[j]);
            }
        }
        return -sum / job.type.mean(activity);
    }

    double[] weights() {
        return weights;
    }
}
