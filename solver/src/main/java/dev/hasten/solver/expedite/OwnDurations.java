package dev.hasten.solver.expedite;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Factors;
import dev.hasten.solver.Network;
import dev.hasten.solver.OrderTraits;
import dev.hasten.solver.expedite.internal.LongestPath;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One order's durations, as they follow from its plan and from its model's {@link Predictors}. Its forecasts and its
 * advice both come from these.
 */
public final class OwnDurations {
    /** An order that is promised more periods than this gets no {@link LateTilt}, because finding one would be slow. */
    private static final int MOST_PERIODS = 5000;

    private static final double LEAST_CHANCE = 0.001;

    private final ExpediteModel model;
    private final Network network;
    private final Predictors predictors;
    private final OrderTraits traits;

    /** By activity, as seen at the opening: the periods expected of it, and until it is ready. */
    private final double[] expected;

    private final double[] expectedReady;

    private LateTilt tilt = LateTilt.NONE;

    public OwnDurations(ExpediteModel model, OrderTraits traits) {
        this.model = model;
        this.traits = traits;
        network = model.network();
        predictors = model.predictors();
        expected = new double[network.size()];
        expectedReady = new double[network.size()];
        for (int activity : network.order()) {
            for (int before : network.predecessors(activity)) {
                double takes = Double.isNaN(expected[before]) ? model.meanPeriods(before) : expected[before];
                expectedReady[activity] = Math.max(expectedReady[activity], expectedReady[before] + takes);
            }
            expected[activity] = plan(activity, Double.NaN);
        }

        Factors odds = predictors.lateOdds();
        if (odds != null && hasPromise()) {
            double[][] atOpening = atOpening();
            double forecast = forecastOdds(atOpening);
            double own =
                    odds.of(traits::text, input -> input.equals(Factors.FORECAST) ? forecast : traits.number(input));
            tilt = LateTilt.toward(own / (1 + own), new LongestPath(model), atOpening, (int) traits.promised());
        }
    }

    private boolean hasPromise() {
        return traits.promised() >= 0 && traits.promised() <= MOST_PERIODS;
    }

    /** The odds of ending late that the durations give at the opening, before any tilt; NaN without a due time. */
    public double forecastOdds() {
        return hasPromise() ? forecastOdds(atOpening()) : Double.NaN;
    }

    private double[][] atOpening() {
        return chances(activity -> Double.NaN, activity -> false);
    }

    private double forecastOdds(double[][] atOpening) {
        // A whole number of periods stands for the times within half a period of it.
        double limit = Math.max(0, traits.promised() - 0.5);
        int whole = (int) limit;
        double[] within = new LongestPath(model).within(activity -> atOpening[activity], whole + 1);
        double onTime = within[whole] + (limit - whole) * (within[whole + 1] - within[whole]);
        double late = Math.max(LEAST_CHANCE, Math.min(1 - LEAST_CHANCE, 1 - onTime));
        return late / (1 - late);
    }

    /** The value of {@link Factors#PACE} for an activity that was ready so many periods after the opening. */
    public double pace(int activity, double ready) {
        return (ready + 1) / (expectedReady[activity] + 1);
    }

    /**
     * The periods that count as the plan for an activity; NaN if it has no plan.
     *
     * @param ready the periods from the opening until the activity was ready; NaN if it is not ready yet
     */
    private double plan(int activity, double ready) {
        if (model.activity(activity).planned().isEmpty()) {
            return Double.NaN;
        }
        String id = network.id(activity);
        if (predictors.untilDue().contains(id)) {
            double start = Double.isNaN(ready) ? Math.rint(expectedReady[activity]) : ready;
            return Math.max(1, Math.floor(traits.promised()) - start);
        }
        double planned = traits.plannedPeriods(id, model.timing());
        Factors factors = predictors.expected().get(id);
        if (factors == null) {
            return planned;
        }
        return factors.of(traits::text, input -> switch (input) {
            case Factors.PLAN -> planned;
            case Factors.PACE -> pace(activity, ready);
            default -> traits.number(input);
        });
    }

    /**
     * The duration of each unfinished leg that has one of its own, and null for any other activity.
     *
     * @param ready for an open activity, the periods from the opening until it was ready; NaN for any other
     * @param gone whether an activity has finished or was skipped
     */
    public @Nullable Distribution[] given(IntToDoubleFunction ready, IntPredicate gone) {
        double[][] chances = chances(ready, gone);
        @Nullable Distribution[] durations = new Distribution[chances.length];
        for (int number = 0; number < chances.length; number++) {
            Activity activity = model.activity(number);
            boolean isLeg = activity.duration() != null && activity.length() > 0 && !activity.isWait();
            if (isLeg && !gone.test(number) && (!Double.isNaN(expected[number]) || tilt.factor() != 1)) {
                durations[number] = Distribution.ofWholes(tilt.applyTo(chances[number]));
            }
        }
        return durations;
    }

    /**
     * By activity, the chance of each whole number of units. A leg takes at least one period, which lengthens a very
     * short leg. Under a learnt model, that extra time is taken off the next leg.
     */
    private double[][] chances(IntToDoubleFunction ready, IntPredicate gone) {
        double[][] chances = new double[network.size()][];
        double[] added = new double[network.size()];
        for (int number : network.order()) {
            double owed = network.predecessors(number).length == 0 ? 0 : Double.POSITIVE_INFINITY;
            for (int before : network.predecessors(number)) {
                owed = Math.min(owed, added[before]);
            }
            added[number] = owed;
            double from = ready.applyAsDouble(number);
            double plan = Double.isNaN(from) ? expected[number] : plan(number, from);
            if (gone.test(number)) {
                chances[number] = new double[] {1};
            } else if (Double.isNaN(plan)) {
                chances[number] = usualChances(model.activity(number));
            } else {
                PlannedDurations byPlan = model.activity(number).planned();
                chances[number] = byPlan.chances(
                        plan, predictors.untilDue().contains(network.id(number)) ? Math.rint(owed) : owed);
                added[number] =
                        predictors.isLearnt() ? Math.max(0, mean(chances[number]) - byPlan.mean(plan) + owed) : 0;
            }
        }
        return chances;
    }

    /** The chances of an activity's units in the model itself. Measured work counts at its mean number of periods. */
    private static double[] usualChances(Activity activity) {
        Distribution duration = activity.duration();
        Distribution units = duration != null
                ? duration
                : Distribution.of(activity.meanPeriods(0)).whole();
        double[] chances = new double[(int) units.max() + 1];
        for (int i = 0; i < units.size(); i++) {
            chances[(int) units.value(i)] = units.chance(i);
        }
        return chances;
    }

    private static double mean(double[] chances) {
        double mean = 0;
        for (int units = 1; units < chances.length; units++) {
            mean += units * chances[units];
        }
        return mean;
    }
}
