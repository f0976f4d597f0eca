package dev.hasten.solver.portfolio;

import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.WorkerThreads;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What runs next in a {@link PortfolioModel}'s shop. */
public interface PortfolioPolicy extends Policy {
    @Override
    PortfolioModel model();

    Dispatcher dispatcher();

    /**
     * Whether orders pile up without end under this policy, although every resource could keep up. It still decides,
     * but its {@link #value} is infinite.
     */
    default boolean isUnstable() {
        return Double.isInfinite(value());
    }

    /** Nothing, unless the policy is unstable: then a warning and its remedy. */
    @Override
    default List<String> inWords() {
        if (!isUnstable()) {
            return List.of();
        }
        if (model().regime().rule() == null) {
            return List.of(
                    "This shop is unstable: orders pile up without end under every policy that was tried.",
                    "Give its busiest resources more units, or set `maxOrders`.");
        }
        return List.of(
                "The rule `" + methodName() + "` is unstable in this shop: orders pile up without end,"
                        + " so there is no cost per period.",
                "Remove `rule` from the model to get a stable policy, choose a rule for which"
                        + " `hasten simulate` shows a cost, or set `maxOrders`.");
    }

    /** The runs are the orders observed in one long simulation. */
    @Override
    default List<Performance> compare(int runs, long seed, Progress progress) {
        Map<String, Dispatcher> rules = new LinkedHashMap<>(Map.of(Performance.OURS, dispatcher()));
        Arrays.stream(PriorityRule.values()).forEach(rule -> rules.put(rule.toString(), rule));
        return WorkerThreads.map(
                List.copyOf(rules.entrySet()),
                "Simulating",
                SolveOptions.defaults().withProgress(progress),
                rule -> {
                    SimulatedShop shop = new SimulatedShop(model(), runs, seed).follow(rule.getValue());
                    // A short run can end before the pile shows, so what solving found out counts too.
                    boolean knownUnstable = isUnstable() && rule.getValue().equals(dispatcher());
                    return knownUnstable ? shop.unstableResult(rule.getKey()) : shop.result(rule.getKey());
                });
    }
}
