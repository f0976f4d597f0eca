package dev.hasten.solver.portfolio;

import dev.hasten.solver.internal.Draws;
import java.util.Arrays;
import java.util.Optional;

/** The eleven priority rules of Melchiors, section 6.1.2. An order's weight is its holding cost plus its late cost. */
public enum PriorityRule implements Priorities {
    /** The most weight times urgency, for the activity's own mean duration. */
    BD_MC,
    /** The most weight times urgency, for the work that its order has left. */
    BD_GC_U,
    /** Like {@link #BD_GC_U}, but work on a resource with a long queue counts for more. */
    BD_GC_D,
    /** The activity that has waited longest. */
    FCFS,
    /** The order with the greatest weight. */
    MAXPEN,
    /** The most negative slack, or else the shortest activity of the shortest order. */
    SASP_DD,
    /** The earliest due date, weighted. */
    WEDD,
    /** The least slack, weighted. */
    WMINSLK,
    /** The most weight for the activity's mean duration. */
    WSPT,
    /** Like {@link #WSPT}, but lower while the order has time to spare. */
    W_CR_SPT,
    /** By chance. */
    RAN;

    /** The rule with a name, in any letter case. */
    public static Optional<PriorityRule> named(String name) {
        return Arrays.stream(values())
                .filter(rule -> rule.toString().equalsIgnoreCase(name))
                .findFirst();
    }

    @Override
    public String toString() {
        return this == W_CR_SPT ? "W(CR+SPT)" : name().replace('_', '-');
    }

    @Override
    public Priority at(Queues queues) {
        double now = queues.now;
        return switch (this) {
            case BD_MC ->
                (job, activity) -> job.type.weight() * queues.urgency(job, activity) / job.type.mean(activity);
            case BD_GC_U, BD_GC_D -> {
                double[] prices = queues.prices(this == BD_GC_D);
                yield (job, activity) -> job.type.weight()
                        * queues.urgency(job, activity)
                        / (job.type.work(job.unscheduled(), prices) + Double.MIN_NORMAL);
            }
            case FCFS -> (job, activity) -> -job.ready[activity];
            case MAXPEN -> (job, activity) -> job.type.weight();
            case SASP_DD ->
                (job, activity) -> job.slack(activity, now) < 0
                        ? -job.slack(activity, now)
                        : -job.type.longest(job.type.unfinished(0)) - job.type.mean(activity);
            case WEDD -> (job, activity) -> weighted(job, job.due - now);
            case WMINSLK -> (job, activity) -> weighted(job, job.slack(activity, now));
            case WSPT -> (job, activity) -> job.type.weight() / job.type.mean(activity);
            case W_CR_SPT ->
                (job, activity) -> job.type.weight()
                        / job.type.mean(activity)
                        / Math.max(1, (job.due - now) / job.type.tail(activity));
            case RAN ->
                (job, activity) -> new Draws(job.name.hashCode())
                        .uniform(activity, queues.jobs.size() + 31 * queues.length(job.type.resource(activity)));
        };
    }

    /** A heavier order comes sooner, both while it has time left and once it is overdue. */
    private static double weighted(Job job, double timeLeft) {
        return timeLeft > 0 ? -timeLeft / job.type.weight() : -timeLeft * job.type.weight();
    }
}
