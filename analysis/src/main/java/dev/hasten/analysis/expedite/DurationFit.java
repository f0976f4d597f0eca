package dev.hasten.analysis.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Sample;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.PlannedDurations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Estimates one leg's duration: over all orders, and for a ladder of planned durations. Each rung weighs the orders by
 * how near their plans are to it, with a Gaussian kernel on the logarithm, and stretches their durations to its plan.
 */
final class DurationFit {
    private static final int LEAST_PLANNED = 10;
    private static final int NEIGHBOURS = 40;
    private static final double NARROWEST_KERNEL = 0.2;
    private static final double RUNG = Math.sqrt(2);

    /** A rung's distribution is kept as the means of slices, which get thinner towards the tail. */
    private static final double[] SLICES = {.05, .15, .25, .35, .45, .55, .65, .72, .79, .85, .9, .93, .96, .98, .993, 1
    };

    private final Sample all = new Sample();
    private final List<Leg> planned = new ArrayList<>();

    private record Leg(double plan, double work, boolean running, double weight) {}

    /** Takes one order's leg; its plan is zero if it has none. */
    void add(double plan, double work, boolean running, double weight) {
        all.add(work, running, weight);
        if (plan > 0) {
            planned.add(new Leg(plan, work, running, weight));
        }
    }

    Activity result(Activity activity, List<Fitter.Evidence> evidence) {
        Distribution prior = requireNonNull(activity.duration());
        Distribution fine = all.estimateDuration(prior);
        Distribution duration = fine.equals(prior)
                ? prior
                : fine.map(work -> Math.max(1, Math.min(Activity.MAX_LENGTH, work)))
                        .whole()
                        .rounded();
        evidence.add(Fitter.Evidence.of(activity.id(), "duration", all, prior.mean(), duration.mean()));
        return activity.lasting(duration, planned.size() < LEAST_PLANNED ? activity.planned() : ladder(fine));
    }

    private PlannedDurations ladder(Distribution overall) {
        double[] plans = planned.stream().mapToDouble(Leg::plan).sorted().toArray();
        double usualPlan = Arrays.stream(plans).average().orElseThrow();
        int outliers = plans.length / 100;
        NavigableMap<Double, Distribution> rungs = new TreeMap<>();
        for (double plan = plans[outliers]; plan < plans[plans.length - 1 - outliers] * RUNG; plan *= RUNG) {
            double rung = Figures.round(plan, 3);
            double[] distances = Arrays.stream(plans)
                    .map(other -> Math.abs(StrictMath.log(other / rung)))
                    .sorted()
                    .toArray();
            double width = Math.max(NARROWEST_KERNEL, distances[Math.min(NEIGHBOURS, plans.length) - 1]);
            Sample near = new Sample();
            for (Leg leg : planned) {
                double distance = StrictMath.log(leg.plan() / rung) / width;
                if (Math.abs(distance) < 4) {
                    near.add(
                            leg.work() * rung / leg.plan(),
                            leg.running(),
                            leg.weight() * StrictMath.exp(-distance * distance / 2));
                }
            }
            rungs.put(rung, sliced(near.estimateDuration(overall.map(work -> work * rung / usualPlan))));
        }
        return new PlannedDurations(rungs);
    }

    private static Distribution sliced(Distribution fine) {
        Map<Double, Double> slices = new TreeMap<>();
        double from = 0;
        for (double to : SLICES) {
            double sum = 0;
            double below = 0;
            for (int i = 0; i < fine.size(); below += fine.chance(i++)) {
                sum += fine.value(i) * Math.max(0, Math.min(to, below + fine.chance(i)) - Math.max(from, below));
            }
            slices.merge(Figures.round(sum / (to - from), 3), to - from, Double::sum);
            from = to;
        }
        return Distribution.of(slices);
    }
}
