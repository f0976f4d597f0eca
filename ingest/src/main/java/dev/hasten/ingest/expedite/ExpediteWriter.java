package dev.hasten.ingest.expedite;

import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Json;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.GeneratedModels;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a model of the {@code expedite} kind as YAML that {@link ExpediteReader} reads back. */
public final class ExpediteWriter {
    private static final Pattern PLAIN = Pattern.compile("(?!(?i:null|true|false|yes|no|on|off)$)[A-Za-z][\\w.-]*");

    private ExpediteWriter() {}

    /** The text of a random model on a network. */
    public static String generated(String name, int[][] network, boolean highVariance, Random random) {
        return yaml(GeneratedModels.on(network, name, highVariance, random));
    }

    /** The file's text. The commonest list of efforts stands once, on the model. */
    public static String yaml(ExpediteModel model) {
        Map<List<Effort>, Long> uses = model.activities().stream()
                .filter(activity -> activity.length() > 0)
                .collect(Collectors.groupingBy(Activity::efforts, LinkedHashMap::new, Collectors.counting()));
        List<Effort> common = uses.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(List.of());
        List<String> lines = new ArrayList<>(List.of("name: " + text(model.name()), "kind: " + model.kind()));
        Timing timing = model.timing();
        lines.add("period: " + Durations.format(timing.period()));
        if (!timing.equals(Timing.of(timing.period()))) {
            lines.addAll(List.of(
                    "settle: " + Durations.format(timing.settle()), "silence: " + Durations.format(timing.silence())));
        }
        model.due().ifPresent(due -> lines.add("due: " + due));
        lines.add("costs: " + costs(model.costs()));
        if (!common.isEmpty()) {
            lines.addAll(List.of("pause: " + common.contains(Effort.PAUSE), "efforts:"));
            efforts(common).forEach(effort -> lines.add("  - " + effort));
        }
        lines.add("activities:");
        model.activities().forEach(activity -> lines.add("  - " + activity(activity, common)));
        return String.join("\n", lines) + "\n";
    }

    private static String costs(Costs costs) {
        return "{waiting: " + number(costs.waiting()) + (costs.late() > 0 ? ", late: " + number(costs.late()) : "")
                + (Double.isFinite(costs.budget()) ? ", budget: " + number(costs.budget()) : "") + "}";
    }

    private static String activity(Activity activity, List<Effort> common) {
        StringJoiner fields = new StringJoiner(", ", "{", "}").add("id: " + text(activity.id()));
        if (!activity.name().equals(activity.id())) {
            fields.add("name: " + text(activity.name()));
        }
        Distribution duration = activity.duration();
        fields.add(duration == null ? "length: " + activity.length() : "duration: " + distribution(duration));
        if (!activity.after().isEmpty()) {
            fields.add("after: "
                    + activity.after().stream().map(ExpediteWriter::text).toList());
        }
        if (activity.length() > 0 && !activity.efforts().equals(common)) {
            fields.add("pause: " + activity.efforts().contains(Effort.PAUSE))
                    .add("efforts: " + efforts(activity.efforts()));
        }
        return fields.toString();
    }

    private static List<String> efforts(List<Effort> efforts) {
        return efforts.stream()
                .filter(effort -> !effort.equals(Effort.PAUSE))
                .map(ExpediteWriter::effort)
                .toList();
    }

    private static String effort(Effort effort) {
        StringJoiner later = new StringJoiner(", ", ", progressFrom: {", "}").setEmptyValue("");
        effort.progressFrom().tailMap(1).forEach((done, progress) -> later.add(done + ": " + distribution(progress)));
        return "{name: " + text(effort.name()) + ", cost: " + number(effort.cost()) + ", progress: "
                + distribution(effort.progress(0)) + later + "}";
    }

    /** Weights are scaled so that the least is 1, which makes the usual ones whole. */
    private static String distribution(Distribution distribution) {
        if (distribution.size() == 1) {
            return number(distribution.max());
        }
        double unit = Math.max(
                1e-3,
                IntStream.range(0, distribution.size())
                        .mapToDouble(distribution::chance)
                        .min()
                        .orElseThrow());
        return IntStream.range(0, distribution.size())
                .mapToObj(i -> number(distribution.value(i)) + ": " + number(distribution.chance(i) / unit))
                .collect(Collectors.joining(", ", "{", "}"));
    }

    private static String number(double value) {
        return new BigDecimal(value, new MathContext(12)).stripTrailingZeros().toPlainString();
    }

    /** A JSON string is also a YAML one, once the characters that YAML does not allow are escaped. */
    private static String text(String text) {
        if (PLAIN.matcher(text).matches()) {
            return text;
        }
        return Pattern.compile("[\\x7F-\\x9F\\u2028\\u2029\\uFEFF\\uFFFE\\uFFFF]")
                .matcher(Json.text(text))
                .replaceAll(
                        found -> String.format("\\\\u%04x", (int) found.group().charAt(0)));
    }
}
