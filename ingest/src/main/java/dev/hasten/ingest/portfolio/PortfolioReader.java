package dev.hasten.ingest.portfolio;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PriorityRule;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads a model of the {@code portfolio} kind. */
public final class PortfolioReader {
    private PortfolioReader() {}

    /** The model, or a {@link dev.hasten.ingest.BadFileException} that names the line. */
    public static Model read(CommonFields common) {
        Item root = common.root("resources", "types", "maxOrders", "preempt", "rule");
        Timing timing = common.timing();
        List<PortfolioModel.Resource> resources = root.required("resources").fields().values().stream()
                .map(units -> units.make(
                        () -> new PortfolioModel.Resource(units.key("resources").text(), units.count())))
                .toList();
        List<String> names = resources.stream().map(PortfolioModel.Resource::id).toList();
        List<OrderType> types = CommonFields.distinct(
                        root.required("types"),
                        "type",
                        List.of("id", "arrivalRate", "holding", "payoff", "due", "late", "activities"))
                .values()
                .stream()
                .map(type -> type(type, names))
                .toList();
        PortfolioModel.Regime regime = root.optional("maxOrders")
                .orElse(root)
                .make(() -> new PortfolioModel.Regime(
                        root.optional("maxOrders").map(Item::count).orElse(PortfolioModel.UNLIMITED),
                        root.optional("preempt").map(Item::flag).orElse(false),
                        root.optional("rule").map(PortfolioReader::rule).orElse(null)));
        return root.required("resources")
                .make(() -> new PortfolioModel(common.name(), timing, resources, types, regime));
    }

    private static PriorityRule rule(Item rule) {
        return PriorityRule.named(rule.text())
                .orElseThrow(() -> rule.fault(Spelling.quote(rule.text()) + " is not a priority rule."
                        + Spelling.suggest(
                                rule.text(),
                                Arrays.stream(PriorityRule.values())
                                        .map(PriorityRule::toString)
                                        .toList())));
    }

    private static OrderType type(Item type, List<String> resources) {
        Distribution dues =
                type.optional("due").filter(Item::isMap).map(Item::distribution).orElse(null);
        OrderType.Terms terms = type.make(() -> new OrderType.Terms(
                type.required("arrivalRate").amount(),
                type.amount("holding", 0),
                type.amount("payoff", 0),
                dues == null ? type.amount("due", Double.NaN) : dues.mean(),
                type.amount("late", 0)));
        Map<String, Item> activities = CommonFields.network(type, "mean", "duration", "resource");
        List<OrderType.Activity> parsed = activities.values().stream()
                .map(activity -> activity(activity, resources))
                .toList();
        return CommonFields.build(
                activities, type, () -> new OrderType(type.required("id").text(), terms, parsed, dues));
    }

    private static OrderType.Activity activity(Item item, List<String> resources) {
        Item resource = item.required("resource");
        CommonFields.oneOf(resource, resources, "a resource");
        Distribution duration =
                item.optional("duration").map(Item::distribution).orElse(null);
        if (duration != null && item.optional("mean").isPresent()) {
            throw item.fault("The activity has both `mean` and `duration`. Keep `mean` if it is exponential.");
        }
        return item.make(() -> new OrderType.Activity(
                item.required("id").text(),
                CommonFields.after(item),
                resources.indexOf(resource.text()),
                duration == null ? item.required("mean").amount() : duration.mean(),
                duration));
    }
}
