package dev.hasten.ingest.expedite;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.Reporting;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.PlannedDurations;
import dev.hasten.solver.expedite.Predictors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;

/** Reads a model of the {@code expedite} kind. */
public final class ExpediteReader {
    private final List<Effort> modelEfforts;
    private final boolean modelPause;

    private ExpediteReader(Item root) {
        modelEfforts = root.optional("efforts").map(ExpediteReader::efforts).orElse(List.of());
        modelPause = root.optional("pause").map(Item::flag).orElse(true);
    }

    /** The model, or a {@link dev.hasten.ingest.BadFileException} that names the line. */
    public static Model read(CommonFields common) {
        Item root =
                common.root("activities", "efforts", "pause", "costs", "due", "confirm", "reportsEvery", "lateOdds");

        Costs costs =
                root.optional("costs").map(ExpediteReader::costs).orElse(new Costs(0, 0, Double.POSITIVE_INFINITY));
        OptionalInt due = root.optional("due").stream().mapToInt(Item::count).findFirst();
        ExpediteReader reader = new ExpediteReader(root);
        Collection<Item> items = common.activities(
                "length",
                "duration",
                "durationByPlan",
                "wait",
                "efforts",
                "pause",
                "reportsEvery",
                "expected",
                "onceStarted");
        List<Activity> activities = items.stream().map(reader::activity).toList();
        Timing timing = reported(common.timing(), root, items);
        Predictors predictors = PredictorFields.read(root, items);
        return common.build(
                root.optional("costs").orElse(root),
                () -> new ExpediteModel(common.name(), timing, costs, due, activities, predictors));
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
                timing.reporting().estimateError()));
    }

    private static Costs costs(Item costs) {
        costs.allow(List.of("waiting", "late", "budget"));
        return new Costs(
                costs.amount("waiting", 0), costs.amount("late", 0), costs.amount("budget", Double.POSITIVE_INFINITY));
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
        List<Effort> efforts = new ArrayList<>(
                item.optional("efforts").map(ExpediteReader::efforts).orElse(modelEfforts));
        if (!efforts.isEmpty() && item.optional("pause").map(Item::flag).orElse(modelPause)) {
            efforts.add(Effort.PAUSE);
        }
        List<String> after = CommonFields.after(item);
        Activity activity = item.make(() -> length.isPresent()
                ? Activity.measured(id, after, length.get().count(), efforts)
                : Activity.hidden(id, after, duration.orElseThrow().distribution(), efforts));
        return item.optional("durationByPlan")
                .map(byPlan -> planned(activity, byPlan))
                .orElse(activity)
                .named(name);
    }

    private static Activity planned(Activity activity, Item byPlan) {
        Distribution duration = activity.duration();
        if (duration == null || activity.length() == 0) {
            throw byPlan.fault("`durationByPlan` needs a `duration` above zero, for orders without a plan. Add one.");
        }
        NavigableMap<Double, Distribution> rungs = new TreeMap<>();
        byPlan.fields()
                .values()
                .forEach(rung -> rungs.put(rung.key("durationByPlan").amount(), rung.distribution()));
        return byPlan.make(() -> activity.lasting(duration, new PlannedDurations(rungs)));
    }

    private static List<Effort> efforts(Item list) {
        return list.elements().stream().map(ExpediteReader::effort).toList();
    }

    private static Effort effort(Item item) {
        item.allow(List.of("name", "cost", "progress", "progressFrom"));
        Item name = item.required("name");
        if (name.text().equals(Command.CHASE)) {
            throw name.fault(
                    "`chase` is the command for a flagged activity, so no effort can have that name. Rename it.");
        }
        NavigableMap<Integer, Distribution> progress = new TreeMap<>(Map.of(0, progress(item.required("progress"))));
        for (Item step :
                item.optional("progressFrom").map(Item::fields).orElse(Map.of()).values()) {
            progress.put(step.key("progressFrom").count(), progress(step));
        }
        return item.make(() -> new Effort(name.text(), item.required("cost").amount(), progress));
    }

    private static Distribution progress(Item item) {
        return item.isEstimate() ? item.distribution().whole() : item.distribution();
    }
}
