package dev.hasten.ingest.document;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.text.Source;
import dev.hasten.solver.Distribution;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a model file again with other durations. All else in it stays, but for its comments and its layout. */
public final class FittedText {
    /** The fields of an activity that a fitted duration stands for. */
    private static final Set<String> REPLACED = Set.of("duration", "rework", "chance");

    private static final Pattern PLAIN = Pattern.compile("(?!(?i:null)$)-?\\w[\\w.%-]*");

    private FittedText() {}

    /**
     * The text in YAML.
     *
     * @param durations for some activities, by id
     * @param remarks likewise
     */
    public static String of(Item model, Map<String, Distribution> durations, Map<String, String> remarks) {
        List<String> lines = new ArrayList<>();
        if (model.optional("name").isEmpty()) {
            lines.add("name: " + YamlText.text(Source.stem(model.source())));
        }
        Item activities = model.required("activities");
        for (Item field : filled(model).toList()) {
            if (field.list() == null || field.elements().isEmpty()) {
                lines.add(scalar(field.name()) + ": " + value(field));
                continue;
            }
            lines.add(scalar(field.name()) + ":");
            boolean isActivities = field.name().equals(activities.name());
            field.elements()
                    .forEach(entry ->
                            lines.add("  - " + (isActivities ? activity(entry, durations, remarks) : value(entry))));
        }
        return String.join("\n", lines) + "\n";
    }

    private static String activity(Item activity, Map<String, Distribution> durations, Map<String, String> remarks) {
        String id = activity.required("id").text();
        Distribution duration = durations.get(id);
        if (duration == null) {
            return value(activity);
        }
        Set<String> replaced = REPLACED.stream()
                .flatMap(field -> activity.optional(field).stream())
                .map(Item::name)
                .collect(Collectors.toSet());
        StringJoiner fields = new StringJoiner(", ", "{", "}");
        filled(activity).filter(field -> !replaced.contains(field.name())).forEach(field -> fields.add(field(field)));
        fields.add("duration: " + YamlText.distribution(duration));
        return fields + " # " + remarks.getOrDefault(id, "fitted")
                + (replaced.size() > 1 ? "; with rework and skips" : "");
    }

    private static Stream<Item> filled(Item map) {
        return map.fields().values().stream()
                .filter(field -> field.scalar() != null || field.list() != null || field.isMap());
    }

    private static String field(Item field) {
        return scalar(field.name()) + ": " + value(field);
    }

    private static String value(Item item) {
        if (item.isMap()) {
            return filled(item).map(FittedText::field).collect(Collectors.joining(", ", "{", "}"));
        }
        if (item.list() != null) {
            return item.elements().stream().map(FittedText::value).collect(Collectors.joining(", ", "[", "]"));
        }
        return scalar(requireNonNullElse(item.scalar(), ""));
    }

    private static String scalar(String text) {
        return PLAIN.matcher(text).matches() ? text : YamlText.text(text);
    }
}
