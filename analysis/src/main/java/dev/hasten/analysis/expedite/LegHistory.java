package dev.hasten.analysis.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.analysis.regression.FactorFit;
import dev.hasten.analysis.regression.Outcomes;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Factors;
import dev.hasten.solver.OrderTraits;
import dev.hasten.solver.Sample;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.PlannedDurations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** All that was seen of one leg, in every model that has it, in order of the orders' openings. */
final class LegHistory {
    /** Factors are fitted only if at least this many orders have ended the leg. */
    private static final int LEAST_FOR_FACTORS = 50;

    /** A {@link Ladder} is fitted only if at least this many of them had a plan for it. */
    private static final int LEAST_FOR_LADDER = 10;

    /** The wait before a leg's start is modelled only if it is more than this share of the leg's time. */
    private static final double NOTABLE_WAIT = 0.1;

    /**
     * The spread of a prediction is widened by this factor. New orders scatter more than those that the factors were
     * fitted to, and the legs of one order tend to go wrong together.
     */
    private static final double WIDENING = 1.15;

    private final Activity given;
    private final Timing timing;
    private final double period;
    private final List<Row> rows = new ArrayList<>();
    private boolean isLast = true;

    /** One order's leg, which is an activity of a model. */
    record Row(ExpediteModel model, int activity, PastOrder order, PastOrder.Leg leg, OrderTraits traits) {}

    /**
     * How a leg's duration follows from what is known of an order.
     *
     * @param expected null if the ladder goes by the plan itself, or by the time until the order is due
     */
    record Prediction(PlannedDurations ladder, @Nullable Factors expected, boolean untilDue) {
        /** Whether anything that is known of an order changes the prediction. */
        boolean isInformed() {
            return untilDue
                    || (expected != null
                            && expected.tables().size() + expected.curves().size() > 0);
        }
    }

    private LegHistory(Activity given, Timing timing) {
        this.given = given;
        this.timing = timing;
        period = (double) timing.period().toMillis();
    }

    /** Each leg's history, by its {@link #key}. */
    static Map<List<?>, LegHistory> of(List<Cohort> cohorts) {
        Map<List<?>, LegHistory> legs = new LinkedHashMap<>();
        for (Cohort cohort : cohorts) {
            ExpediteModel model = cohort.model();
            List<OrderTraits> traits = cohort.orders().stream()
                    .map(order -> order.traits(model.timing()))
                    .toList();
            for (int activity : cohort.legs()) {
                LegHistory history = legs.computeIfAbsent(
                        key(model, activity), first -> new LegHistory(model.activity(activity), model.timing()));
                history.isLast &= model.network().successors(activity).length == 0;
                for (int i = 0; i < traits.size(); i++) {
                    PastOrder.Leg leg = cohort.orders().get(i).legs().get(activity);
                    if (leg != null && (!leg.running() || leg.work() > 0)) {
                        history.rows.add(
                                new Row(model, activity, cohort.orders().get(i), leg, traits.get(i)));
                    }
                }
            }
        }
        legs.values().forEach(history -> history.rows.sort(Comparator.comparingLong(row -> row.order.opened())));
        return legs;
    }

    /** Legs that are the same in several models share their evidence. */
    static List<?> key(ExpediteModel model, int activity) {
        Activity leg = model.activity(activity);
        return Arrays.asList(leg.id(), leg.duration(), leg.efforts(), model.timing());
    }

    private double work(Row row) {
        return Math.max(0, row.leg.work() / period - (row.leg.lastUnits() - 1) / 2.0);
    }

    /** The work that the leg took in each order, whatever the order's labels and plan. */
    Sample sample() {
        Sample sample = new Sample();
        for (Row row : rows) {
            for (int unit = 0; unit < row.leg.lastUnits(); unit++) {
                sample.add(row.leg.work() / period - unit, row.leg.running(), 1.0 / row.leg.lastUnits());
            }
        }
        return sample;
    }

    /** The work that is left once a start is reported. Null if orders hardly wait for their start. */
    @Nullable
    Distribution onceStarted() {
        Sample sample = new Sample();
        double waited = 0;
        double all = 0;
        for (Row row : rows) {
            if (!Double.isNaN(row.leg.waited())) {
                sample.add((row.leg.work() - row.leg.waited()) / period, row.leg.running(), 1);
                waited += row.leg.waited();
                all += row.leg.work();
            }
        }
        return waited <= NOTABLE_WAIT * all ? null : inUnits(sample.estimateDuration(requireNonNull(given.duration())));
    }

    static Distribution inUnits(Distribution work) {
        return work.map(units -> Math.max(1, Math.min(Activity.MAX_LENGTH, units)))
                .whole()
                .rounded();
    }

    private double plan(Row row) {
        return row.traits.plannedPeriods(given.id(), timing);
    }

    private double untilDue(Row row) {
        return Math.max(1, Math.floor(row.traits.promised()) - timing.periods(row.order.opened(), row.leg.ready()));
    }

    /** The ladder by the orders' own plans, or else the one that the model gave. */
    Prediction byPlan() {
        Ladder ladder = ladder(this::plan, 1);
        return new Prediction(ladder.ended() < LEAST_FOR_LADDER ? given.planned() : ladder.result(), null, false);
    }

    /** The best prediction from all that is known at an opening; null if there are too few orders. */
    @Nullable
    Prediction predict() {
        if (rows.stream().filter(row -> !row.leg.running()).count() < LEAST_FOR_FACTORS) {
            return null;
        }
        FactorFit fit = new FactorFit(rows.size())
                .offer(Factors.PLAN, row -> plan(rows.get(row)))
                .offer(rows.stream().map(Row::traits).toList())
                .run(outcomes(), row -> 1);
        Factors usual = fit.factors(fit.base(), 1);
        if (isLast && typicalError(this::untilDue) < 0.8 * typicalError(row -> expected(usual, row))) {
            return new Prediction(ladder(this::untilDue, 1).result(), null, true);
        }
        return new Prediction(
                ladder(row -> expected(usual, row), WIDENING).result(),
                fit.factors(fit.base() * fit.drift(), 1),
                false);
    }

    /** Adds a factor for how slow the order has been so far, if that helps to predict this leg. */
    Factors withPace(Factors factors, ToDoubleFunction<Row> pace) {
        FactorFit fit = new FactorFit(rows.size())
                .offer(Factors.PACE, row -> pace.applyAsDouble(rows.get(row)))
                .run(outcomes(), row -> expected(factors, rows.get(row)));
        Map<String, NavigableMap<Double, Double>> curves = new TreeMap<>(factors.curves());
        curves.putAll(fit.factors(1, 1).curves());
        return new Factors(factors.base(), factors.tables(), curves);
    }

    private double expected(Factors factors, Row row) {
        return factors.of(row.traits::text, input -> input.equals(Factors.PLAN) ? plan(row) : row.traits.number(input));
    }

    /** The durations to fit. The fit is on logarithms, so a little is added to keep tiny durations from dominating. */
    private Outcomes outcomes() {
        double little = Math.max(
                0.01, 0.1 * rows.stream().mapToDouble(this::work).average().orElse(0));
        boolean[] running = new boolean[rows.size()];
        for (int row = 0; row < running.length; row++) {
            running[row] = rows.get(row).leg.running();
        }
        return Outcomes.ofDurations(
                rows.stream().mapToDouble(row -> work(row) + little).toArray(), running);
    }

    /** The median distance of a guess from the work; NaN if most orders have no such guess. */
    private double typicalError(ToDoubleFunction<Row> guess) {
        double[] errors = rows.stream()
                .filter(row -> !row.leg.running())
                .mapToDouble(row -> Math.abs(work(row) - guess.applyAsDouble(row)))
                .sorted()
                .toArray();
        return errors[errors.length / 2];
    }

    private Ladder ladder(ToDoubleFunction<Row> plan, double widening) {
        Ladder ladder = new Ladder(widening);
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            ladder.add(plan.applyAsDouble(row), work(row), row.leg.running(), FactorFit.weight(i, rows.size()));
        }
        return ladder;
    }
}
