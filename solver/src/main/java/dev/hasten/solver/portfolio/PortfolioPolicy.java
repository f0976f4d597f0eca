package dev.hasten.solver.portfolio;

import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Crew;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What runs next in a {@link PortfolioModel}'s shop. */
public interface PortfolioPolicy extends Policy {
    @Override
    PortfolioModel model();

    Dispatcher dispatcher();

    /** The runs are the orders observed in one long simulation. */
    @Override
    default List<Performance> compare(int runs, long seed, Progress progress) {
        Map<String, Dispatcher> rules = new LinkedHashMap<>(Map.of(Performance.OURS, dispatcher()));
        Arrays.stream(PriorityRule.values()).forEach(rule -> rules.put(rule.toString(), rule));
        return Crew.map(
                List.copyOf(rules.entrySet()),
                "Simulating",
                SolveOptions.defaults().withProgress(progress),
                rule -> new SimulatedShop(model(), runs, seed)
                        .follow(rule.getValue())
                        .result(rule.getKey()));
    }
}
