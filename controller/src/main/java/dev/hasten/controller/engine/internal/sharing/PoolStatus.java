package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.PoolSnapshots;
import dev.hasten.schemas.Capacity;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.schemas.Use;
import dev.hasten.solver.capacity.Supply;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A pool's status record: who has what, who waits, and what one more unit would save. */
final class PoolStatus {
    private PoolStatus() {}

    /** Describes each capacity, with those of the listed members that have it or wait for it. */
    static List<Capacity> capacities(
            Supply supply, Roster roster, List<PoolMember> listed, Map<String, Double> worthOfOneMore) {
        List<Capacity> capacities = new ArrayList<>();
        for (String name : supply.names()) {
            List<Use> holders = uses(listed, name, PoolMember.BY_GAIN, PoolStatus::held);
            List<Use> waiting = uses(listed, name, PoolMember.BY_NEED, member -> member.waitsFor);
            // Orders that are too large for prices show their need only by waiting.
            double next = waiting.stream()
                    .filter(use -> use.units().equals(Map.of(name, 1)))
                    .mapToDouble(use -> requireNonNullElse(use.saving(), 0.0))
                    .max()
                    .orElse(0);
            double worth = worthOfOneMore.getOrDefault(name, 0.0);
            capacities.add(new Capacity(
                    name,
                    supply.at(0)[capacities.size()],
                    roster.counted.getOrDefault(name, 0),
                    roster.waiting.getOrDefault(name, 0),
                    holders,
                    waiting,
                    Figures.round(worth > 0 ? worth : next, 3)));
        }
        return capacities;
    }

    private static List<Use> held(PoolMember member) {
        Double saving = member.gain > 0 ? Figures.round(member.gain / Math.max(1, member.has.size()), 6) : null;
        return member.has.stream()
                .map(use -> new Use(
                        null,
                        use.activity(),
                        use.action(),
                        use.units(),
                        use.basis(),
                        use.basis() == Use.Basis.REPORTED ? null : saving))
                .toList();
    }

    private static List<Use> uses(
            List<PoolMember> members,
            String capacity,
            Comparator<PoolMember> order,
            Function<PoolMember, List<Use>> uses) {
        return members.stream()
                .sorted(order)
                .flatMap(member -> uses.apply(member).stream()
                        .filter(use -> use.units().containsKey(capacity))
                        .map(use -> new Use(
                                member.order, use.activity(), use.action(), use.units(), use.basis(), use.saving())))
                .toList();
    }

    /** The status record of a pool with so many open orders. */
    static Status of(String pool, NamedPolicy policy, long opened, long now, int orders, List<Capacity> capacities) {
        Snapshot snapshot = new PoolSnapshots(
                        pool, opened, policy.id(), policy.policy().model())
                .ofSharedCapacity(now, orders, capacities);
        return new Status(snapshot, Map.of(), List.of(), List.of());
    }
}
