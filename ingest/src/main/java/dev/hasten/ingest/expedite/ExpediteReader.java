package dev.hasten.ingest.expedite;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.Reporting;
import dev.hasten.solver.Sequencing;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Capacities;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.PlannedDurations;
import dev.hasten.solver.expedite.Predictors;
import dev.hasten.solver.expedite.Stakes;
import dev.hasten.solver.expedite.Upgrade;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Reads a model of the {@code expedite} kind. */
public final class ExpediteReader {
    private final PriceFields prices;
    private final Optional<Item> modelEfforts;
    private final boolean modelPause;
    private final Capacities capacities;

    private ExpediteReader(Item root) {
        prices = new PriceFields(root);
        modelEfforts = root.optional("efforts");
        capacities = new Capacities(units(root, "shared"), units(root, "limits"));
        modelPause = root.optional("pause").map(Item::flag).orElse(true);
    }

    /** The model, or a {@link dev.hasten.ingest.BadFileException} that names the line. */
    public static Model read(CommonFields common) {
        Item root = common.root(
                "activities",
                "efforts",
                "pause",
                "costs",
                "due",
                "confirm",
                "approveAbove",
                "reportsEvery",
                "lateOdds",
                "typical",
                "shared",
                "limits");

        ExpediteReader reader = new ExpediteReader(root);
        Costs costs = root.optional("costs").map(reader::costs).orElse(new Costs(0, 0, Double.POSITIVE_INFINITY));
        OptionalInt due = root.optional("due").stream().mapToInt(Item::count).findFirst();
        // The model's efforts are checked even if no activity uses them. A second reader keeps their prices out.
        reader.modelEfforts.ifPresent(list -> new ExpediteReader(root).efforts(list, ""));
        Collection<Item> items = common.activities(
                "length",
                "duration",
                "durationByPlan",
                "wait",
                "efforts",
                "pause",
                "reportsEvery",
                "expected",
                "onceStarted",
                "upgrades");
        List<Activity> activities = items.stream().map(reader::activity).toList();
        Timing timing = reported(common.timing(), root, items);
        checkAnchors(timing, activities, items);
        Predictors predictors = PredictorFields.read(root, items);
        return common.build(
                root.optional("costs").orElse(root),
                () -> new ExpediteModel(
                                common.name(), timing, costs, due, activities, predictors, reader.prices.stakes())
                        .within(reader.capacities));
    }

    private static Map<String, Integer> units(Item item, String field) {
        Map<String, Integer> units = new TreeMap<>();
        item.optional(field)
                .ifPresent(map -> map.fields()
                        .values()
                        .forEach(count -> units.put(count.key(field).text(), count.count())));
        return units;
    }

    private Map<String, Integer> uses(Item item) {
        Map<String, Integer> uses = units(item, "uses");
        for (String name : uses.keySet()) {
            if (!capacities.has(name)) {
                Set<String> known = new TreeSet<>(capacities.shared().keySet());
                known.addAll(capacities.limits().keySet());
                throw item.required("uses")
                        .fault("The model has no capacity " + Spelling.quote(name)
                                + ". Add it to `shared` if orders compete for it, or"
                                + " to `limits` if each order has its own."
                                + (known.isEmpty() ? "" : Spelling.suggest(name, known)));
            }
        }
        uses.values().removeIf(count -> count == 0);
        return uses;
    }

    private static Timing reported(Timing timing, Item root, Collection<Item> activities) {
        Map<String, Duration> every = new TreeMap<>();
        for (Item activity : activities) {
            activity.optional("reportsEvery")
                    .or(() -> root.optional("reportsEvery"))
                    .map(Item::duration)
                    .filter(time -> !time.isZero())
                    .ifPresent(time -> every.put(activity.required("id").text(), time));
        }
        boolean confirm = root.optional("confirm").map(Item::flag).orElse(false);
        return timing.reported(new Reporting(
                timing.reporting().riskAbove(),
                timing.reporting().currency(),
                confirm,
                every,
                timing.reporting().estimateError(),
                root.amount("approveAbove", Double.POSITIVE_INFINITY)));
    }

    /** The solver takes a wait to run once it is open, so the activity that it counts from must then start. */
    private static void checkAnchors(Timing timing, List<Activity> activities, Collection<Item> items) {
        Set<String> anchors = timing.sequencing().anchors().values().stream()
                .map(Sequencing.Anchor::activity)
                .collect(Collectors.toSet());
        Iterator<Item> places = items.iterator();
        for (Activity activity : activities) {
            Item place = places.next();
            if (anchors.contains(activity.id()) && activity.efforts().stream().anyMatch(effort -> !effort.moves(0))) {
                throw place.fault("A wait counts from the start of " + Spelling.quote(activity.id())
                        + ", so it cannot be put off. Give it `pause: false`, and only efforts that make progress.");
            }
        }
    }

    private Costs costs(Item costs) {
        costs.allow(List.of("waiting", "late", "missed", "budget"));
        return new Costs(
                cost(costs, "waiting", 0),
                cost(costs, "late", 0),
                cost(costs, "budget", Double.POSITIVE_INFINITY),
                cost(costs, "missed", 0));
    }

    private double cost(Item costs, String name, double otherwise) {
        return costs.optional(name).map(item -> prices.read(item, "", name)).orElse(otherwise);
    }

    private Activity activity(Item item) {
        String id = item.required("id").text();
        String name = CommonFields.title(item);
        if (CommonFields.isWait(item)) {
            return item.make(() -> Activity.hidden(
                            id,
                            CommonFields.after(item),
                            Distribution.of(item.required("wait").amount()),
                            List.of(Effort.WAIT)))
                    .named(name);
        }
        Optional<Item> length = item.optional("length");
        Optional<Item> duration = item.optional("duration");
        if (length.isPresent() == duration.isPresent()) {
            throw item.fault(Spelling.quote(id)
                    + (length.isPresent()
                            ? " has both `length` and `duration`."
                            : " has neither `length` nor `duration`.")
                    + " Give `length` if its progress is measured, or `duration` if it only reports its end.");
        }
        List<Effort> efforts = new ArrayList<>(item.optional("efforts")
                .map(list -> efforts(list, id))
                .or(() -> modelEfforts.map(list -> efforts(list, id)))
                .orElse(List.of()));
        if (!efforts.isEmpty() && item.optional("pause").map(Item::flag).orElse(modelPause)) {
            efforts.add(Effort.PAUSE);
        }
        List<String> after = CommonFields.after(item);
        Activity activity = item.make(() -> length.isPresent()
                ? Activity.measured(id, after, length.get().count(), efforts)
                : Activity.hidden(id, after, duration.orElseThrow().distribution(), efforts));
        List<Upgrade> upgrades = item.optional("upgrades").map(Item::elements).orElse(List.of()).stream()
                .map(upgrade -> upgrade(upgrade, id))
                .toList();
        Activity planned = item.optional("durationByPlan")
                .map(byPlan -> planned(activity, byPlan))
                .orElse(activity);
        return item.make(() -> planned.named(name).offering(upgrades));
    }

    private Upgrade upgrade(Item item, String activity) {
        item.allow(List.of("name", "fee", "duration", "until", "uses"));
        String name = action(item);
        if (name.equals(Command.WITHDRAW)) {
            throw item.fault("`withdraw` is the command that takes a purchase back, so"
                    + " no upgrade can have that name. Rename it.");
        }
        return item.make(() -> new Upgrade(
                name,
                prices.read(item.required("fee"), activity, Stakes.feeOf(name)),
                item.required("duration").distribution(),
                item.optional("until").map(Item::count).orElse(0),
                uses(item)));
    }

    private static Activity planned(Activity activity, Item byPlan) {
        Distribution duration = activity.duration();
        if (duration == null || activity.length() == 0) {
            throw byPlan.fault("`durationByPlan` needs a `duration` above zero, for orders without a plan. Add one.");
        }
        NavigableMap<Double, Distribution> durations = new TreeMap<>();
        byPlan.fields()
                .values()
                .forEach(entry -> durations.put(entry.key("durationByPlan").amount(), entry.distribution()));
        return byPlan.make(() -> activity.lasting(duration, new PlannedDurations(durations)));
    }

    private List<Effort> efforts(Item list, String activity) {
        List<Effort> efforts =
                list.elements().stream().map(item -> effort(item, activity)).toList();
        if (!efforts.isEmpty() && !efforts.get(0).uses().isEmpty()) {
            throw list.elements()
                    .get(0)
                    .fault(Spelling.quote(efforts.get(0).name())
                            + " is the usual effort, which must always be possible, so it can"
                            + " have no `uses`. List first an effort that uses nothing.");
        }
        return efforts;
    }

    private static String action(Item item) {
        Item name = item.required("name");
        if (name.text().equals(Command.CHASE)) {
            throw name.fault(
                    "`chase` is the command for a flagged activity, so no effort can have that name. Rename it.");
        }
        return name.text();
    }

    private Effort effort(Item item, String activity) {
        item.allow(List.of("name", "cost", "progress", "progressFrom", "uses"));
        String name = action(item);
        NavigableMap<Integer, Distribution> progress = new TreeMap<>(Map.of(0, progress(item.required("progress"))));
        for (Item step :
                item.optional("progressFrom").map(Item::fields).orElse(Map.of()).values()) {
            progress.put(step.key("progressFrom").count(), progress(step));
        }
        return item.make(
                () -> new Effort(name, prices.read(item.required("cost"), activity, name), progress, uses(item)));
    }

    private static Distribution progress(Item item) {
        return item.isEstimate() ? item.distribution().whole() : item.distribution();
    }
}
