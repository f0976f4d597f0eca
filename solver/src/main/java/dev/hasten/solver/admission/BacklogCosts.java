package dev.hasten.solver.admission;

import static dev.hasten.solver.admission.BacklogStates.IDLE;
import static dev.hasten.solver.admission.BacklogStates.NONE;

import dev.hasten.solver.internal.AverageCost;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One round of value iteration over the backlogs, from one arrival to the next. Values are costs, so a payoff
 * counts as a negative amount.
 */
final class BacklogCosts implements AverageCost.Step {

    private final AdmissionModel model;
    private final BacklogStates states;
    private final AdmissionModel.Type[] types;
    private final AdmissionModel.Family[] families;
    private final int[][] typesOfFamily;

    private final double arrivalRate;

    BacklogCosts(AdmissionModel model, BacklogStates states) {
        this.model = model;
        this.states = states;
        types = model.types().toArray(AdmissionModel.Type[]::new);
        families = model.families().toArray(AdmissionModel.Family[]::new);
        typesOfFamily = IntStream.range(0, families.length)
                .mapToObj(family -> model.typesOf(family).toArray())
                .toArray(int[][]::new);
        arrivalRate = Arrays.stream(types)
                .mapToDouble(AdmissionModel.Type::arrivalRate)
                .sum();
    }

    /** The arrivals per period, of all types together. */
    double arrivalRate() {
        return arrivalRate;
    }

    /** The sum over a family's types of the arrival rate times the cost from the verdict on. */
    double ofArrivals(int queue, int serving, int family, Desk.Verdict verdict, double[] values) {
        double rejected = values[states.state(queue, serving)];
        double sum = 0;
        for (int type : typesOfFamily[family]) {
            double accepted = ofAccepting(queue, serving, type, values);
            sum += types[type].arrivalRate() * ofVerdict(verdict, families[family], accepted, rejected);
        }
        return sum;
    }

    private static double ofVerdict(
            Desk.Verdict verdict, AdmissionModel.Family family, double accepted, double rejected) {
        if (verdict == Desk.Verdict.PLAN) {
            return family.planBefore() + Math.min(accepted, rejected);
        }
        return verdict == Desk.Verdict.ACCEPT ? family.planAfter() + accepted : rejected;
    }

    /** The value once an order has been accepted; infinite if there is no room. */
    double ofAccepting(int queue, int serving, int type, double[] values) {
        int next = states.afterAccepting(queue, serving, type);
        return next == NONE ? Double.POSITIVE_INFINITY : values[next];
    }

    /** What overtime on the order in service adds to the cost per period. */
    double ofOvertime(int queue, int serving, double[] values) {
        AdmissionModel.Type type = types[serving];
        double completion = values[states.state(queue, IDLE)] - type.payoff() - values[states.state(queue, serving)];
        return model.overtimeCost() + (type.rate(true) - type.rate(false)) * completion;
    }

    @Override
    public void take(double[] afterArrival, double[] values) {
        for (int queue = 0; queue < states.queues(); queue++) {
            values[states.state(queue, IDLE)] =
                    queue == 0 ? valueOf(queue, IDLE, afterArrival, values) : ofBestStart(queue, values);
            for (int serving = 0; serving < types.length; serving++) {
                values[states.state(queue, serving)] = valueOf(queue, serving, afterArrival, values);
            }
        }
    }

    /** The value once an idle bottleneck has started the best order of a queue. */
    private double ofBestStart(int queue, double[] values) {
        double least = Double.POSITIVE_INFINITY;
        for (int type = 0; type < types.length; type++) {
            int started = states.afterStarting(queue, type);
            if (started != NONE) {
                least = Math.min(least, values[started]);
            }
        }
        return least;
    }

    /** The value of a state in which time passes, under the best verdict for each family and the best pace. */
    private double valueOf(int queue, int serving, double[] afterArrival, double[] values) {
        double rejected = afterArrival[states.state(queue, serving)];
        double sum = states.holding(queue);
        for (int family = 0; family < families.length; family++) {
            // This is ofArrivals for the three verdicts in one pass, since solving spends most of its time here.
            double rejecting = 0;
            double accepting = 0;
            double planning = 0;
            for (int type : typesOfFamily[family]) {
                double rate = types[type].arrivalRate();
                double accepted = ofAccepting(queue, serving, type, afterArrival);
                rejecting += rate * rejected;
                accepting += rate * ofVerdict(Desk.Verdict.ACCEPT, families[family], accepted, rejected);
                planning += rate * ofVerdict(Desk.Verdict.PLAN, families[family], accepted, rejected);
            }
            sum += Math.min(rejecting, Math.min(accepting, planning));
        }
        if (serving == IDLE) {
            return sum / arrivalRate;
        }
        return atBestPace(types[serving], sum, values[states.state(queue, IDLE)]);
    }

    /** Adds the order in service to the costs of the queue and the arrivals, with overtime if that is cheaper. */
    private double atBestPace(AdmissionModel.Type type, double others, double afterwards) {
        double completion = afterwards - type.payoff();
        double usual = (others + type.holding() + type.rate(false) * completion) / (arrivalRate + type.rate(false));
        double faster = (others + type.holding() + model.overtimeCost() + type.rate(true) * completion)
                / (arrivalRate + type.rate(true));
        return Math.min(usual, faster);
    }
}
