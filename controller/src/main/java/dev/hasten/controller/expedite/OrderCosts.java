package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Deadline;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.GivenAdvice;
import dev.hasten.controller.tracking.PeriodClock;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Upgrade;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What an order has cost, at its own prices. The efforts are those that were reported, or else those that were
 * commanded. Work is paid for by the whole period.
 */
record OrderCosts(
        ExpediteModel model,
        Facts facts,
        Tracking tracking,
        List<SentCommand> commands,
        OrderUpgrades upgrades,
        Deadline deadline) {
    private static final double ROUNDING = 1e-9;

    /** A hash of the due time and of the labels that prices depend on. */
    int terms() {
        return Objects.hash(deadline.due(), values());
    }

    /** An activity at the order's prices. */
    Activity priced(int number) {
        Activity activity = model.activity(number);
        return model.stakes().prices().isEmpty() ? activity : model.stakes().at(activity, values());
    }

    private Map<String, Double> values() {
        return model.stakes().values(facts.labels());
    }

    /** The upgrade that was bought for an activity, if any. */
    OrderUpgrades.@Nullable Bought purchase(int number) {
        return upgrades.purchase(model.activity(number), tracking.reports(number));
    }

    /** What a finished order paid in fees, and for efforts beyond the cost of the usual ones. */
    double extraSpend() {
        double spend = 0;
        for (int number = 0; number < model.network().size(); number++) {
            Activity activity = priced(number);
            spend += fee(number, Fact.NEVER)
                    + work(number, activity, facts.opened(), effort -> Math.max(0, effort.cost() - activity.cost(0)));
        }
        return spend;
    }

    /**
     * All that a finished order cost from the start of the period in which {@code time} lies, counted in the same way
     * as its expected cost. The fee of an advised upgrade counts even if the purchase is reported a little earlier.
     */
    double since(long time, List<GivenAdvice> advice) {
        Timing timing = model.timing();
        long from =
                PeriodClock.inPeriods(timing, deadline, facts.opened(), time).from();
        long end = tracking.finished();
        Costs costs = model.stakes().at(model.costs(), values());
        double cost = costs.waiting() * Math.max(0, begunPeriods(from, end) - 1);
        if (deadline.isPassedAt(end)) {
            long due = requireNonNull(deadline.due()).toEpochMilli();
            cost += costs.missed() + costs.late() * begunPeriods(Math.max(from, due), end);
        }
        for (int number = 0; number < model.network().size(); number++) {
            cost += fee(number, wasAdvised(number, advice) ? Fact.NEVER : time)
                    + work(number, priced(number), from, Effort::cost);
        }
        return cost;
    }

    private boolean wasAdvised(int number, List<GivenAdvice> advice) {
        OrderUpgrades.Bought purchase = purchase(number);
        String activity = model.network().id(number);
        return purchase != null
                && advice.stream()
                        .anyMatch(one ->
                                one.activity().equals(activity) && one.action().equals(purchase.name()));
    }

    private double fee(int number, long from) {
        OrderUpgrades.Bought purchase = purchase(number);
        Upgrade upgrade = purchase == null || purchase.time() < from ? null : purchase.upgrade();
        return upgrade == null ? 0 : upgrades.fee(model.network().id(number), upgrade);
    }

    /**
     * The sum of a rate over an activity's periods of work from a time on. An upgrade takes the place of the period in
     * which it is bought.
     */
    private double work(int number, Activity activity, long from, ToDoubleFunction<Effort> rate) {
        long start = Math.max(from, tracking.ready(number));
        long end = tracking.finish(number);
        if (activity.efforts().isEmpty() || end <= start) {
            return 0;
        }
        Timing timing = model.timing();
        OrderUpgrades.Bought purchase = purchase(number);
        double periods = purchase == null
                ? begunPeriods(start, end)
                : Math.max(0, Math.min(begunPeriods(start, end), Math.floor(timing.periods(start, purchase.time()))));
        EffortHistory efforts = new EffortHistory(activity, tracking.reports(number), commands, timing);
        return efforts.sum(start, timing.after(start, periods), rate)
                / (double) timing.period().toMillis();
    }

    private double begunPeriods(long from, long to) {
        return Math.max(0, Math.ceil(model.timing().periods(from, to) - ROUNDING));
    }
}
