package dev.hasten.solver.expedite;

import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.internal.ChainPolicy;
import dev.hasten.solver.expedite.internal.ExactSolver;
import dev.hasten.solver.expedite.internal.SmallPolicy;
import dev.hasten.solver.expedite.internal.StateGraph;
import dev.hasten.solver.expedite.internal.approximate.ApproximatePolicy;
import dev.hasten.solver.expedite.internal.approximate.ApproximateSolver;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Solves variants of a policy's model for single orders, in some milliseconds each. A variant has what is left of an
 * order, with its own durations and the efforts that it can still have. The limits are counts, so that replays agree.
 */
public final class Variants {
    /**
     * The most bytes for a variant's exact table. The limit is lower if the model follows each order's plan, because
     * nearly all orders then need a variant.
     */
    private static final long MOST_BYTES = 6_000_000;

    private static final long MOST_BYTES_PLANNED = 1_500_000;
    private static final int BYTES_PER_UNIT = 700;

    private final ExpeditePolicy whole;
    private @Nullable ApproximatePolicy tuned;

    /** For a model that follows orders' plans, this tunes an approximate policy unless it is given one. */
    public Variants(ExpeditePolicy whole) {
        this.whole = whole;
        if (whole instanceof ApproximatePolicy approximate) {
            tuned = approximate;
        } else if (whole.model().followsPlans() && ChainPolicy.of(whole.model()).isEmpty()) {
            tuned = ApproximateSolver.solve(
                    whole.model(), SolveOptions.defaults().withMemory(0));
        }
    }

    private synchronized ApproximatePolicy tuned() {
        if (tuned == null) {
            tuned = ApproximateSolver.solveRoughly(whole.model());
        }
        return tuned;
    }

    /**
     * The exact policy of a variant if its tables are small, and else an approximate one with the whole model's
     * settings.
     */
    public ExpeditePolicy solve(ExpediteModel variant) {
        long bytes = whole.model().followsPlans() ? MOST_BYTES_PLANNED : MOST_BYTES;
        return ChainPolicy.of(variant)
                .or(() -> ExactSolver.solveIfQuick(
                        variant, new SolveOptions(Method.EXACT, 1, bytes, Progress.NONE), Double.POSITIVE_INFINITY))
                .orElseGet(() -> tuned().forOneOrder(variant));
    }

    /** Solves a variant at any labels' values. What does not depend on prices is only worked out once. */
    public Function<Map<String, Double>, ExpeditePolicy> atAnyPrices(ExpediteModel variant) {
        Optional<StateGraph> graph = ChainPolicy.of(variant).isPresent() ? Optional.empty() : StateGraph.of(variant);
        return values -> {
            ExpediteModel priced = variant.pricedAt(values);
            return graph.<ExpeditePolicy>map(known -> new SmallPolicy(priced, known))
                    .orElseGet(() -> solve(priced));
        };
    }

    /**
     * Solves the variant that has some planned durations and lacks some declined efforts. The declines are ignored if
     * the order cannot do without those efforts.
     *
     * @param planned activity to its planned periods
     * @param declined activity to the names of efforts
     */
    public ExpeditePolicy solve(Map<String, Double> planned, Map<String, Set<String>> declined) {
        if (planned.isEmpty() && declined.isEmpty()) {
            return whole;
        }
        try {
            return solve(variant(planned, declined));
        } catch (ModelException e) {
            return declined.isEmpty() ? whole : solve(planned, Map.of());
        }
    }

    /** About the memory that a result of {@link #solve} holds. */
    public long bytes(ExpeditePolicy variant) {
        if (variant instanceof SmallPolicy small) {
            return small.bytes();
        }
        if (variant instanceof ChainPolicy chain) {
            return chain.bytes();
        }
        if (variant.equals(whole)) {
            return 1000;
        }
        long units = variant.model().activities().stream()
                .mapToLong(Activity::finished)
                .sum();
        long chains = variant instanceof ApproximatePolicy approximate ? approximate.chainBytes() : 0;
        long tables =
                variant.method() == Method.EXACT ? (long) variant.model().size().bytes() : 0;
        return 50_000 + chains + BYTES_PER_UNIT * units + tables;
    }

    private ExpediteModel variant(Map<String, Double> planned, Map<String, Set<String>> declined) {
        List<Activity> activities = whole.model().activities().stream()
                .map(activity ->
                        variant(activity, planned.get(activity.id()), declined.getOrDefault(activity.id(), Set.of())))
                .toList();
        return whole.model().with(activities);
    }

    private static Activity variant(Activity activity, @Nullable Double plan, Set<String> declined) {
        List<Effort> efforts = activity.efforts().stream()
                .filter(effort -> !declined.contains(effort.name()))
                .toList();
        Activity own =
                plan == null ? activity : activity.lasting(activity.planned().given(plan), PlannedDurations.NONE);
        return own.with(efforts);
    }
}
