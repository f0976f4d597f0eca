package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Json;
import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Variants;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the policies of orders that have plans of their own, or must do without some efforts. The table of the whole
 * model counts on having those later, and would let work slip that can then no longer be caught up.
 */
final class Replanning {
    /** One that is dropped is solved again when needed, so this limit changes no decision. */
    private static final long KEPT_BYTES =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 16);

    private final Own whole;
    private final Variants variants;
    private final boolean followsPlans;
    private final Map<Key, Own> kept = new LinkedHashMap<>(64, 0.75f, true);
    private long keptBytes;

    private record Key(Map<String, Duration> planned, Map<String, Set<String>> declined) {}

    /** An order's policy, with the hash of the plan that it was solved for. */
    record Own(ExpeditePolicy policy, @Nullable String planHash, long bytes) {}

    Replanning(ExpeditePolicy policy) {
        whole = new Own(policy, null, 0);
        variants = new Variants(policy);
        followsPlans = policy.model().followsPlans();
    }

    /** The best policy for an order's plan, with every effort. */
    Own planned(Facts facts) {
        return followsPlans && !facts.planned().isEmpty() ? get(new Key(facts.planned(), Map.of())) : whole;
    }

    /** The same without the efforts declined for unfinished activities, if that can be had. */
    ExpeditePolicy without(Facts facts, Tracking tracking) {
        Network network = whole.policy().model().network();
        Map<String, Set<String>> declined = new HashMap<>();
        for (int activity = 0; activity < network.size(); activity++) {
            for (Reports.Choice choice : tracking.reports(activity).choices()) {
                if (choice.declined() && !tracking.isFinished(activity)) {
                    declined.computeIfAbsent(network.id(activity), id -> new HashSet<>())
                            .add(choice.effort());
                }
            }
        }
        return (declined.isEmpty() ? planned(facts) : get(new Key(followsPlans ? facts.planned() : Map.of(), declined)))
                .policy();
    }

    private Own get(Key key) {
        synchronized (kept) {
            Own known = kept.get(key);
            if (known != null) {
                return known;
            }
        }
        Own solved = solve(key);
        synchronized (kept) {
            keptBytes += kept.put(key, solved) == null ? solved.bytes() : 0;
            for (Iterator<Own> oldest = kept.values().iterator();
                    keptBytes > KEPT_BYTES && kept.size() > 2;
                    oldest.remove()) {
                keptBytes -= oldest.next().bytes();
            }
        }
        return solved;
    }

    private Own solve(Key key) {
        ExpediteModel model = whole.policy().model();
        Map<String, Double> periods = new TreeMap<>();
        key.planned().forEach((id, duration) -> {
            int activity = model.network().indexOf(id);
            if (activity >= 0 && !model.activity(activity).planned().isEmpty()) {
                periods.put(
                        id,
                        (double) duration.toMillis()
                                / (double) model.timing().period().toMillis());
            }
        });
        if (periods.isEmpty() && key.declined().isEmpty()) {
            return new Own(whole.policy(), null, 1000);
        }
        ExpeditePolicy policy = variants.solve(periods, key.declined());
        return new Own(
                policy,
                periods.isEmpty()
                        ? null
                        : UUID.nameUUIDFromBytes(Json.bytes(periods))
                                .toString()
                                .replace("-", "")
                                .substring(0, 12),
                variants.bytes(policy));
    }
}
