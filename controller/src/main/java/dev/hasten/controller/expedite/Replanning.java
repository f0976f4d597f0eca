package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Memo;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Json;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Variants;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the policies of orders that depart from their model. The model's own table would count on efforts that are not
 * to be had, on work that is not needed, or on durations that no longer hold.
 */
final class Replanning {
    private static final long KEPT_BYTES =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 16);

    final Own whole;

    private final ExpediteModel model;
    private final Variants variants;
    private final boolean followsPlans;
    private final Memo<List<Departure>, Own> policies;
    private final Memo<Planned, Activity> plannedActivities = new Memo<>(10_000);
    private final Memo<Map<String, Duration>, String> planHashes = new Memo<>(10_000);

    /**
     * An order's policy.
     *
     * @param blocked whether declines leave no way to end the order. The policy then has those efforts all the same.
     */
    record Own(ExpeditePolicy policy, boolean blocked) {}

    private record Planned(int activity, double periods) {}

    Replanning(ExpeditePolicy policy) {
        whole = new Own(policy, false);
        model = policy.model();
        variants = new Variants(policy);
        followsPlans = model.followsPlans();
        policies = new Memo<>(KEPT_BYTES, own -> variants.bytes(own.policy()));
    }

    /** The policy for what is left of an order, given what each activity still needs if that is known. */
    Own of(Facts facts, Tracking tracking, @Nullable TimeToGo[] toGo) {
        Departure[] departures = new Departure[toGo.length];
        boolean departs = false;
        for (int activity = 0; activity < toGo.length; activity++) {
            departures[activity] = departure(activity, facts, tracking, toGo[activity]);
            departs |= !tracking.isFinished(activity) && !departures[activity].equals(Departure.NONE);
        }
        return departs ? policies.get(Arrays.asList(departures), this::solve) : whole;
    }

    private Departure departure(int activity, Facts facts, Tracking tracking, @Nullable TimeToGo toGo) {
        if (tracking.isFinished(activity) || tracking.isSkippedAhead(activity)) {
            return Departure.GONE;
        }
        Set<String> declined = Set.of();
        for (Reports.Choice choice : tracking.reports(activity).choices()) {
            if (choice.declined()) {
                declined = new HashSet<>(declined);
                declined.add(choice.effort());
            }
        }
        double planned = followsPlans && toGo == null ? planned(activity, facts.planned()) : 0;
        return planned == 0 && declined.isEmpty() && toGo == null
                ? Departure.NONE
                : new Departure(false, planned, declined, toGo);
    }

    /** An activity with the duration that follows from the order's plan for it. */
    Activity planned(int number, Facts facts) {
        double periods = followsPlans ? planned(number, facts.planned()) : 0;
        if (periods == 0) {
            return model.activity(number);
        }
        return plannedActivities.get(
                new Planned(number, periods),
                key -> new Departure(false, periods, Set.of(), null).applyTo(model.activity(number)));
    }

    /** A plan of no time at all is the shortest that the model can follow. */
    private double planned(int activity, Map<String, Duration> planned) {
        Duration own = planned.get(model.network().id(activity));
        if (own == null || model.activity(activity).planned().isEmpty()) {
            return 0;
        }
        return Math.max(
                Double.MIN_NORMAL,
                (double) own.toMillis() / (double) model.timing().period().toMillis());
    }

    private Own solve(List<Departure> departures) {
        try {
            return new Own(variants.solve(variant(departures)), false);
        } catch (ModelException e) {
            if (departures.stream().allMatch(departure -> departure.declined().isEmpty())) {
                throw e;
            }
            return new Own(
                    variants.solve(variant(
                            departures.stream().map(Departure::withEveryEffort).toList())),
                    true);
        }
    }

    private ExpediteModel variant(List<Departure> departures) {
        return model.with(IntStream.range(0, departures.size())
                .mapToObj(activity -> departures.get(activity).applyTo(model.activity(activity)))
                .toList());
    }

    /** Names the planned durations of an order that the model follows; null if there are none. */
    @Nullable
    String planHash(Facts facts) {
        String hash = followsPlans && !facts.planned().isEmpty() ? planHashes.get(facts.planned(), this::hash) : "";
        return hash.isEmpty() ? null : hash;
    }

    private String hash(Map<String, Duration> planned) {
        Map<String, Double> periods = new TreeMap<>();
        for (int activity = 0; activity < model.network().size(); activity++) {
            if (planned(activity, planned) > 0) {
                periods.put(model.network().id(activity), planned(activity, planned));
            }
        }
        return periods.isEmpty()
                ? ""
                : UUID.nameUUIDFromBytes(Json.bytes(periods))
                        .toString()
                        .replace("-", "")
                        .substring(0, 12);
    }
}
