package dev.hasten.analysis.expedite;

import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.Arrays;
import java.util.List;

/** A model and the orders that followed it. */
record Cohort(ExpediteModel model, List<PastOrder> orders) {
    /** The orders that were opened before a time, as they were known then. */
    Cohort before(long time) {
        return new Cohort(
                model,
                orders.stream()
                        .filter(order -> order.opened() < time)
                        .map(order -> order.asOf(time))
                        .toList());
    }

    /** The orders that were opened at a time or later. */
    Cohort from(long time) {
        return new Cohort(
                model, orders.stream().filter(order -> order.opened() >= time).toList());
    }

    /** The same orders with another model. */
    Cohort under(ExpediteModel other) {
        return new Cohort(other, orders);
    }

    /** The legs, which are the activities that have a duration to estimate. Each comes after its predecessors. */
    int[] legs() {
        return Arrays.stream(model.network().order())
                .filter(number -> {
                    Activity activity = model.activity(number);
                    return activity.duration() != null && activity.length() > 0 && !activity.isWait();
                })
                .toArray();
    }
}
