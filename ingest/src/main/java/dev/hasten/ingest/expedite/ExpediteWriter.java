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
import dev.hasten.solver.expedite.Predictors;
import java.time.Duration;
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
        List<Effort> common = model.activities().stream()
                .filter(activity -> activity.length() > 0 && !activity.isWait())
                .collect(Collectors.groupingBy(Activity::efforts, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(List.of());
        List<String> lines = YamlText.header(model.name(), model.kind(), model.timing());
        model.due().ifPresent(due -> lines.add("due: " + due));
        lines.add("costs: " + costs(model.costs()));
        Reporting reporting = model.timing().reporting();
        if (reporting.confirm()) {
            lines.add("confirm: true");
        }
        Set<Duration> intervals = Set.copyOf(reporting.reportsEvery().values());
        boolean alike = intervals.size() == 1
                && reporting.reportsEvery().size() == model.activities().size();
        if (alike) {
            lines.add("reportsEvery: " + Durations.format(intervals.iterator().next()));
        }
        if (!common.isEmpty()) {
            lines.addAll(List.of("pause: " + common.contains(Effort.PAUSE), "efforts:"));
            efforts(common).forEach(effort -> lines.add("  - " + effort));
        }
        lines.add("activities:");
        for (Activity activity : model.activities()) {
            Optional.ofNullable(remarks.get(activity.id()))
                    .ifPresent(remark -> YamlText.comment(remark).forEach(line -> lines.add("  " + line)));
            lines.add("  - "
                    + activity(
                            activity,
                            model.predictors(),
                            common,
                            alike ? null : reporting.reportsEvery().get(activity.id())));
        }
        Optional.ofNullable(model.predictors().lateOdds())
                .ifPresent(odds -> lines.add("lateOdds: " + PredictorFields.text(odds, "  ")));
        return String.join("\n", lines) + "\n";
    }

    private static String costs(Costs costs) {
        return "{waiting: " + YamlText.number(costs.waiting())
                + (costs.late() > 0 ? ", late: " + YamlText.number(costs.late()) : "")
                + (Double.isFinite(costs.budget()) ? ", budget: " + YamlText.number(costs.budget()) : "") + "}";
    }

    private static String activity(
            Activity activity, Predictors predictors, List<Effort> common, @Nullable Duration reportsEvery) {
        StringJoiner fields = YamlText.activity(activity.id(), activity.name(), activity.after());
        Distribution duration = activity.duration();
        if (activity.isWait() && duration != null && duration.size() == 1) {
            return fields.add("wait: " + activity.length()).toString();
        }
        fields.add(duration == null ? "length: " + activity.length() : "duration: " + YamlText.distribution(duration));
        if (activity.length() > 0 && !activity.efforts().equals(common)) {
            fields.add("pause: " + activity.efforts().contains(Effort.PAUSE))
                    .add("efforts: " + efforts(activity.efforts()));
        }
        if (reportsEvery != null) {
            fields.add("reportsEvery: " + Durations.format(reportsEvery));
        }
        PredictorFields.write(predictors, activity.id(), fields);
        if (!activity.planned().isEmpty()) {
            fields.add(activity.planned().byPlan().entrySet().stream()
                    .map(rung -> YamlText.number(rung.getKey()) + ": " + YamlText.distribution(rung.getValue()))
                    .collect(Collectors.joining(",\n      ", "\n     durationByPlan: {\n      ", "}")));
        }
        return fields.toString().replace(", \n", ",\n");
    }

    private static List<String> efforts(List<Effort> efforts) {
        return efforts.stream()
                .filter(effort -> !effort.equals(Effort.PAUSE))
                .map(ExpediteWriter::effort)
                .toList();
    }

    private static String effort(Effort effort) {
        StringJoiner later = new StringJoiner(", ", ", progressFrom: {", "}").setEmptyValue("");
        effort.progressFrom()
                .tailMap(1)
                .forEach((done, progress) -> later.add(done + ": " + YamlText.distribution(progress)));
        return "{name: " + YamlText.text(effort.name()) + ", cost: " + YamlText.number(effort.cost()) + ", progress: "
                + YamlText.distribution(effort.progress(0)) + later + "}";
    }
}
