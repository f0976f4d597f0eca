package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.ResultCache;
import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Variants;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves and caches the policies of orders that depart from their model. The model's own policy would count on efforts
 * that were declined, on work that is not needed, or on durations that no longer hold.
 */
final class Replanning {
    private static final long KEPT_BYTES =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 16);

    private static final int KEPT_GRAPHS = 64;

    /** The model's own policy, for orders that do not depart from it. */
    final OrderPolicy whole;

    final OrderActivities orderActivities;

    private final ExpediteModel model;
    private final Variants variants;

    private final ResultCache<Key, OrderPolicy> policies;
    private final ResultCache<List<Departure>, Function<Map<String, Double>, ExpeditePolicy>> unpriced =
            new ResultCache<>(KEPT_GRAPHS);

    /** What is left of an order, and the values of the labels that its prices depend on. */
    private record Key(List<Departure> departures, Map<String, Double> values) {}

    /**
     * An order's policy.
     *
     * @param blocked whether declines leave no way to finish the order. The policy is then solved with the declined
     *     efforts.
     */
    record OrderPolicy(ExpeditePolicy policy, boolean blocked) {}

    Replanning(ExpeditePolicy policy) {
        whole = new OrderPolicy(policy, false);
        model = policy.model();
        variants = new Variants(policy);
        orderActivities = new OrderActivities(model);
        policies = new ResultCache<>(KEPT_BYTES, own -> variants.bytes(own.policy()));
    }

    /** The policy for what is left of an order, given its activities and what each still needs if that is known. */
    OrderPolicy of(
            List<Activity> activities, Map<String, String> labels, Tracking tracking, @Nullable TimeToGo[] toGo) {
        Departure[] departures = new Departure[toGo.length];
        Map<String, Double> values =
                model.stakes().prices().isEmpty() ? Map.of() : model.stakes().values(labels);
        boolean departs = !values.isEmpty() && !values.equals(model.stakes().typical());
        for (int activity = 0; activity < toGo.length; activity++) {
            departures[activity] = departure(activity, activities.get(activity), tracking, toGo[activity]);
            departs |= !tracking.isFinished(activity) && !departures[activity].equals(Departure.NONE);
        }
        return departs ? policies.get(new Key(Arrays.asList(departures), values), this::solve) : whole;
    }

    private Departure departure(int activity, Activity own, Tracking tracking, @Nullable TimeToGo toGo) {
        if (tracking.isFinished(activity) || tracking.isGoneAhead(activity)) {
            return Departure.GONE;
        }
        Set<String> declined = Set.of();
        for (Reports.Choice choice : tracking.reports(activity).choices()) {
            if (choice.declined() && own.effortNamed(choice.effort()) >= 0) {
                declined = new HashSet<>(declined);
                declined.add(choice.effort());
            }
        }
        Activity usual = model.activity(activity);
        // A time to go replaces the duration, so orders that differ only in their durations can then share a policy.
        boolean onlyDurationDiffers = toGo != null
                && own.efforts().equals(usual.efforts())
                && own.upgrades().equals(usual.upgrades());
        Activity changed = own.equals(usual) || onlyDurationDiffers ? null : own;
        return changed == null && declined.isEmpty() && toGo == null
                ? Departure.NONE
                : new Departure(false, changed, declined, toGo);
    }

    private OrderPolicy solve(Key key) {
        List<Departure> departures = key.departures;
        try {
            return new OrderPolicy(solve(departures, key.values), false);
        } catch (ModelException e) {
            if (departures.stream().allMatch(departure -> departure.declined().isEmpty())) {
                throw e;
            }
            return new OrderPolicy(
                    solve(departures.stream().map(Departure::withEveryEffort).toList(), key.values), true);
        }
    }

    private ExpeditePolicy solve(List<Departure> departures, Map<String, Double> values) {
        if (values.isEmpty()) {
            return variants.solve(variant(departures));
        }
        return unpriced.get(departures, same -> variants.atAnyPrices(variant(same)))
                .apply(values);
    }

    private ExpediteModel variant(List<Departure> departures) {
        return model.with(IntStream.range(0, departures.size())
                .mapToObj(activity -> departures.get(activity).applyTo(model.activity(activity)))
                .toList());
    }
}
