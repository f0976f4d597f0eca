package dev.hasten.analysis.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Factors;
import dev.hasten.solver.Sample;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.OwnDurations;
import dev.hasten.solver.expedite.Predictors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Estimates the legs of some models: their durations over all orders, and how those follow from what is known of each.
 */
final class LegsFit {
    private final List<Cohort> cohorts;
    private final Map<List<?>, LegHistory> histories;
    private final Map<List<?>, LegHistory.Prediction> predictions = new HashMap<>();

    LegsFit(List<Cohort> cohorts) {
        this.cohorts = cohorts;
        histories = LegHistory.of(cohorts);
        List.copyOf(histories.entrySet()).parallelStream()
                .map(leg -> Map.entry(
                        leg.getKey(), Optional.ofNullable(leg.getValue().predict())))
                .toList()
                .forEach(leg -> leg.getValue().ifPresent(prediction -> predictions.put(leg.getKey(), prediction)));
    }

    /** Also learns how far a slow start foretells slow later legs. That changes no forecast at an order's opening. */
    LegsFit withPace() {
        Map<ExpediteModel, ExpediteModel> fitted = new HashMap<>();
        cohorts.forEach(cohort -> fitted.put(cohort.model(), model(cohort, new ArrayList<>())));
        predictions.replaceAll((key, prediction) -> {
            Factors expected = prediction.expected();
            if (expected == null) {
                return prediction;
            }
            Factors paced = requireNonNull(histories.get(key))
                    .withPace(expected, row -> paceBefore(row, requireNonNull(fitted.get(row.model()))));
            return new LegHistory.Prediction(prediction.ladder(), paced, false);
        });
        return this;
    }

    /** How long an order took to reach a leg, as a multiple of what was expected. NaN for a leg that comes first. */
    private static double paceBefore(LegHistory.Row row, ExpediteModel model) {
        if (model.network().predecessors(row.activity()).length == 0) {
            return Double.NaN;
        }
        double elapsed = model.timing().periods(row.order().opened(), row.leg().ready());
        return new OwnDurations(model, row.traits()).pace(row.activity(), elapsed);
    }

    /** One cohort's model with its legs fitted. What stands behind each duration is added to {@code evidence}. */
    ExpediteModel model(Cohort cohort, List<Fitter.Evidence> evidence) {
        ExpediteModel given = cohort.model();
        boolean informed = Arrays.stream(cohort.legs())
                .mapToObj(leg -> predictions.get(LegHistory.key(given, leg)))
                .anyMatch(prediction -> prediction != null && prediction.isInformed());
        List<Activity> activities = new ArrayList<>(given.activities());
        Map<String, Factors> expected = new HashMap<>();
        Set<String> untilDue = new HashSet<>();
        Map<String, Distribution> onceStarted = new HashMap<>(given.predictors().onceStarted());
        double[] added = new double[activities.size()];
        for (int number : cohort.legs()) {
            Activity leg = given.activity(number);
            LegHistory history = requireNonNull(histories.get(LegHistory.key(given, number)));
            LegHistory.Prediction prediction = informed ? predictions.get(LegHistory.key(given, number)) : null;
            prediction = prediction != null ? prediction : history.byPlan();
            Optional.ofNullable(prediction.expected()).ifPresent(factors -> expected.put(leg.id(), factors));
            if (prediction.untilDue()) {
                untilDue.add(leg.id());
            }
            // If the given ladder stays, so does the given way of choosing its rung.
            if (!prediction.ladder().isEmpty() && prediction.ladder().equals(leg.planned())) {
                Optional.ofNullable(given.predictors().expected().get(leg.id()))
                        .ifPresent(factors -> expected.put(leg.id(), factors));
                if (given.predictors().untilDue().contains(leg.id())) {
                    untilDue.add(leg.id());
                }
            }
            Optional.ofNullable(history.onceStarted()).ifPresent(work -> onceStarted.put(leg.id(), work));
            activities.set(
                    number,
                    leg.lasting(duration(given, number, history.sample(), added, evidence), prediction.ladder()));
        }
        return given.with(activities).predicting(new Predictors(expected, untilDue, onceStarted, null));
    }

    /**
     * A leg's duration in whole periods. Rounding lengthens a leg that takes less than a period. That excess is noted
     * in {@code added} and taken off the next leg, so that the whole order keeps its mean.
     */
    private static Distribution duration(
            ExpediteModel model, int number, Sample sample, double[] added, List<Fitter.Evidence> evidence) {
        Distribution prior = requireNonNull(model.activity(number).duration());
        Distribution fine = sample.estimateDuration(prior);
        double owed = Arrays.stream(model.network().predecessors(number))
                .mapToDouble(before -> added[before])
                .min()
                .orElse(0);
        Distribution duration =
                fine.equals(prior) ? prior : LegHistory.inUnits(fine.map(work -> Math.max(0, work - owed)));
        double excess = duration.mean() - fine.mean() + owed;
        added[number] = excess < 0.05 ? 0 : excess;
        evidence.add(Fitter.Evidence.of(model.network().id(number), "duration", sample, prior.mean(), duration.mean()));
        return duration;
    }
}
