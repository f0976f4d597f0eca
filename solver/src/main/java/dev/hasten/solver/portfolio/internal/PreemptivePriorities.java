package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.Priorities;
import dev.hasten.solver.portfolio.PriorityRule;
import dev.hasten.solver.portfolio.Queues;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Ranks activities by how fast they lower the value of the same shop with interruptions, whose table is far
 * smaller (Melchiors, section 7.4.2). Priorities never leave a unit idle while work waits, so the table is
 * solved under that restriction too.
 *
 * <p>The table cannot see what is running, so it gives the same priority to two orders that have finished the
 * same activities. Of those, the order with more work running goes first. The book takes the other, which costs
 * more unless turning orders away is free.
 *
 * @param inSequence whether the table is that of policies under which no order overtakes another of its type
 * @param beyond the rule that decides while the shop has more orders than the table has room for
 */
record PreemptivePriorities(ShopTable table, boolean inSequence, PriorityRule beyond) implements Priorities {
    /** The most orders that a table has room for, where the shop has more. */
    private static final int MOST_ROOM = 40;

    private static final long MOST_STATES = 100_000;
    private static final double MOST_STEPS = 1.2e8;

    /**
     * Solves a table with room for all orders, or else with as much room above the usual number as is within reach.
     * The result is empty if no table is small enough.
     *
     * @param usualOrders the mean number of orders in the shop
     * @param fitting the states that there is memory for
     */
    static Optional<PreemptivePriorities> solve(
            PortfolioModel plain, double usualOrders, long fitting, PriorityRule beyond, SolveOptions options) {
        int all = plain.regime().maxOrders();
        long states = Math.min(fitting, MOST_STATES);
        int most = (int) Math.min(Math.min(all - 1, MOST_ROOM), 6 + 3 * usualOrders);
        IntStream rooms = IntStream.iterate(most, room -> room > usualOrders + 1, room -> room - 1);
        for (int room : IntStream.concat(IntStream.of(all), rooms).toArray()) {
            PortfolioModel shop = PlainShops.preemptive(plain, room);
            for (boolean inSequence : List.of(false, true)) {
                ShopStates neverIdle = ShopStates.neverIdle(shop, inSequence);
                if (ShopTable.isWithinReach(neverIdle, states, MOST_STEPS, options)) {
                    return ShopTable.solve(neverIdle, Math.min(fitting, 2 * states), MOST_STEPS, options)
                            .map(table -> new PreemptivePriorities(table, inSequence, beyond));
                }
            }
        }
        return Optional.empty();
    }

    int room() {
        return table.model().regime().maxOrders();
    }

    @Override
    public Priority at(Queues queues) {
        Priority gains = gains(queues.jobs);
        if (gains == null) {
            return beyond.at(queues);
        }
        return (job, activity) ->
                isBehind(job, activity, queues.jobs) ? Double.NEGATIVE_INFINITY : gains.of(job, activity);
    }

    /** How fast work on each activity lowers the table's value (the book's 7.74); null if the table lacks the state. */
    @Nullable
    Priority gains(List<Job> jobs) {
        if (jobs.size() > room()) {
            return null;
        }
        ShopTable.Outlook outlook = table.outlook(jobs);
        if (Double.isInfinite(outlook.value())) {
            return null;
        }
        return (job, activity) -> (outlook.value() - outlook.after().of(job, activity)) / job.type.mean(activity);
    }

    /** Whether another order of the job's type waits for the same activity, and has got further. */
    private boolean isBehind(Job job, int activity, List<Job> jobs) {
        for (Job other : jobs) {
            if (other.typeNumber == job.typeNumber
                    && (other.waiting() & (1L << activity)) != 0
                    && (inSequence || other.finished() == job.finished())
                    && progress(other) > progress(job)) {
                return true;
            }
        }
        return false;
    }

    private static int progress(Job job) {
        return 2 * Long.bitCount(job.finished()) + Long.bitCount(job.running());
    }

    void write(DataOutput out) throws IOException {
        out.writeInt(room());
        out.writeBoolean(inSequence);
        out.writeUTF(beyond.toString());
        table.write(out);
    }

    static PreemptivePriorities read(PortfolioModel model, DataInput in) throws IOException {
        PortfolioModel shop = PlainShops.with(model, in.readInt(), true);
        boolean inSequence = in.readBoolean();
        PriorityRule beyond = PriorityRule.named(in.readUTF()).orElseThrow(IOException::new);
        return new PreemptivePriorities(ShopTable.read(shop, inSequence, 0, in), inSequence, beyond);
    }
}
