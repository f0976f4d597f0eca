package dev.hasten.ingest.expedite;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.schemas.Durations;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Reporting;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.GeneratedModels;
import dev.hasten.solver.expedite.Stakes;
import dev.hasten.solver.expedite.Upgrade;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a model of the {@code expedite} kind as YAML that {@link ExpediteReader} reads back. */
public final class ExpediteWriter {
    private ExpediteWriter() {}

    /** The text of a random model on a network. */
    public static String generated(Recipe recipe) {
        return yaml(GeneratedModels.on(recipe.networks().get(), recipe.name(), recipe.highVariance(), recipe.random()));
    }

    /** The file's text. */
    public static String yaml(ExpediteModel model) {
        return yaml(model, Map.of());
    }

    /** The same with remarks above activities, by id. The commonest list of efforts stands once, on the model. */
    public static String yaml(ExpediteModel model, Map<String, String> remarks) {
        Stakes stakes = model.stakes();
        List<String> lines = YamlText.header(model.name(), model.kind(), model.timing());
        addTerms(model, lines);
        Reporting reporting = model.timing().reporting();
        Set<Duration> intervals = Set.copyOf(reporting.reportsEvery().values());
        boolean allReportAlike = intervals.size() == 1
                && reporting.reportsEvery().size() == model.activities().size();
        if (allReportAlike) {
            lines.add("reportsEvery: " + Durations.format(intervals.iterator().next()));
        }
        Optional<Activity> common = withCommonestEfforts(model);
        if (common.isPresent()) {
            lines.addAll(List.of("pause: " + common.get().efforts().contains(Effort.PAUSE), "efforts:"));
            efforts(common.get(), stakes).forEach(effort -> lines.add("  - " + effort));
        }
        List<?> commonEfforts = common.map(one -> effortsKey(one, stakes)).orElse(List.of());
        lines.add("activities:");
        for (Activity activity : model.activities()) {
            Optional.ofNullable(remarks.get(activity.id()))
                    .ifPresent(remark -> YamlText.comment(remark).forEach(line -> lines.add("  " + line)));
            Duration reportsEvery =
                    allReportAlike ? null : reporting.reportsEvery().get(activity.id());
            lines.add("  - " + activity(activity, model, commonEfforts, reportsEvery));
        }
        Optional.ofNullable(model.predictors().lateOdds())
                .ifPresent(odds -> lines.add("lateOdds: " + PredictorFields.text(odds, "  ")));
        return String.join("\n", lines) + "\n";
    }

    /** Adds the due time, the costs, the capacities, and what needs confirmation or approval. */
    private static void addTerms(ExpediteModel model, List<String> lines) {
        Stakes stakes = model.stakes();
        model.due().ifPresent(due -> lines.add("due: " + due));
        if (!stakes.typical().isEmpty()) {
            lines.add("typical: " + PriceFields.text(stakes.typical()));
        }
        lines.add("costs: " + costs(model.costs(), stakes));
        if (!model.capacities().shared().isEmpty()) {
            lines.add("shared: " + PriceFields.text(model.capacities().shared()));
        }
        if (!model.capacities().limits().isEmpty()) {
            lines.add("limits: " + PriceFields.text(model.capacities().limits()));
        }
        Reporting reporting = model.timing().reporting();
        if (reporting.confirm()) {
            lines.add("confirm: true");
        }
        if (Double.isFinite(reporting.approveAbove())) {
            lines.add("approveAbove: " + YamlText.number(reporting.approveAbove()));
        }
    }

    /** One of the activities that have the commonest list of efforts; empty if no activity is worked on. */
    private static Optional<Activity> withCommonestEfforts(ExpediteModel model) {
        Map<List<?>, List<Activity>> byEfforts = model.activities().stream()
                .filter(activity -> activity.length() > 0 && !activity.isWait())
                .collect(Collectors.groupingBy(
                        activity -> effortsKey(activity, model.stakes()), LinkedHashMap::new, Collectors.toList()));
        return byEfforts.values().stream()
                .max(Comparator.comparingInt(List::size))
                .map(alike -> alike.get(0));
    }

    private static String costs(Costs costs, Stakes stakes) {
        StringJoiner fields = new StringJoiner(", ", "{", "}")
                .add("waiting: " + PriceFields.text(stakes, "", "waiting", costs.waiting()));
        for (Map.Entry<String, Double> cost :
                List.of(Map.entry("late", costs.late()), Map.entry("missed", costs.missed()))) {
            String text = PriceFields.text(stakes, "", cost.getKey(), cost.getValue());
            if (!text.equals("0")) {
                fields.add(cost.getKey() + ": " + text);
            }
        }
        if (Double.isFinite(costs.budget())) {
            fields.add("budget: " + PriceFields.text(stakes, "", "budget", costs.budget()));
        }
        return fields.toString();
    }

    private static String activity(
            Activity activity, ExpediteModel model, List<?> common, @Nullable Duration reportsEvery) {
        StringJoiner fields = YamlText.anchored(
                YamlText.activity(activity.id(), activity.name(), activity.after()),
                model.timing().sequencing().anchors().get(activity.id()));
        Distribution duration = activity.duration();
        if (model.timing().sequencing().anchors().containsKey(activity.id())) {
            return fields.add("wait: " + YamlText.number(activity.meanPeriods(0)))
                    .toString();
        }
        if (activity.isWait() && duration != null && duration.size() == 1) {
            return fields.add("wait: " + activity.length()).toString();
        }
        fields.add(duration == null ? "length: " + activity.length() : "duration: " + YamlText.distribution(duration));
        if (activity.length() > 0 && !effortsKey(activity, model.stakes()).equals(common)) {
            fields.add("pause: " + activity.efforts().contains(Effort.PAUSE))
                    .add("efforts: " + efforts(activity, model.stakes()));
        }
        if (!activity.upgrades().isEmpty()) {
            fields.add("\n     upgrades: "
                    + activity.upgrades().stream()
                            .map(upgrade -> upgrade(upgrade, activity, model.stakes()))
                            .toList());
        }
        if (reportsEvery != null) {
            fields.add("reportsEvery: " + Durations.format(reportsEvery));
        }
        PredictorFields.write(model.predictors(), activity.id(), fields);
        if (!activity.planned().isEmpty()) {
            fields.add(activity.planned().byPlan().entrySet().stream()
                    .map(entry -> YamlText.number(entry.getKey()) + ": " + YamlText.distribution(entry.getValue()))
                    .collect(Collectors.joining(",\n      ", "\n     durationByPlan: {\n      ", "}")));
        }
        return fields.toString().replace(", \n", ",\n");
    }

    /** A key that is equal for two activities just when their efforts would be written alike. */
    private static List<?> effortsKey(Activity activity, Stakes stakes) {
        return List.of(efforts(activity, stakes), activity.efforts().contains(Effort.PAUSE));
    }

    private static List<String> efforts(Activity activity, Stakes stakes) {
        return activity.efforts().stream()
                .filter(effort -> !effort.equals(Effort.PAUSE))
                .map(effort -> effort(effort, PriceFields.text(stakes, activity.id(), effort.name(), effort.cost())))
                .toList();
    }

    private static String upgrade(Upgrade upgrade, Activity activity, Stakes stakes) {
        return "{name: " + YamlText.text(upgrade.name()) + ", fee: "
                + PriceFields.text(stakes, activity.id(), Stakes.feeOf(upgrade.name()), upgrade.fee()) + ", duration: "
                + YamlText.distribution(upgrade.duration()) + (upgrade.until() > 0 ? ", until: " + upgrade.until() : "")
                + uses(upgrade.uses()) + "}";
    }

    private static String uses(Map<String, Integer> units) {
        return units.isEmpty() ? "" : ", uses: " + PriceFields.text(units);
    }

    private static String effort(Effort effort, String cost) {
        StringJoiner later = new StringJoiner(", ", ", progressFrom: {", "}").setEmptyValue("");
        effort.progressFrom()
                .tailMap(1)
                .forEach((done, progress) -> later.add(done + ": " + YamlText.distribution(progress)));
        return "{name: " + YamlText.text(effort.name()) + ", cost: " + cost + ", progress: "
                + YamlText.distribution(effort.progress(0)) + later + uses(effort.uses()) + "}";
    }
}
