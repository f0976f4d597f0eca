package dev.hasten.solver.admission;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A usual rule. It never works overtime, and starts the type with the greatest holding cost for its mean duration.
 *
 * @param byMargin whether an order is taken only if its payoff covers its own holding cost; else all are, while there
 * is room
 */
record UsualDesk(AdmissionModel model, boolean byMargin) implements Desk {
    @Override
    public Verdict onArrival(Backlog backlog, int family) {
        AdmissionModel.Family prices = model.families().get(family);
        if (model.typesOf(family).noneMatch(type -> accepts(backlog, type))
                || Math.min(prices.planBefore(), prices.planAfter()) == Double.POSITIVE_INFINITY) {
            return Verdict.REJECT;
        }
        boolean mixed = !model.typesOf(family).allMatch(type -> accepts(backlog, type));
        // If only some types are wanted, planning first is worth any price. Otherwise the cheaper way is taken.
        double worthPaying = mixed ? Double.POSITIVE_INFINITY : prices.planAfter();
        return prices.planBefore() < worthPaying ? Verdict.PLAN : Verdict.ACCEPT;
    }

    @Override
    public boolean accepts(Backlog backlog, int type) {
        double stay = model.meanPeriods(type)
                + (backlog.serving() < 0 ? 0 : model.meanPeriods(backlog.serving()))
                + IntStream.range(0, model.types().size())
                        .mapToDouble(other -> backlog.waiting().get(other) * model.meanPeriods(other))
                        .sum();
        return backlog.orders() < model.maxOrders()
                && (!byMargin
                        || model.types().get(type).payoff()
                                > stay * model.types().get(type).holding());
    }

    @Override
    public int next(Backlog backlog) {
        return IntStream.range(0, model.types().size())
                .filter(type -> backlog.waiting().get(type) > 0)
                .boxed()
                .max(Comparator.comparingDouble(type -> model.types().get(type).holding() / model.meanPeriods(type)))
                .orElseThrow();
    }

    @Override
    public boolean overtime(Backlog backlog) {
        return false;
    }
}
