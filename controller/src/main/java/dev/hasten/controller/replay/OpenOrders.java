package dev.hasten.controller.replay;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.runtime.OrderRuntime;
import dev.hasten.controller.runtime.SavedOrderReader;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Rationing;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Progress;
import dev.hasten.solver.capacity.PoolComparison;
import dev.hasten.solver.capacity.Supply;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The orders that are open at a replay's end, by the pools whose capacity they share. */
final class OpenOrders {
    private final OrderRuntime runtime;
    private final long now;
    private final Map<String, List<Observation>> byPool = new TreeMap<>();
    private @Nullable Rationing rationing;

    OpenOrders(Catalog catalog, OrderRuntime runtime, Collection<SavedOrder> entries, long now) {
        this.runtime = runtime;
        this.now = now;
        for (SavedOrder saved :
                entries.stream().sorted(Comparator.comparing(SavedOrder::key)).toList()) {
            runtime.observe(saved, now).ifPresent(seen -> {
                NamedPolicy policy = catalog.policy(requireNonNull(saved.policy()));
                rationing = policy.observer().rationing();
                ModelException.require(
                        rationing != null,
                        "The open order " + Spelling.quote(saved.key().strip()) + " has a model of the kind `"
                                + policy.policy().model().kind()
                                + "`, which cannot be simulated from a log. Leave that model out.");
                byPool.computeIfAbsent(SavedOrderReader.facts(saved).pool(), first -> new ArrayList<>())
                        .add(seen);
            });
        }
    }

    Optional<PoolComparison> simulate(IntUnaryOperator runs, long seed, Progress progress) {
        List<Rationing.PoolOrders> books = new ArrayList<>();
        byPool.forEach((pool, orders) -> books.add(
                new Rationing.PoolOrders(orders, runtime.supply(pool, now).orElseGet(() -> Supply.of(Map.of())))));
        int orders = byPool.values().stream().mapToInt(List::size).sum();
        return Optional.ofNullable(rationing).map(kind -> kind.compare(books, runs.applyAsInt(orders), seed, progress));
    }
}
