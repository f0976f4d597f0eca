package dev.hasten.ingest.ssp;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.solver.Timing;
import dev.hasten.solver.ssp.SspModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Generates models of the {@code ssp} kind. */
public final class SspTexts {
    private SspTexts() {}

    /** The text of a random model with a state for each node of a network, and moves along its links. */
    public static String generated(Recipe recipe) {
        int[][] network = recipe.networks().get();
        Random random = recipe.random();
        List<List<String>> next = Stream.<List<String>>generate(ArrayList::new)
                .limit(network.length + 1L)
                .toList();
        for (int node = 0; node < network.length; node++) {
            for (int before : network[node].length == 0 ? new int[] {-1} : network[node]) {
                next.get(before + 1).add("s" + (node + 1));
            }
        }
        List<String> lines = YamlText.header(recipe.name(), SspModel.KIND, Timing.of(Duration.ofDays(1)));
        lines.addAll(List.of("start: s0", "goal: end", "states:"));
        for (int state = 0; state < next.size(); state++) {
            lines.add("  s" + state + ":");
            for (String action : List.of("regular", "expedite")) {
                boolean fast = action.equals("expedite");
                int mostStaying = (fast ? 2 : 6) * (recipe.highVariance() ? 4 : 1);
                StringJoiner to =
                        new StringJoiner(", ", "{", "}").add("s" + state + ": " + random.nextInt(mostStaying));
                List<String> targets = next.get(state).isEmpty() ? List.of("end") : next.get(state);
                targets.forEach(other -> to.add(other + ": " + (1 + random.nextInt(5))));
                lines.add("    " + action + ": {cost: " + ((fast ? 12 : 5) + random.nextInt(10)) + ", to: " + to + "}");
            }
        }
        return String.join("\n", lines) + "\n";
    }
}
