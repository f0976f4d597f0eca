package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Memo;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Variants;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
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
    final OwnLegs legs;

    private final ExpediteModel model;
    private final Variants variants;

    private final Memo<List<Departure>, Own> policies;

    /**
     * An order's policy.
     *
     * @param blocked whether declines leave no way to end the order. The policy then has those efforts all the same.
     */
    record Own(ExpeditePolicy policy, boolean blocked) {}

    Replanning(ExpeditePolicy policy) {
        whole = new Own(policy, false);
        model = policy.model();
        variants = new Variants(policy);
        legs = new OwnLegs(model);
        policies = new Memo<>(KEPT_BYTES, own -> variants.bytes(own.policy()));
    }

    /** The policy for what is left of an order, given its activities and what each still needs if that is known. */
    Own of(List<Activity> activities, Tracking tracking, @Nullable TimeToGo[] toGo) {
        Departure[] departures = new Departure[toGo.length];
        boolean departs = false;
        for (int activity = 0; activity < toGo.length; activity++) {
            departures[activity] = departure(activity, activities.get(activity), tracking, toGo[activity]);
            departs |= !tracking.isFinished(activity) && !departures[activity].equals(Departure.NONE);
        }
        return departs ? policies.get(Arrays.asList(departures), this::solve) : whole;
    }

    private Departure departure(int activity, Activity own, Tracking tracking, @Nullable TimeToGo toGo) {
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
        Distribution duration = toGo != null
                        || Objects.equals(
                                own.duration(), model.activity(activity).duration())
                ? null
                : own.duration();
        return duration == null && declined.isEmpty() && toGo == null
                ? Departure.NONE
                : new Departure(false, duration, declined, toGo);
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
}
