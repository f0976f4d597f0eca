package dev.hasten.controller.tracking;

import dev.hasten.schemas.Capacity;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Method;
import dev.hasten.solver.Model;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes the message fields of a pool. A pool has no due time, labels or forecast, so most fields are empty.
 *
 * @param opened when the pool got its first order, in epoch milliseconds
 * @param policy the id of the policy
 */
public record PoolSnapshots(String pool, long opened, String policy, Model model) {
    /** The fields of a pool that commands its orders. */
    public Snapshot of(
            long sequence,
            long time,
            String cause,
            PoolObserver.Plan inForce,
            Map<String, Integer> state,
            List<Capacity> capacities) {
        Map<String, String> plan = new LinkedHashMap<>();
        inForce.commands().forEach(command -> plan.put(command.order() + "/" + command.activity(), command.action()));
        return new Snapshot(
                Decision.id(pool, opened, sequence),
                pool,
                sequence,
                Instant.ofEpochMilli(time),
                cause,
                model.name(),
                policy,
                null,
                inForce.method(),
                Phase.OPEN,
                Map.of(),
                Instant.ofEpochMilli(opened),
                null,
                null,
                inForce.flagsByWork(),
                plan,
                state,
                null,
                inForce.figures(),
                List.of(),
                pool,
                inForce.commands(),
                Map.of(),
                null,
                null,
                null,
                model.timing().reporting().currency(),
                null,
                List.of(),
                List.of(),
                null,
                null,
                null,
                null,
                capacities);
    }

    /** The fields of a pool whose orders share capacity. It commands nothing, so its sequence number stays 0. */
    public Snapshot ofSharedCapacity(long time, int orders, List<Capacity> capacities) {
        PoolObserver.Plan none = new PoolObserver.Plan(
                List.of(), Method.APPROXIMATE.toString(), Map.of("sharingOrders", (double) orders));
        return of(0, time, Snapshot.REVIEW, none, Map.of(), capacities);
    }
}
