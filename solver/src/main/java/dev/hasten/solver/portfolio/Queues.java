package dev.hasten.solver.portfolio;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;

/** What waits for each resource, as a decision begins. */
public final class Queues {
    public final PortfolioModel model;
    public final List<Job> jobs;
    public final double now;

    private final int[] idle;
    private final int[] lengths;
    private final double[] work;

    Queues(PortfolioModel model, List<Job> jobs, double now) {
        this.model = model;
        this.jobs = jobs;
        this.now = now;
        idle = new int[model.resources().size()];
        Arrays.setAll(idle, model::units);
        lengths = new int[idle.length];
        work = new double[idle.length];
        for (Job job : jobs) {
            for (long open = job.open; open != 0; open &= open - 1) {
                int activity = Long.numberOfTrailingZeros(open);
                int resource = job.type.resource(activity);
                if ((job.running & (1L << activity)) != 0) {
                    idle[resource]--;
                } else {
                    lengths[resource]++;
                    work[resource] += job.type.mean(activity);
                }
            }
        }
    }

    /** The units of a resource that have no work. */
    public int idle(int resource) {
        return idle[resource];
    }

    /** The number of activities that wait for a resource. */
    public int length(int resource) {
        return lengths[resource];
    }

    /** The sum of the mean durations of the activities that wait for a resource. */
    public double work(int resource) {
        return work[resource];
    }

    /**
     * How urgent an activity is: 1 if it has no slack, and exponentially less as its slack grows. This is formula
     * 6.3 of Melchiors, with a look-ahead of 1.
     */
    public double urgency(Job job, int activity) {
        int resource = job.type.resource(activity);
        double slack = job.slack(activity, now);
        return slack <= 0 ? 1 : StrictMath.exp(-Math.min(500, slack * lengths[resource] / work[resource]));
    }

    /**
     * For each resource, the price of one period of work on it. A resource with more units is cheaper.
     *
     * @param dynamic whether the price is what delaying the resource's queue would cost; otherwise queues are
     *     ignored
     */
    public double[] prices(boolean dynamic) {
        double[] prices = new double[idle.length];
        if (dynamic) {
            for (Job job : jobs) {
                for (long waiting = job.waiting(); waiting != 0; waiting &= waiting - 1) {
                    int activity = Long.numberOfTrailingZeros(waiting);
                    prices[job.type.resource(activity)] += job.type.weight() * urgency(job, activity);
                }
            }
        } else {
            Arrays.fill(prices, 1);
        }
        Arrays.setAll(prices, resource -> prices[resource] / model.units(resource));
        return prices;
    }

    void startBest(int resource, Priorities.Priority priority) {
        Job best = null;
        int chosen = -1;
        double highest = Double.NEGATIVE_INFINITY;
        for (Job job : jobs) {
            for (long waiting = job.waiting(); waiting != 0; waiting &= waiting - 1) {
                int activity = Long.numberOfTrailingZeros(waiting);
                if (job.type.resource(activity) == resource) {
                    double own = priority.of(job, activity);
                    if (best == null || own > highest) {
                        best = job;
                        chosen = activity;
                        highest = own;
                    }
                }
            }
        }
        requireNonNull(best).run(chosen, true);
    }
}
