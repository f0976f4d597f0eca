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
    private final long[] before;
    private final double[] tails;
    private final @Nullable Distribution dues;

    /**
     * How often it arrives, and its money.
     *
     * @param holding for each period that an order stays
     * @param payoff lost when an order is turned away
     * @param due periods from its arrival, or their mean if they are drawn for each order; NaN if it has none
     * @param late for each period beyond that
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

    /** Checks and links the parts. */
    public OrderType(String id, Terms terms, List<Activity> activities) {
        this(id, terms, activities, null);
    }

    /**
     * With the distribution from which each simulated order's periods until it is due are drawn, unless that is null.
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
        before = IntStream.range(0, size())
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

    /** The periods that its orders have, if those differ from one to the next. */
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

    /** What a period of delay can cost. */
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

    /** Those of them whose predecessors have all finished. */
    public long open(long finished) {
        long open = 0;
        for (long left = unfinished(finished); left != 0; left &= left - 1) {
            open |= (before[Long.numberOfTrailingZeros(left)] & ~finished) == 0 ? Long.lowestOneBit(left) : 0;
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
            Activity operation = activities.get(Long.numberOfTrailingZeros(left));
            work += operation.mean() * prices[operation.resource()];
        }
        return work;
    }
}
