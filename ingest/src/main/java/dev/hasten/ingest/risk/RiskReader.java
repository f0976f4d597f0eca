package dev.hasten.ingest.risk;

import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import dev.hasten.solver.risk.Repeats;
import dev.hasten.solver.risk.RiskModel;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a model of the {@code risk} kind. */
public final class RiskReader {
    private static final int MOST_PASSES = 100;

    private final Map<String, Integer> numbers = new LinkedHashMap<>();

    private RiskReader() {}

    /** The model, or a {@link dev.hasten.ingest.BadFileException} that names the line. */
    public static Model read(CommonFields common) {
        Item root = common.root("activities", "due", "alertAbove", "branches");
        Timing timing = common.timing();
        RiskReader reader = new RiskReader();
        Collection<Item> items = common.activities("duration", "wait", "chance", "rework", "maybeAfter");
        items.forEach(item -> reader.numbers.put(item.required("id").text(), reader.numbers.size()));
        List<RiskModel.Activity> activities =
                items.stream().map(RiskReader::activity).toList();
        List<RiskModel.Doubt> doubts = items.stream()
                .flatMap(item -> item.optional("maybeAfter").map(Item::fields).orElse(Map.of()).values().stream()
                        .map(link -> new RiskModel.Doubt(
                                reader.number(link.key("maybeAfter")),
                                reader.number(item.required("id")),
                                chance(link))))
                .toList();
        List<RiskModel.Branch> branches = root.optional("branches").map(Item::elements).orElse(List.of()).stream()
                .map(reader::branch)
                .toList();
        RiskModel.Terms terms =
                new RiskModel.Terms(root.amount("due", 0), root.amount("alertAbove", Double.POSITIVE_INFINITY));
        return common.build(
                root.optional("branches").orElse(root),
                () -> new RiskModel(common.name(), timing, terms, activities, doubts, branches));
    }

    private static RiskModel.Activity activity(Item item) {
        String id = item.required("id").text();
        boolean waits = CommonFields.isWait(item);
        Distribution once = waits
                ? Distribution.of(item.required("wait").amount())
                : item.required("duration").distribution();
        Distribution all =
                item.optional("rework").map(rework -> reworked(once, rework)).orElse(once);
        return new RiskModel.Activity(
                id,
                CommonFields.title(item),
                CommonFields.after(item),
                item.optional("chance")
                        .map(needed -> Repeats.optional(all, chance(needed)))
                        .orElse(all),
                waits);
    }

    /**
     * A duration with its rework. That is a list of passes, or one pass that repeats up to {@code atMost} times or
     * without end.
     */
    private static Distribution reworked(Distribution once, Item rework) {
        if (rework.list() != null) {
            rework.elements().forEach(pass -> pass.allow(List.of("chance", "duration")));
            requireFew(rework, rework.elements().size());
            return Repeats.withPasses(
                    once,
                    rework.elements().stream().map(pass -> pass(once, pass)).toList());
        }
        rework.allow(List.of("chance", "duration", "atMost"));
        Repeats.Pass pass = pass(once, rework);
        Optional<Item> limit = rework.optional("atMost");
        if (limit.isEmpty()) {
            return rework.make(() -> Repeats.withRework(once, pass.chance(), pass.duration()));
        }
        requireFew(limit.get(), limit.get().count());
        return Repeats.withPasses(once, Collections.nCopies(limit.get().count(), pass));
    }

    private static Repeats.Pass pass(Distribution once, Item item) {
        return new Repeats.Pass(
                chance(item.required("chance")),
                item.optional("duration").map(Item::distribution).orElse(once));
    }

    private static void requireFew(Item place, int passes) {
        if (passes > MOST_PASSES) {
            throw place.fault("Rework can be limited to at most " + MOST_PASSES + " passes, not " + passes
                    + ". For rework without a limit, write `rework: {chance: 0.3}`.");
        }
    }

    private RiskModel.Branch branch(Item item) {
        item.allow(List.of("after", "join", "plans"));
        List<Item> plans = item.required("plans").elements();
        plans.forEach(plan -> plan.allow(List.of("chance", "activities")));
        double total = plans.stream()
                .mapToDouble(plan -> chance(plan.required("chance")))
                .sum();
        if (Math.abs(total - 1) > 0.011) {
            throw item.required("plans")
                    .fault("The plans' chances add up to " + YamlText.number(total, 4)
                            + ". Exactly one runs, so make that 1.");
        }
        return new RiskModel.Branch(
                number(item.required("after")),
                number(item.required("join")),
                plans.stream()
                        .map(plan -> new RiskModel.Plan(
                                chance(plan.required("chance")) / total,
                                plan.optional("activities").map(Item::oneOrMore).orElse(List.of()).stream()
                                        .map(this::number)
                                        .toList()))
                        .toList());
    }

    private int number(Item id) {
        return requireNonNull(numbers.get(CommonFields.oneOf(id, numbers.keySet(), "an activity")));
    }

    private static double chance(Item item) {
        if (item.share() > 1) {
            throw item.fault(Spelling.quote(item.text())
                    + " is not a chance. Write it from 0 to 1, or as a percentage such as `30%`.");
        }
        return item.share();
    }
}
