package dev.hasten.ingest.reschedule;

import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.internal.CommonFields;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import dev.hasten.solver.reschedule.BookedTask;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a model of the {@code reschedule} kind. */
public final class RescheduleReader {
    private RescheduleReader() {}

    /** The model, or a {@link dev.hasten.ingest.BadFileException} that names the line. */
    public static Model read(CommonFields common) {
        Item root = common.root("activities", "due", "costs", "resources", "scenarios", "move");
        Timing timing = common.timing();
        Item costs = root.required("costs");
        costs.allow(List.of("late"));
        Map<String, Integer> resources = counts(root.optional("resources"), null, "");
        RescheduleModel.Terms terms = new RescheduleModel.Terms(
                root.required("due").count(), costs.required("late").amount(), resources);
        Collection<Item> items = common.activities("duration", "wait", "needs", "move");
        List<RescheduleModel.Scenario> scenarios = scenarios(
                root, items.stream().map(item -> item.required("id").text()).toList());
        BookedTask.Move usual = root.optional("move")
                .map(move -> move(move, BookedTask.Move.FREE))
                .orElse(BookedTask.Move.FREE);
        List<BookedTask> tasks = items.stream()
                .map(item -> task(item, resources.keySet(), scenarios, usual))
                .toList();
        return common.build(root, () -> new RescheduleModel(common.name(), timing, terms, tasks, scenarios));
    }

    private static BookedTask task(
            Item item, Set<String> resources, List<RescheduleModel.Scenario> scenarios, BookedTask.Move usual) {
        String id = item.required("id").text();
        boolean waits = item.optional("wait").isPresent();
        if (waits) {
            item.allow(List.of("id", "name", "after", "wait"));
        }
        Distribution duration = duration(item, id, scenarios);
        BookedTask.Move otherwise = waits || duration.max() == 0 ? BookedTask.Move.FREE : usual;
        Map<String, Integer> needs = counts(item.optional("needs"), resources, "is not among the `resources`.");
        needs.values().removeIf(units -> units == 0);
        return item.make(() -> new BookedTask(
                id,
                item.optional("name").map(Item::text).orElse(id),
                CommonFields.after(item),
                duration,
                needs,
                item.optional("move").map(move -> move(move, otherwise)).orElse(otherwise),
                waits));
    }

    private static Distribution duration(Item item, String id, List<RescheduleModel.Scenario> scenarios) {
        if (!scenarios.isEmpty() && scenarios.get(0).durations().containsKey(id)) {
            if (item.optional("duration").isPresent() || item.optional("wait").isPresent()) {
                throw item.fault(Spelling.quote(id) + " has a duration here and in the `scenarios`. Keep one.");
            }
            return Distribution.of(scenarios.stream()
                    .collect(Collectors.toMap(
                            scenario -> requireNonNull(scenario.durations().get(id)),
                            RescheduleModel.Scenario::weight,
                            Double::sum)));
        }
        if (item.optional("wait").isPresent()) {
            return Distribution.of(item.required("wait").count());
        }
        Item duration = item.required("duration");
        Distribution periods = duration.distribution();
        return duration.isEstimate() && periods.max() > 0
                ? periods.map(value -> Math.max(1, value)).whole()
                : periods;
    }

    private static BookedTask.Move move(Item item, BookedTask.Move otherwise) {
        item.allow(List.of("cost", "noticeFactor"));
        return item.make(() -> new BookedTask.Move(
                item.amount("cost", otherwise.cost()),
                item.optional("noticeFactor").map(Item::share).orElse(otherwise.noticeFactor())));
    }

    private static List<RescheduleModel.Scenario> scenarios(Item root, List<String> ids) {
        List<RescheduleModel.Scenario> scenarios = new ArrayList<>();
        for (Item item : root.optional("scenarios").map(Item::elements).orElse(List.of())) {
            item.allow(List.of("name", "weight", "durations"));
            Map<String, Integer> durations =
                    counts(Optional.of(item.required("durations")), ids, "is not an activity.");
            if (!scenarios.isEmpty()
                    && !durations.keySet().equals(scenarios.get(0).durations().keySet())) {
                throw item.fault("Every scenario must give the durations of the same activities: "
                        + String.join(", ", scenarios.get(0).durations().keySet()) + ".");
            }
            double weight = item.optional("weight").map(Item::share).orElse(1.0);
            if (weight == 0) {
                throw item.fault("A scenario's `weight` must be above zero. Raise it, or remove the scenario.");
            }
            scenarios.add(new RescheduleModel.Scenario(weight, durations));
        }
        return scenarios;
    }

    /** Whole numbers by name. The names are free, or else among those known. */
    private static Map<String, Integer> counts(
            Optional<Item> map, @Nullable Collection<String> known, String otherwise) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (Item entry : map.map(Item::fields).orElse(Map.of()).values()) {
            String name = entry.key("a name").text();
            if (known != null && !known.contains(name)) {
                throw entry.fault(Spelling.quote(name) + " " + otherwise + Spelling.suggest(name, known));
            }
            counts.put(name, entry.count());
        }
        return counts;
    }
}
