package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.ModelException;
import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.internal.HeaviestAntichain;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Refuses a model in which the limits could leave some state without a plan.
 *
 * <p>Any activity may find a limit taken by others, so the budget must do without the efforts that use one. A first
 * effort uses one only in the model of an order that has declined its usual effort.
 */
public final class LimitCheck {
    private LimitCheck() {}

    /** Throws a {@link ModelException} that names activities which cannot be served together. */
    public static void verify(Network network, List<Activity> activities, Costs costs, Map<String, Integer> limits) {
        if (limits.isEmpty()) {
            return;
        }
        List<Activity> sure = activities.stream()
                .map(activity -> activity.with(activity.efforts().stream()
                        .filter(effort -> isFree(effort, limits)
                                || effort.equals(activity.efforts().get(0)))
                        .toList()))
                .toList();
        limits.forEach((name, units) -> refuseIfOver(
                network,
                name,
                units,
                sure.stream()
                        .mapToDouble(activity -> needs(activity, name, limits))
                        .toArray()));
        try {
            if (Double.isFinite(costs.budget())) {
                BudgetCheck.verify(network, sure, costs);
            }
        } catch (ModelException e) {
            throw new ModelException(
                    e.getMessage() + " Efforts that use `limits` do not count here, since those may be taken.",
                    e.activities());
        }
    }

    /** Whether an effort uses none of the limits. */
    public static boolean isFree(Effort effort, Map<String, Integer> limits) {
        return limits.keySet().stream().allMatch(name -> effort.uses().getOrDefault(name, 0) == 0);
    }

    private static double needs(Activity activity, String name, Map<String, Integer> limits) {
        List<Effort> efforts = activity.efforts();
        return efforts.isEmpty() || efforts.stream().anyMatch(effort -> isFree(effort, limits))
                ? 0
                : efforts.get(0).uses().getOrDefault(name, 0);
    }

    private static void refuseIfOver(Network network, String name, int units, double[] needs) {
        if (Arrays.stream(needs).sum() <= units) {
            return;
        }
        int[] together = HeaviestAntichain.of(network, number -> needs[number]);
        if (Arrays.stream(together).mapToDouble(number -> needs[number]).sum() > units) {
            List<String> ids = Arrays.stream(together).mapToObj(network::id).toList();
            throw new ModelException(
                    "`" + String.join("`, `", ids) + "` can be open together, and need more of `" + name
                            + "` than `limits` allows. Raise the limit, or allow `pause`.",
                    ids);
        }
    }
}
