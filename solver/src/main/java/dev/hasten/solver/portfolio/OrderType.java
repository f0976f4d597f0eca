package dev.hasten.solver.portfolio;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Network;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A type of order. Sets of its activities are bit masks, by their numbers. */
public final class OrderType {
    public static final int MAX_ACTIVITIES = Long.SIZE;

    private final String id;
    private final Terms terms;
    private final List<Activity> activities;
    private final Network network;
    private final long[] predecessors;
    private final double[] tails;
    private final @Nullable Distribution dues;

    /**
     * How often orders of a type arrive, and what they cost.
     *
     * @param arrivalRate the mean number of orders per period
     * @param holding the cost of each period that an order stays
     * @param payoff the amount that is lost when an order is turned away
     * @param due the periods from an order's arrival until it is due, or their mean if they are drawn for each
     *     order; NaN if there is no due date
     * @param late the cost of each period that an order stays after it is due
     */
    public record Terms(double arrivalRate, double holding, double payoff, double due, double late) {
        public Terms {
            ModelException.require(
                    arrivalRate > 0, "`arrivalRate` must be above zero. Remove a type that never arrives.");
            ModelException.require(
                    late == 0 || due >= 0, "A `late` cost needs a `due`: the periods that an order has.");
        }
    }

    /**
     * An activity, which needs one unit of a resource.
     *
     * @param resource its number in the model
     * @param duration null if it is exponential
     */
    public record Activity(
            String id,
            List<String> after,
            int resource,
            double mean,
            @Nullable Distribution duration) {
        public Activity {
            after = List.copyOf(after);
            ModelException.require(mean > 0, "`" + id + "` takes no time. Give it a mean above zero, or remove it.");
        }
    }

    /** A type whose orders all have the same periods until they are due. */
    public OrderType(String id, Terms terms, List<Activity> activities) {
        this(id, terms, activities, null);
    }

    /**
     * A type whose orders may each have their own due date.
     *
     * @param dues the distribution of the periods until a simulated order is due; null if they are the same for all
     */
    public OrderType(String id, Terms terms, List<Activity> activities, @Nullable Distribution dues) {
        ModelException.require(
                dues == null || !Double.isNaN(terms.due()),
                "A type whose due dates are drawn needs their mean as its `due`.");
        this.dues = dues;
        ModelException.require(
                !activities.isEmpty() && activities.size() <= MAX_ACTIVITIES,
                "A type needs at least one activity, and the limit is 64. Join some.");
        this.id = id;
        this.terms = terms;
        this.activities = List.copyOf(activities);
        network = new Network(
                activities.stream().map(Activity::id).toList(),
                activities.stream().map(Activity::after).toList());
        predecessors = IntStream.range(0, size())
                .mapToLong(activity -> Arrays.stream(network.predecessors(activity))
                        .mapToLong(other -> 1L << other)
                        .sum())
                .toArray();
        tails = network.tails(this::mean);
    }

    public String id() {
        return id;
    }

    public Terms terms() {
        return terms;
    }

    public List<Activity> activities() {
        return activities;
    }

    /** The distribution of the periods until an order is due, if those differ from order to order. */
    public Optional<Distribution> dues() {
        return Optional.ofNullable(dues);
    }

    public Network network() {
        return network;
    }

    public int size() {
        return activities.size();
    }

    public double mean(int activity) {
        return activities.get(activity).mean();
    }

    public int resource(int activity) {
        return activities.get(activity).resource();
    }

    /** The most that one period of delay can cost: the holding cost plus the late cost. */
    public double weight() {
        return terms.holding() + terms.late();
    }

    /** The mean periods from an activity's start to the end of its longest chain. */
    public double tail(int activity) {
        return tails[activity];
    }

    /** The activities that have not finished. */
    public long unfinished(long finished) {
        return (-1L >>> (Long.SIZE - size())) & ~finished;
    }

    /** The unfinished activities whose predecessors have all finished. */
    public long open(long finished) {
        long open = 0;
        for (long left = unfinished(finished); left != 0; left &= left - 1) {
            if ((predecessors[Long.numberOfTrailingZeros(left)] & ~finished) == 0) {
                open |= Long.lowestOneBit(left);
            }
        }
        return open;
    }

    /** The mean periods of the longest chain that starts at one of some activities. */
    public double longest(long some) {
        double longest = 0;
        for (long left = some; left != 0; left &= left - 1) {
            longest = Math.max(longest, tails[Long.numberOfTrailingZeros(left)]);
        }
        return longest;
    }

    /** The mean work of some activities, each at its resource's price. */
    public double work(long some, double[] prices) {
        double work = 0;
        for (long left = some; left != 0; left &= left - 1) {
            Activity activity = activities.get(Long.numberOfTrailingZeros(left));
            work += activity.mean() * prices[activity.resource()];
        }
        return work;
    }
}
