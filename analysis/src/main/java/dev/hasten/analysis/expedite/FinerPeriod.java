package dev.hasten.analysis.expedite;

import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.PlannedDurations;
import dev.hasten.solver.expedite.Predictors;
import dev.hasten.solver.expedite.Stakes;
import dev.hasten.solver.expedite.Upgrade;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Shortens a model's period where whole periods would misjudge its orders. */
final class FinerPeriod {
    private static final List<Duration> PERIODS = Stream.of(1440, 720, 360, 240, 120, 60, 30, 15, 5, 1)
            .map(Duration::ofMinutes)
            .toList();

    /** The share of orders that rounding may turn from on time to late. */
    private static final double MOST_MISJUDGED = 0.15;

    /**
     * The period is not shortened so far that a slow order takes more periods than this. Tables would grow too large.
     */
    private static final int MOST_PERIODS = 400;

    private FinerPeriod() {}

    /**
     * The model with the longest period that misjudges few orders, and of which the median order takes at least {@code
     * leastPeriods}. A model with measured work keeps its period.
     */
    static ExpediteModel suiting(ExpediteModel model, List<PastOrder> orders, int leastPeriods) {
        List<PastOrder> ended = PastOrder.thinned(
                orders.stream()
                        .filter(order -> order.ended() != Fact.NEVER && !order.aided())
                        .toList(),
                10_000);
        if (ended.isEmpty()
                || model.activities().stream()
                        .anyMatch(activity -> activity.duration() == null && activity.length() > 0)) {
            return model;
        }
        Timing timing = model.timing();
        double[] took = ended.stream()
                .mapToDouble(order -> timing.periods(order.opened(), order.ended()))
                .sorted()
                .toArray();
        double steps = model.network()
                .longestPath(activity -> Math.min(1, model.activity(activity).length()));
        double longest = Math.max(took[(int) (0.98 * took.length)], model.longestSilence() / 2);
        long parts = 1;
        for (Duration period : PERIODS) {
            long finer = timing.period().dividedBy(period);
            if (finer > 1 && period.multipliedBy(finer).equals(timing.period())) {
                boolean serves = took[took.length / 2] * parts >= Math.max(leastPeriods, steps)
                        && misjudged(ended, timing, parts, steps) <= MOST_MISJUDGED;
                if (serves || longest * finer > MOST_PERIODS) {
                    break;
                }
                parts = finer;
            }
        }
        return parts == 1 ? model : divided(model, (int) parts);
    }

    /** The share of orders that were on time, but would be late in whole periods if the period were cut into parts. */
    private static double misjudged(List<PastOrder> ended, Timing timing, long parts, double steps) {
        return (double) ended.stream()
                        .filter(order -> order.due() != Fact.NEVER && !order.isLate())
                        .filter(order -> {
                            double rounded = Math.ceil(
                                    Math.max(steps, parts * timing.periods(order.opened(), order.ended())) - 1e-9);
                            return rounded > Math.floor(parts * timing.periods(order.opened(), order.due()) + 1e-9);
                        })
                        .count()
                / ended.size();
    }

    /** The same model with each period cut into parts. What was learnt in the old periods is left behind. */
    private static ExpediteModel divided(ExpediteModel model, int parts) {
        Timing old = model.timing();
        Duration period = old.period().dividedBy(parts);
        Duration settle = old.settle().compareTo(period) < 0 ? old.settle() : period.dividedBy(2);
        Costs costs = model.costs();
        return new ExpediteModel(
                        model.name(),
                        new Timing(period, settle, old.silence(), old.calendar(), old.reporting()),
                        new Costs(
                                costs.waiting() / parts, costs.late() / parts, costs.budget() / parts, costs.missed()),
                        model.due().stream().map(due -> due * parts).findFirst(),
                        model.activities().stream()
                                .map(activity -> divided(activity, parts))
                                .toList(),
                        Predictors.NONE,
                        divided(model, model.stakes(), parts))
                .within(model.capacities());
    }

    /** What is paid once stays, and what is paid each period is divided. */
    private static Stakes divided(ExpediteModel model, Stakes stakes, int parts) {
        Map<Stakes.Place, Stakes.Price> prices = new HashMap<>(stakes.prices());
        prices.replaceAll((place, price) -> {
            boolean once = place.activity().isEmpty()
                    ? place.name().equals("missed")
                    : model.activity(model.network().indexOf(place.activity())).effortNamed(place.name()) < 0;
            return once ? price : price.times(1.0 / parts);
        });
        return new Stakes(stakes.typical(), prices);
    }

    private static Activity divided(Activity activity, int parts) {
        Distribution duration = activity.duration();
        if (duration == null) {
            return activity;
        }
        return activity.lasting(duration.map(work -> work * parts), PlannedDurations.NONE)
                .with(activity.efforts().stream()
                        .map(effort -> effort.costing(effort.cost() / parts))
                        .toList())
                .offering(activity.upgrades().stream()
                        .map(upgrade -> new Upgrade(
                                upgrade.name(),
                                upgrade.fee(),
                                upgrade.duration().map(periods -> periods * parts),
                                upgrade.until() * parts,
                                upgrade.uses()))
                        .toList());
    }
}
