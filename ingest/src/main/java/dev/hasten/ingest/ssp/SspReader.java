package dev.hasten.ingest.ssp;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import dev.hasten.solver.ssp.SspModel;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a model of the {@code ssp} kind. */
public final class SspReader {
    private SspReader() {}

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
        return CommonFields.oneOf(state, ids, "a state");
    }
}
