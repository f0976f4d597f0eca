package dev.hasten.analysis.expedite;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.analysis.fit.UsualTimes;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.EstimateError;
import dev.hasten.solver.Model;
import dev.hasten.solver.Reporting;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.PlannedDurations;
import dev.hasten.solver.expedite.Predictors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes an expediting model from orders whose steps lie in a row. History has no costs, so those are assumed. */
final class RowLearner implements Learner {
    private static final Duration DAY = Duration.ofDays(1);
    private static final int LEAST_PERIODS = 8;

    private static final Costs COSTS = new Costs(0, 100, Double.POSITIVE_INFINITY);
    private static final List<Effort> EFFORTS =
            List.of(new Effort("usual", 0, Distribution.of(1)), new Effort("expedite", 40, Distribution.of(2)));

    @Override
    public Fitter.Fitted learn(
            String name, Map<String, String> steps, List<PastOrder> orders, @Nullable Model earlier) {
        ExpediteModel outline = outline(name, steps, orders);
        if (earlier instanceof ExpediteModel own
                && own.network().ids().equals(outline.network().ids())) {
            outline = withLeversOf(own, orders);
        }
        return CohortsFit.of(List.of(new Cohort(outline, orders))).get(0);
    }

    /** An earlier model with its costs, efforts and upgrades, but without the durations that it had learnt. */
    private static ExpediteModel withLeversOf(ExpediteModel earlier, List<PastOrder> orders) {
        List<Activity> legs = new ArrayList<>();
        for (Activity leg : earlier.activities()) {
            legs.add(
                    leg.duration() == null || leg.isWait()
                            ? leg
                            : leg.lasting(
                                    UsualTimes.ofStep(
                                            orders,
                                            legs.size(),
                                            earlier.timing().period()),
                                    PlannedDurations.NONE));
        }
        return earlier.with(legs).predicting(Predictors.NONE);
    }

    /** The steps in a row, with assumed costs, a period that suits the orders, and each step's median duration. */
    private static ExpediteModel outline(String name, Map<String, String> steps, List<PastOrder> orders) {
        boolean datesOnly = hasDatesOnly(orders);
        Map<String, Duration> reportsEvery = new TreeMap<>();
        List<Activity> legs = new ArrayList<>();
        steps.forEach((id, title) -> {
            List<String> after = legs.isEmpty()
                    ? List.of()
                    : List.of(legs.get(legs.size() - 1).id());
            legs.add(Activity.hidden(id, after, Distribution.of(1), EFFORTS).named(title));
            if (datesOnly) {
                reportsEvery.put(id, DAY);
            }
        });
        Timing timing = Timing.of(DAY)
                .reported(new Reporting(
                        Reporting.USUAL.riskAbove(), ASSUMED_UNITS, true, reportsEvery, EstimateError.USUAL));
        ExpediteModel daily = new ExpediteModel(name, timing, COSTS, OptionalInt.of(0), legs);
        Timing fine = (datesOnly ? daily : FinerPeriod.suiting(daily, orders, LEAST_PERIODS)).timing();
        Timing own = Timing.of(fine.period()).reported(fine.reporting());
        List<Activity> guessed = IntStream.range(0, legs.size())
                .mapToObj(step ->
                        legs.get(step).lasting(UsualTimes.ofStep(orders, step, own.period()), PlannedDurations.NONE))
                .toList();
        return new ExpediteModel(name, own, COSTS, OptionalInt.of(UsualTimes.due(orders, own)), guessed);
    }

    private static boolean hasDatesOnly(List<PastOrder> orders) {
        return orders.stream()
                .flatMap(order -> order.legs().values().stream())
                .filter(leg -> !leg.running())
                .allMatch(leg -> UsualTimes.isWholeDays((double) (leg.until() - leg.ready())));
    }
}
