package dev.hasten.solver.expedite;

import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.internal.ExactSolver;
import dev.hasten.solver.expedite.internal.approximate.ApproximatePolicy;
import dev.hasten.solver.expedite.internal.approximate.ApproximateSolver;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Solves variants of a policy's model for single orders, in some milliseconds each: with the durations that follow from
 * the order's own plan, and without the efforts that it cannot have. The limits are counts, so that replays agree.
 */
public final class Variants {
    /** Few orders decline an effort, while nearly every order has a plan of its own. */
    private static final long MOST_BYTES_DECLINED = 6_000_000;

    private static final long MOST_BYTES_PLANNED = 1_500_000;
    private static final int BYTES_PER_UNIT = 700;

    private final ExpeditePolicy whole;
    private final @Nullable ApproximatePolicy tuned;

    /** For a model that follows orders' plans, this tunes an approximate policy unless it is given one. */
    public Variants(ExpeditePolicy whole) {
        this.whole = whole;
        tuned = !whole.model().followsPlans()
                ? null
                : whole instanceof ApproximatePolicy approximate
                        ? approximate
                        : ApproximateSolver.solve(whole.model(), SolveOptions.defaults());
    }

    /**
     * The best policy that can be had quickly; the whole model's if there is no better.
     *
     * @param planned activity to its planned periods
     * @param declined activity to the names of efforts
     */
    public ExpeditePolicy solve(Map<String, Double> planned, Map<String, Set<String>> declined) {
        if (planned.isEmpty() && whole.method() != Method.EXACT) {
            return whole;
        }
        SolveOptions options = new SolveOptions(
                Method.EXACT, 1, planned.isEmpty() ? MOST_BYTES_DECLINED : MOST_BYTES_PLANNED, Progress.NONE);
        try {
            Optional<ExpeditePolicy> exact =
                    ExactSolver.solveIfQuick(variant(planned, declined), options, Double.POSITIVE_INFINITY);
            if (exact.isPresent()) {
                return exact.get();
            }
        } catch (ModelException e) {
            // Some activity can no longer be done at all, which the order's flags will say.
            return declined.isEmpty() ? whole : solve(planned, Map.of());
        }
        return tuned == null || planned.isEmpty() ? whole : tuned.forOneOrder(variant(planned, Map.of()));
    }

    /** About the memory that a result of {@link #solve} holds. */
    public long bytes(ExpeditePolicy variant) {
        long units = variant.model().activities().stream()
                .mapToLong(Activity::length)
                .sum();
        return variant.equals(whole)
                ? 1000
                : 50_000
                        + BYTES_PER_UNIT * units
                        + (variant.method() == Method.EXACT
                                ? (long) variant.model().size().bytes()
                                : 0);
    }

    private ExpediteModel variant(Map<String, Double> planned, Map<String, Set<String>> declined) {
        return whole.model()
                .with(whole.model().activities().stream()
                        .map(activity -> {
                            Set<String> gone = declined.getOrDefault(activity.id(), Set.of());
                            List<Effort> left = activity.efforts().stream()
                                    .filter(effort -> !gone.contains(effort.name()))
                                    .toList();
                            Double plan = planned.get(activity.id());
                            return (plan == null
                                            ? activity
                                            : activity.lasting(
                                                    activity.planned().given(plan), PlannedDurations.NONE))
                                    .with(left);
                        })
                        .toList());
    }
}
