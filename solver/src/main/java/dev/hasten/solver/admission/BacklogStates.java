package dev.hasten.solver.admission;

import dev.hasten.solver.internal.AverageCost;
import dev.hasten.solver.internal.Ints;
import dev.hasten.solver.internal.Multisets;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Numbers the backlogs, and takes a step of value iteration over them. Each queue has a state for an idle bottleneck,
 * and then one for every type in service. Queues come in order of length, so a completion or a start leads to an
 * earlier state.
 */
final class BacklogStates implements AverageCost.Step {
    private final AdmissionModel model;
    private final int types;
    private final Multisets queues = new Multisets();

    /** For each queue and type: the queue with one more and one less of it, or -1. */
    private final Ints longer = new Ints();

    private final Ints shorter = new Ints();

    private final double[] holdings;
    private final int[][] members;

    BacklogStates(AdmissionModel model) {
        this.model = model;
        types = model.types().size();
        members = IntStream.range(0, model.families().size())
                .mapToObj(family -> model.typesOf(family).toArray())
                .toArray(int[][]::new);
        DoubleStream.Builder costs = DoubleStream.builder();
        for (int number = queues.add(new int[0]); number < queues.size(); number++) {
            int[] queue = queues.get(number);
            int length = Arrays.stream(queue).map(Multisets::count).sum();

            costs.add(Arrays.stream(queue)
                    .mapToDouble(entry -> Multisets.count(entry)
                            * model.types().get(Multisets.element(entry)).holding())
                    .sum());
            for (int type = 0; type < types; type++) {
                longer.add(length + 1 < model.maxOrders() ? queues.add(Multisets.move(queue, -1, type)) : -1);
                int fewer = queues.find(Multisets.move(queue, type, -1));
                shorter.add(fewer == number ? -1 : fewer);
            }
        }
        holdings = costs.build().toArray();
    }

    int size() {
        return queues.size() * (types + 1);
    }

    /** A backlog's state. Orders beyond what the model allows are left out of it. */
    int of(Backlog backlog) {
        int queue = 0;
        for (int type = 0; type < types; type++) {
            for (int order = 0; order < backlog.waiting().get(type) && longer.get(queue * types + type) >= 0; order++) {
                queue = longer.get(queue * types + type);
            }
        }
        return state(queue, backlog.serving());
    }

    private int state(int queue, int serving) {
        return queue * (types + 1) + serving + 1;
    }

    /** The state after an order is taken, or -1 if there is no room. In an empty shop it starts at once. */
    int afterAccepting(int state, int type) {
        int queue = state / (types + 1);
        int serving = state % (types + 1) - 1;
        int more = longer.get(queue * types + type);
        return serving < 0 ? state(queue, type) : more < 0 ? -1 : state(more, serving);
    }

    /** The state after a waiting order of a type starts, or -1 if none waits. */
    int afterStarting(int state, int type) {
        int fewer = shorter.get(state / (types + 1) * types + type);
        return fewer < 0 ? -1 : state(fewer, type);
    }

    /** The rate of cost from a family's arrivals under a verdict, with all that follows them. */
    double arrivals(int state, int family, Desk.Verdict verdict, double[] values) {
        AdmissionModel.Family prices = model.families().get(family);
        double sum = 0;
        for (int type : members[family]) {
            int taken = afterAccepting(state, type);
            double accepted = taken < 0 ? Double.POSITIVE_INFINITY : values[taken];
            sum += model.types().get(type).arrivalRate()
                    * switch (verdict) {
                        case REJECT -> values[state];
                        case ACCEPT -> prices.planAfter() + accepted;
                        case PLAN -> prices.planBefore() + Math.min(accepted, values[state]);
                    };
        }
        return sum;
    }

    /** What overtime adds to the rate of cost in a state with an order in service. */
    double overtime(int state, double[] values) {
        int serving = state % (types + 1) - 1;
        AdmissionModel.Type type = model.types().get(serving);
        return model.overtimeCost()
                + (type.rate(true) - type.rate(false)) * (values[state - serving - 1] - type.payoff() - values[state]);
    }

    @Override
    public void take(double[] afterArrival, double[] values) {
        double arrivalRate = model.types().stream()
                .mapToDouble(AdmissionModel.Type::arrivalRate)
                .sum();
        for (int state = 0; state < values.length; state++) {
            int queue = state / (types + 1);
            int serving = state % (types + 1) - 1;
            if (serving < 0 && queue > 0) {
                values[state] = Double.POSITIVE_INFINITY;
                for (int type = 0; type < types; type++) {
                    int started = afterStarting(state, type);
                    values[state] = started < 0 ? values[state] : Math.min(values[state], values[started]);
                }
                continue;
            }
            double sum = holdings[queue];
            for (int family = 0; family < members.length; family++) {
                sum += Math.min(
                        arrivals(state, family, Desk.Verdict.REJECT, afterArrival),
                        Math.min(
                                arrivals(state, family, Desk.Verdict.ACCEPT, afterArrival),
                                arrivals(state, family, Desk.Verdict.PLAN, afterArrival)));
            }
            values[state] = serving < 0
                    ? sum / arrivalRate
                    : serve(model.types().get(serving), sum, arrivalRate, values[state - serving - 1]);
        }
    }

    private double serve(AdmissionModel.Type type, double fixed, double arrivalRate, double afterwards) {
        double usual = (fixed + type.holding() + type.rate(false) * (afterwards - type.payoff()))
                / (arrivalRate + type.rate(false));
        double faster = (fixed + type.holding() + model.overtimeCost() + type.rate(true) * (afterwards - type.payoff()))
                / (arrivalRate + type.rate(true));
        return Math.min(usual, faster);
    }
}
