package dev.hasten.analysis.expedite;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.controller.tracking.Fact;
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
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes an expediting model from orders whose steps lie in a row. History has no costs, so those are assumed. */
final class RowLearner implements Learner {
    private static final Duration DAY = Duration.ofDays(1);
    private static final int LEAST_PERIODS = 8;

    /** Without due dates, an order is taken to be due within the time that this share of orders took. */
    private static final double ASSUMED_ON_TIME = 0.8;

    private static final Costs COSTS = new Costs(0, 100, Double.POSITIVE_INFINITY);
    private static final List<Effort> EFFORTS =
            List.of(new Effort("usual", 0, Distribution.of(1)), new Effort("expedite", 40, Distribution.of(2)));

    @Override
    public Fitter.Fitted learn(
            String name, Map<String, String> steps, List<PastOrder> orders, @Nullable Model earlier) {
        ExpediteModel outline = outline(name, steps, orders);
        if (earlier instanceof ExpediteModel own
                && own.network().ids().equals(outline.network().ids())) {
            return CohortsFit.of(List.of(new Cohort(withLeversOf(own, orders), orders)))
                    .get(0);
        }
        return CohortsFit.of(List.of(new Cohort(outline, orders))).get(0);
    }

    /** An earlier model without what it had learnt. */
    private static ExpediteModel withLeversOf(ExpediteModel earlier, List<PastOrder> orders) {
        List<Activity> legs = new ArrayList<>();
        for (Activity leg : earlier.activities()) {
            legs.add(
                    leg.duration() == null || leg.isWait()
                            ? leg
                            : leg.lasting(typical(orders, legs.size(), earlier.timing()), PlannedDurations.NONE));
        }
        return earlier.with(legs).predicting(Predictors.NONE);
    }

    private static ExpediteModel outline(String name, Map<String, String> steps, List<PastOrder> orders) {
        boolean datesOnly = hasDatesOnly(orders);
        Map<String, Duration> reportsEvery = new TreeMap<>();
        List<Activity> legs = new ArrayList<>();
        steps.forEach((id, title) -> {
            List<String> after = legs.isEmpty()
                    ? List.of()
                    : List.of(legs.get(legs.size() - 1).id());
            legs.add(Activity.hidden(id, after, Distribution.of(1), EFFORTS).named(title));
            reportsEvery.putAll(datesOnly ? Map.of(id, DAY) : Map.of());
        });
        Timing timing = Timing.of(DAY)
                .reported(new Reporting(
                        Reporting.USUAL.riskAbove(), ASSUMED_UNITS, true, reportsEvery, EstimateError.USUAL));
        ExpediteModel daily = new ExpediteModel(name, timing, COSTS, OptionalInt.of(0), legs);
        Timing fine = (datesOnly ? daily : FinerPeriod.suiting(daily, orders, LEAST_PERIODS)).timing();
        Timing own = Timing.of(fine.period()).reported(fine.reporting());
        List<Activity> guessed = IntStream.range(0, legs.size())
                .mapToObj(step -> legs.get(step).lasting(typical(orders, step, own), PlannedDurations.NONE))
                .toList();
        return new ExpediteModel(name, own, COSTS, OptionalInt.of(due(orders, own)), guessed);
    }

    /** Whole days, give or take the hour by which clocks change. */
    private static boolean hasDatesOnly(List<PastOrder> orders) {
        long hour = Duration.ofHours(1).toMillis();
        return orders.stream()
                .flatMap(order -> order.legs().values().stream())
                .filter(leg -> !leg.running())
                .mapToLong(leg -> leg.until() - leg.ready())
                .allMatch(time -> time % hour == 0 && (time / hour + 1) % 24 <= 2 && (time == 0 || time > hour));
    }

    private static Distribution typical(List<PastOrder> orders, int step, Timing timing) {
        double[] work = orders.stream()
                .map(order -> order.legs().get(step))
                .filter(Objects::nonNull)
                .mapToDouble(PastOrder.Leg::work)
                .sorted()
                .toArray();
        return Distribution.of(
                work.length == 0
                        ? 1
                        : Math.max(
                                1,
                                Math.rint(work[work.length / 2]
                                        / (double) timing.period().toMillis())));
    }

    private static int due(List<PastOrder> orders, Timing timing) {
        double[] promised = orders.stream()
                .filter(order -> order.due() != Fact.NEVER)
                .mapToDouble(order -> timing.periods(order.opened(), order.due()))
                .sorted()
                .toArray();
        if (promised.length > 0) {
            return (int) Math.max(1, promised[promised.length / 2]);
        }
        double[] took = orders.stream()
                .filter(order -> order.ended() != Fact.NEVER)
                .mapToDouble(order -> timing.periods(order.opened(), order.ended()))
                .sorted()
                .toArray();
        return took.length == 0 ? 1 : (int) Math.max(1, Math.ceil(took[(int) (ASSUMED_ON_TIME * took.length)]));
    }
}
