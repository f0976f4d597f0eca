package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.ModelException;
import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.internal.HeaviestAntichain;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Refuses a model in which some state has no affordable plan, without listing the states.
 *
 * <p>The cheapest plan gives every open activity its cheapest effort, and pays the least extra that makes one of them
 * move. So for each amount of extra, it is enough to look at the dearest set of activities that can be open together
 * and all need at least that much.
 */
public final class BudgetCheck {
    private BudgetCheck() {}

    /** Throws a {@link ModelException} that names activities which the budget cannot serve together. */
    public static void verify(Network network, List<Activity> activities, Costs costs) {
        double[] cheapest = activities.stream()
                .mapToDouble(activity -> cheapest(activity, effort -> true))
                .toArray();
        double[] extra = new double[cheapest.length];
        Arrays.setAll(extra, number -> cheapestMove(activities.get(number)) - cheapest[number]);
        for (int number = 0; number < extra.length; number++) {
            refuseIfOver(network, costs, new int[] {number}, cheapest[number] + extra[number]);
        }
        double everything = Arrays.stream(cheapest).sum();
        for (double least : Arrays.stream(extra)
                .distinct()
                .filter(amount -> !costs.affords(everything + amount))
                .toArray()) {
            int[] together = HeaviestAntichain.of(network, number -> extra[number] >= least ? cheapest[number] : 0);
            refuseIfOver(
                    network,
                    costs,
                    together,
                    least
                            + Arrays.stream(together)
                                    .mapToDouble(number -> cheapest[number])
                                    .sum());
        }
    }

    private static double cheapest(Activity activity, Predicate<Effort> fit) {
        return activity.efforts().stream()
                .filter(fit)
                .mapToDouble(Effort::cost)
                .min()
                .orElse(0);
    }

    /** What it costs to move an activity from the position where that is dearest. */
    private static double cheapestMove(Activity activity) {
        return activity.efforts().stream()
                .flatMap(effort -> effort.progressFrom().headMap(activity.length()).keySet().stream())
                .mapToDouble(done -> cheapest(activity, effort -> effort.moves(done)))
                .max()
                .orElse(0);
    }

    private static void refuseIfOver(Network network, Costs costs, int[] open, double cost) {
        if (!costs.affords(cost)) {
            List<String> ids = Arrays.stream(open).mapToObj(network::id).toList();
            throw new ModelException(
                    ("No plan is affordable when `%s` %s: the cheapest that makes progress costs %s,"
                                    + " and the budget is %s. Raise `costs.budget`%s.")
                            .formatted(
                                    String.join("`, `", ids),
                                    open.length == 1 ? "is open" : "are open together",
                                    plain(cost),
                                    plain(costs.budget()),
                                    open.length == 1 ? ", or add a cheaper effort" : ", or allow `pause`"),
                    ids);
        }
    }

    private static String plain(double amount) {
        return new BigDecimal(amount, new MathContext(12)).stripTrailingZeros().toPlainString();
    }
}
