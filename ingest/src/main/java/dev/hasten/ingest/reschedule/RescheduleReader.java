package dev.hasten.ingest.reschedule;

import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import dev.hasten.solver.reschedule.BookedActivity;
import dev.hasten.solver.reschedule.MoveCost;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads a model of the {@code reschedule} kind. */
public final class RescheduleReader {
    private RescheduleReader() {}

    /** The model, or a {@link dev.hasten.ingest.BadFileException} that names the line. */
    public static Model read(CommonFields common) {
        Item root = common.root("activities", "due", "costs", "resources", "scenarios", "move");
        Timing timing = common.timing();
        Item costs = root.required("costs");
        costs.allow(List.of("late"));
        Map<String, Integer> resources = counts(root.optional("resources"), Item::text);
        RescheduleModel.Terms terms = new RescheduleModel.Terms(
                root.required("due").count(), costs.required("late").amount(), resources);
        Collection<Item> items = common.activities("duration", "wait", "needs", "move");
        List<RescheduleModel.Scenario> scenarios = scenarios(
                root, items.stream().map(item -> item.required("id").text()).toList());
        MoveCost usual = root.optional("move")
                .map(move -> MoveReader.read(move, MoveCost.FREE))
                .orElse(MoveCost.FREE);
        List<BookedActivity> tasks = new ArrayList<>();
        Map<String, MoveCost> moveCosts = new LinkedHashMap<>();
        for (Item item : items) {
            String id = item.required("id").text();
            Distribution duration = duration(item, id, scenarios);
            MoveCost otherwise = CommonFields.isWait(item) || duration.max() == 0 ? MoveCost.FREE : usual;
            MoveCost move = item.optional("move")
                    .map(own -> MoveReader.read(own, otherwise))
                    .orElse(otherwise);
            tasks.add(task(item, resources.keySet(), duration, move));
            if (!move.isProportional()) {
                moveCosts.put(id, move);
            }
        }
        return common.build(root, () -> new RescheduleModel(common.name(), timing, terms, tasks, scenarios, moveCosts));
    }

    private static BookedActivity task(Item item, Set<String> resources, Distribution duration, MoveCost move) {
        Map<String, Integer> needs =
                counts(item.optional("needs"), name -> CommonFields.oneOf(name, resources, "a resource"));
        needs.values().removeIf(units -> units == 0);
        return item.make(() -> new BookedActivity(
                item.required("id").text(),
                CommonFields.title(item),
                CommonFields.after(item),
                duration,
                needs,
                new BookedActivity.Move(move.steps().get(0).cost(), move.noticeFactor()),
                CommonFields.isWait(item)));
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

    private static List<RescheduleModel.Scenario> scenarios(Item root, List<String> ids) {
        List<RescheduleModel.Scenario> scenarios = new ArrayList<>();
        for (Item item : root.optional("scenarios").map(Item::elements).orElse(List.of())) {
            item.allow(List.of("name", "weight", "durations"));
            Map<String, Integer> durations = counts(
                    Optional.of(item.required("durations")), name -> CommonFields.oneOf(name, ids, "an activity"));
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

    /** Whole numbers, under the names that a function makes of their keys. */
    private static Map<String, Integer> counts(Optional<Item> map, Function<Item, String> name) {
        map.filter(item -> !item.isMap()).ifPresent(item -> {
            throw item.fault(Spelling.quote(item.name()) + " must give a number for each name, as in `{name: 1}`.");
        });
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (Item entry : map.map(Item::fields).orElse(Map.of()).values()) {
            counts.put(name.apply(entry.key("a name")), entry.count());
        }
        return counts;
    }
}
