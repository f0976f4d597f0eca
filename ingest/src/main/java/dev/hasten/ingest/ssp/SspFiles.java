package dev.hasten.ingest.ssp;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.ingest.internal.CommonFields;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import dev.hasten.solver.ssp.SspModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Reads and generates models of the {@code ssp} kind. */
public final class SspFiles {
    private SspFiles() {}

    /** The model, or a {@link dev.hasten.ingest.BadFileException} that names the line. */
    public static Model read(CommonFields common) {
        Item root = common.root("start", "goal", "states");
        Timing timing = common.timing(Duration.ofDays(1));
        String goal = root.required("goal").text();
        Map<String, Item> given = root.required("states").fields();
        Set<String> ids = new LinkedHashSet<>(given.keySet());
        ids.add(goal);
        String start = known(root.required("start"), ids);
        // Nothing happens once the goal is reached, so any actions that it has are not read.
        List<SspModel.State> states = given.values().stream()
                .filter(state -> !state.name().equals(goal))
                .map(state -> new SspModel.State(
                        state.key("states").text(),
                        state.fields().values().stream()
                                .map(action -> action(action, ids))
                                .toList()))
                .toList();
        return CommonFields.build(given, root, () -> new SspModel(common.name(), timing, start, goal, states));
    }

    private static SspModel.Action action(Item item, Set<String> ids) {
        item.allow(List.of("cost", "to"));
        Item next = item.required("to");
        Map<String, Double> to = new LinkedHashMap<>();
        if (next.isMap()) {
            next.fields().values().forEach(weight -> to.put(known(weight.key("to"), ids), weight.share()));
        } else {
            to.put(known(next, ids), 1.0);
        }
        return item.make(() -> new SspModel.Action(
                item.key("action").text(), item.required("cost").signed(), to));
    }

    private static String known(Item state, Set<String> ids) {
        if (!ids.contains(state.text())) {
            throw state.fault(Spelling.quote(state.text()) + " is not a state." + Spelling.suggest(state.text(), ids));
        }
        return state.text();
    }

    /** The text of a random model with a state for each node of a network, and moves along its links. */
    public static String generated(String name, int[][] network, boolean highVariance, Random random) {
        List<List<String>> next = Stream.<List<String>>generate(ArrayList::new)
                .limit(network.length + 1L)
                .toList();
        for (int node = 0; node < network.length; node++) {
            for (int before : network[node].length == 0 ? new int[] {-1} : network[node]) {
                next.get(before + 1).add("s" + (node + 1));
            }
        }
        List<String> lines = YamlText.header(name, SspModel.KIND, Timing.of(Duration.ofDays(1)));
        lines.addAll(List.of("start: s0", "goal: end", "states:"));
        for (int state = 0; state < next.size(); state++) {
            lines.add("  s" + state + ":");
            for (String action : List.of("regular", "expedite")) {
                boolean fast = action.equals("expedite");
                StringJoiner to = new StringJoiner(", ", "{", "}")
                        .add("s" + state + ": " + random.nextInt((fast ? 2 : 6) * (highVariance ? 4 : 1)));
                (next.get(state).isEmpty() ? List.of("end") : next.get(state))
                        .forEach(other -> to.add(other + ": " + (1 + random.nextInt(5))));
                lines.add("    " + action + ": {cost: " + ((fast ? 12 : 5) + random.nextInt(10)) + ", to: " + to + "}");
            }
        }
        return String.join("\n", lines) + "\n";
    }
}
