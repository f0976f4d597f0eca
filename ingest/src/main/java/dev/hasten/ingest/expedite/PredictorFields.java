package dev.hasten.ingest.expedite;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Factors;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Predictors;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads and writes the fields by which an order's durations follow from what is known of it. */
final class PredictorFields {
    private static final String UNTIL_DUE = "untilDue";
    private static final String LABELS = "byLabel";
    private static final String AMOUNTS = "byAmount";
    private static final int WIDTH = 110;

    private PredictorFields() {}

    static Predictors read(Item root, Collection<Item> activities) {
        Map<String, Factors> expected = new HashMap<>();
        Set<String> untilDue = new HashSet<>();
        Map<String, Distribution> onceStarted = new HashMap<>();
        for (Item activity : activities) {
            String id = activity.required("id").text();
            activity.optional("expected").ifPresent(item -> {
                requireBeside(activity, item, "durationByPlan");
                if (item.isMap()) {
                    expected.put(id, factors(item, Factors.PROMISE, Factors.PLAN, Factors.PACE));
                } else {
                    CommonFields.oneOf(item, List.of(UNTIL_DUE), "a way to expect a duration");
                    untilDue.add(id);
                }
            });
            activity.optional("onceStarted").ifPresent(item -> {
                requireBeside(activity, item, "duration");
                if (item.distribution().max() > Activity.MAX_LENGTH) {
                    throw item.fault("`onceStarted` is over the limit of 1,000,000 units. Use a longer period.");
                }
                onceStarted.put(
                        id, item.distribution().map(work -> Math.max(1, work)).whole());
            });
        }
        return new Predictors(
                expected,
                untilDue,
                onceStarted,
                root.optional("lateOdds")
                        .map(item -> factors(item, Factors.PROMISE, Factors.FORECAST))
                        .orElse(null));
    }

    private static void requireBeside(Item activity, Item field, String other) {
        if (activity.optional(other).isEmpty()) {
            throw field.fault("`" + field.name() + "` needs a `" + other + "` on the same activity. Add one.");
        }
    }

    private static Factors factors(Item item, String... numbers) {
        item.allow(Stream.concat(Stream.of("base", Factors.WEEKDAY, LABELS, AMOUNTS), Stream.of(numbers))
                .toList());
        Map<String, Map<String, Double>> tables = new HashMap<>();
        Map<String, NavigableMap<Double, Double>> curves = new HashMap<>();
        item.optional(Factors.WEEKDAY).ifPresent(table -> tables.put(Factors.WEEKDAY, table(table)));
        item.optional(LABELS)
                .ifPresent(all ->
                        all.fields().forEach((label, table) -> tables.put(Factors.LABEL + label, table(table))));
        item.optional(AMOUNTS)
                .ifPresent(all ->
                        all.fields().forEach((label, curve) -> curves.put(Factors.AMOUNT + label, curve(curve))));
        Stream.of(numbers).forEach(input -> item.optional(input).ifPresent(curve -> curves.put(input, curve(curve))));
        return item.make(() -> new Factors(item.required("base").amount(), tables, curves));
    }

    private static Map<String, Double> table(Item item) {
        Map<String, Double> table = new HashMap<>();
        item.fields().forEach((value, factor) -> table.put(value, factor.amount()));
        return table;
    }

    private static NavigableMap<Double, Double> curve(Item item) {
        NavigableMap<Double, Double> curve = new TreeMap<>();
        item.fields().values().forEach(point -> curve.put(point.key(item.name()).signed(), point.amount()));
        return curve;
    }

    /** Adds a leg's fields to those of its entry. */
    static void write(Predictors predictors, String id, StringJoiner fields) {
        Optional.ofNullable(predictors.onceStarted().get(id))
                .ifPresent(work -> fields.add("\n     onceStarted: " + YamlText.distribution(work)));
        Optional.ofNullable(predictors.expected().get(id))
                .ifPresent(factors -> fields.add("\n     expected: " + text(factors, "       ")));
        if (predictors.untilDue().contains(id)) {
            fields.add("\n     expected: " + UNTIL_DUE);
        }
    }

    /** Factors as a map in braces, with an input on each indented line. */
    static String text(Factors factors, String indent) {
        StringJoiner inputs =
                new StringJoiner(",\n" + indent, "{", "}").add("base: " + YamlText.number(factors.base()));
        StringJoiner labels = new StringJoiner(",\n  " + indent, LABELS + ": {\n  " + indent, "}").setEmptyValue("");
        StringJoiner amounts = new StringJoiner(",\n  " + indent, AMOUNTS + ": {\n  " + indent, "}").setEmptyValue("");
        factors.curves().forEach((input, curve) -> {
            StringJoiner group = input.startsWith(Factors.AMOUNT) ? amounts : inputs;
            group.add(entry(input, points(curve), indent));
        });
        factors.tables().forEach((input, table) -> {
            StringJoiner group = input.startsWith(Factors.LABEL) ? labels : inputs;
            group.add(entry(input, greatestFirst(table), indent));
        });
        Stream.of(amounts, labels).filter(group -> group.length() > 0).forEach(group -> inputs.add(group.toString()));
        return inputs.toString();
    }

    private static Stream<String> points(Map<Double, Double> curve) {
        return curve.entrySet().stream()
                .map(point -> YamlText.number(point.getKey()) + ": " + YamlText.number(point.getValue()));
    }

    private static Stream<String> greatestFirst(Map<String, Double> table) {
        return table.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue()
                        .reversed()
                        .thenComparing(Map.Entry.comparingByKey()))
                .map(row -> YamlText.text(row.getKey()) + ": " + YamlText.number(row.getValue()));
    }

    /** One input's factors in braces, wrapped to the width of a line. */
    private static String entry(String input, Stream<String> rows, String indent) {
        StringBuilder text = new StringBuilder(YamlText.text(input.substring(input.indexOf('.') + 1)) + ": {");
        String comma = "";
        for (String row : rows.toList()) {
            boolean full = text.length() - text.lastIndexOf("\n") + row.length() > WIDTH;
            String space = comma.isEmpty() ? "" : " ";
            text.append(comma).append(full ? "\n    " + indent : space).append(row);
            comma = ",";
        }
        return text.append("}").toString();
    }
}
