package dev.hasten.solver.admission;

import dev.hasten.solver.Progress;
import dev.hasten.solver.internal.Ints;
import dev.hasten.solver.internal.Multisets;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Numbers the backlogs. A <i>queue</i> says how many orders of each type wait. Each queue has one state for an idle
 * bottleneck, followed by one for every type in service. Queues are numbered in order of length, so a completion or a
 * start always leads to an earlier state.
 */
final class BacklogStates {
    /** In place of a type: nothing is in service. */
    static final int IDLE = -1;

    /** In place of a queue or a state: there is none. */
    static final int NONE = -1;

    private static final int QUEUES_PER_REPORT = 8192;

    private final int types;

    /** For each queue and type: the queue with one more order of that type. */
    private final Ints longer = new Ints();

    /** For each queue and type: the queue with one order less of that type. */
    private final Ints shorter = new Ints();

    private final double[] holdings;

    BacklogStates(AdmissionModel model, Progress progress) {
        types = model.types().size();
        long expected = (long) Multisets.countAll(types, model.maxOrders() - 1);
        Multisets queues = new Multisets();
        DoubleStream.Builder costs = DoubleStream.builder();
        for (int number = queues.add(new int[0]); number < queues.size(); number++) {
            if (number % QUEUES_PER_REPORT == 0) {
                progress.report("Listing", number, expected);
            }
            int[] queue = queues.get(number);
            costs.add(holding(model, queue));
            boolean hasRoom = length(queue) + 1 < model.maxOrders();
            for (int type = 0; type < types; type++) {
                longer.add(hasRoom ? queues.add(Multisets.move(queue, -1, type)) : NONE);
                int fewer = queues.find(Multisets.move(queue, type, -1));
                shorter.add(fewer == number ? NONE : fewer);
            }
        }
        holdings = costs.build().toArray();
    }

    private static int length(int[] queue) {
        return Arrays.stream(queue).map(Multisets::count).sum();
    }

    private static double holding(AdmissionModel model, int[] queue) {
        return Arrays.stream(queue)
                .mapToDouble(entry -> Multisets.count(entry)
                        * model.types().get(Multisets.element(entry)).holding())
                .sum();
    }

    int queues() {
        return holdings.length;
    }

    int size() {
        return queues() * (types + 1);
    }

    /** The holding cost per period of the orders in a queue. */
    double holding(int queue) {
        return holdings[queue];
    }

    /** A backlog's queue. Orders beyond what the model allows are left out. */
    int queueOf(Backlog backlog) {
        int queue = 0;
        for (int type = 0; type < types; type++) {
            for (int order = 0; order < backlog.waiting().get(type) && longer(queue, type) != NONE; order++) {
                queue = longer(queue, type);
            }
        }
        return queue;
    }

    private int longer(int queue, int type) {
        return longer.get(queue * types + type);
    }

    int state(int queue, int serving) {
        return queue * (types + 1) + serving + 1;
    }

    int stateOf(Backlog backlog) {
        return state(queueOf(backlog), backlog.serving());
    }

    /** The state after an order is accepted, or {@link #NONE} if there is no room. An idle shop starts it. */
    int afterAccepting(int queue, int serving, int type) {
        if (serving == IDLE) {
            return state(queue, type);
        }
        int more = longer(queue, type);
        return more == NONE ? NONE : state(more, serving);
    }

    /** The state after a waiting order of a type starts, or {@link #NONE} if none waits. */
    int afterStarting(int queue, int type) {
        int fewer = shorter.get(queue * types + type);
        return fewer == NONE ? NONE : state(fewer, type);
    }
}
