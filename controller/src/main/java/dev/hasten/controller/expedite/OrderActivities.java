package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.ResultCache;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Json;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.OrderTraits;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.OwnDurations;
import dev.hasten.solver.expedite.PlannedDurations;
import dev.hasten.solver.expedite.Predictors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Caches the activities of orders that have durations of their own, by their plan, their labels or a reported start.
 */
final class OrderActivities {
    private final ExpediteModel model;
    private final boolean ordersMayDiffer;
    private final ResultCache<OrderTraits, OwnDurations> durations = new ResultCache<>(2000);
    private final ResultCache<Stage, List<Activity>> activities = new ResultCache<>(5000);
    private final ResultCache<Map<String, Duration>, String> planHashes = new ResultCache<>(10_000);

    /**
     * All that an order's activities depend on.
     *
     * @param ready for each open activity, the periods from the opening until it was ready
     * @param started those of them that have a duration from their reported start on
     */
    private record Stage(OrderTraits traits, BitSet gone, Map<Integer, Double> ready, BitSet started) {}

    OrderActivities(ExpediteModel model) {
        this.model = model;
        ordersMayDiffer =
                model.followsPlans() || !model.predictors().onceStarted().isEmpty();
    }

    /** An order's activities. Those that do not differ are the model's own objects. */
    List<Activity> of(Facts facts, Tracking tracking) {
        Predictors predictors = model.predictors();
        if (!ordersMayDiffer
                || (!predictors.isLearnt()
                        && facts.planned().isEmpty()
                        && predictors.onceStarted().isEmpty())) {
            return model.activities();
        }
        Stage stage = new Stage(ExpediteObserver.traits(model, facts), new BitSet(), new HashMap<>(), new BitSet());
        for (int activity = 0; activity < model.network().size(); activity++) {
            stage.gone.set(activity, tracking.isFinished(activity) || tracking.isGoneAhead(activity));
            if (tracking.isOpen(activity)) {
                boolean started = tracking.reports(activity).started() != Fact.NEVER;
                stage.started.set(
                        activity,
                        started
                                && predictors
                                        .onceStarted()
                                        .containsKey(model.network().id(activity)));
                stage.ready.put(
                        activity,
                        predictors.isLearnt() ? model.timing().periods(facts.opened(), tracking.ready(activity)) : 0);
            }
        }
        return activities.get(stage, this::at);
    }

    private List<Activity> at(Stage stage) {
        @Nullable
        Distribution[] own = durations
                .get(stage.traits, traits -> new OwnDurations(model, traits))
                .given(activity -> stage.ready.getOrDefault(activity, Double.NaN), stage.gone::get);
        List<Activity> all = new ArrayList<>(model.activities());
        for (int number = 0; number < own.length; number++) {
            Distribution duration = stage.started.get(number)
                    ? model.predictors().onceStarted().get(model.network().id(number))
                    : own[number];
            if (duration != null) {
                all.set(number, all.get(number).lasting(duration, PlannedDurations.NONE));
            }
        }
        return all;
    }

    /** Names the planned durations of an order that the model follows; null if there are none. */
    @Nullable
    String planHash(Facts facts) {
        String hash = ordersMayDiffer && !facts.planned().isEmpty() ? planHashes.get(facts.planned(), this::hash) : "";
        return hash.isEmpty() ? null : hash;
    }

    private String hash(Map<String, Duration> planned) {
        Map<String, Double> periods = new TreeMap<>();
        planned.forEach((id, duration) -> {
            int activity = model.network().indexOf(id);
            if (activity >= 0 && !model.activity(activity).planned().isEmpty()) {
                periods.put(
                        id,
                        (double) duration.toMillis()
                                / (double) model.timing().period().toMillis());
            }
        });
        return periods.isEmpty()
                ? ""
                : UUID.nameUUIDFromBytes(Json.bytes(periods))
                        .toString()
                        .replace("-", "")
                        .substring(0, 12);
    }
}
