package dev.hasten.ingest.export;

import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Spelling;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says which columns of an export hold what, by their headers. An export is a table, with a row for each order or order
 * line, or a log, with a row for each activity that was done.
 *
 * @param opened the column of the opening. In a log, the earliest time of an order counts, and this may be its start
 *     times.
 * @param activity in a log, the column that says what happened; null for a table with a row for each order
 * @param time in a log, the column that says when that was done
 * @param steps in their order; the last ends the order
 * @param amounts those of the labels that are numbers
 * @param cancelled for each column, the values in it which say that an order was withdrawn
 * @param zone of times that have none
 * @param habits what settles a date or a number that the file itself does not
 */
public record ExportLayout(
        String model,
        String order,
        @Nullable String opened,
        @Nullable String due,
        @Nullable String activity,
        @Nullable String time,
        List<Step> steps,
        List<String> labels,
        List<String> amounts,
        Map<String, List<String>> cancelled,
        ZoneId zone,
        Dialect habits) {
    /**
     * An activity of the model.
     *
     * @param sources the column of its end; in a log, the activities of which any ends it
     */
    public record Step(String id, List<String> sources) {}

    /** Steps with ids made from their first sources. */
    static List<Step> steps(List<List<String>> sources) {
        Set<String> ids = new HashSet<>();
        List<Step> steps = new ArrayList<>();
        for (List<String> own : sources) {
            String id = own.get(0)
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\p{L}\\p{N}]+", "-")
                    .replaceAll("^-|-$", "");
            while (id.isEmpty() || !ids.add(id)) {
                id += "-" + (steps.size() + 1);
            }
            steps.add(new Step(id, own));
        }
        return steps;
    }

    /** The same with other habits. */
    public ExportLayout with(Dialect other) {
        return new ExportLayout(
                model, order, opened, due, activity, time, steps, labels, amounts, cancelled, zone, other);
    }

    /** Whether one of an export's events is the last of its order. */
    public boolean ends(Event event) {
        return event.type() == EventType.CANCELLED
                || steps.get(steps.size() - 1).id().equals(event.activity());
    }

    /** The columns without which no row can be read. */
    List<String> required() {
        Stream<String> ends = activity != null ? Stream.of() : steps.stream().flatMap(step -> step.sources.stream());
        return Stream.concat(Stream.of(order, opened, due, activity, time), ends)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Reads the {@code export} part of a mapping. */
    public static ExportLayout read(Item item) {
        item.allow(List.of(
                "model",
                "order",
                "opened",
                "due",
                "activity",
                "time",
                "steps",
                "labels",
                "amounts",
                "cancelled",
                "zone",
                "dateOrder",
                "decimal"));
        boolean isLog = item.optional("activity").isPresent();
        item.required(isLog ? "time" : "opened");
        List<Step> steps = new ArrayList<>();
        item.required("steps").fields().forEach((id, sources) -> steps.add(new Step(id, texts(sources))));
        if (steps.isEmpty()) {
            throw item.required("steps")
                    .fault("`steps` is empty. Name the column that ends an order, as in `{delivered: Delivery date}`.");
        }
        Map<String, List<String>> cancelled = new LinkedHashMap<>();
        item.optional("cancelled")
                .ifPresent(all -> all.fields().forEach((column, values) -> cancelled.put(column, texts(values))));
        return new ExportLayout(
                item.required("model").text(),
                item.required("order").text(),
                text(item, "opened"),
                text(item, "due"),
                text(item, "activity"),
                text(item, "time"),
                steps,
                item.optional("labels").map(ExportLayout::texts).orElse(List.of()),
                item.optional("amounts").map(ExportLayout::texts).orElse(List.of()),
                cancelled,
                item.optional("zone").map(ExportLayout::zone).orElse(ZoneOffset.UTC),
                new Dialect(
                        either(item, "dateOrder", "dmy", "mdy"), either(item, "decimal", "comma", "point"), Map.of()));
    }

    private static @Nullable String text(Item item, String field) {
        return item.optional(field).map(Item::text).orElse(null);
    }

    private static List<String> texts(Item item) {
        return item.oneOrMore().stream().map(Item::text).toList();
    }

    private static @Nullable Boolean either(Item item, String field, String yes, String no) {
        String word = text(item, field);
        if (word != null && !word.equals(yes) && !word.equals(no)) {
            throw item.required(field)
                    .fault("`" + field + "` has " + Spelling.quote(word) + ". Write `" + yes + "` or `" + no + "`.");
        }
        return word == null ? null : word.equals(yes);
    }

    private static @Nullable String word(@Nullable Boolean choice, String yes, String no) {
        if (choice == null) {
            return null;
        }
        return choice ? yes : no;
    }

    private static ZoneId zone(Item item) {
        try {
            return ZoneId.of(item.text());
        } catch (DateTimeException e) {
            throw item.fault(Spelling.quote(item.text()) + " is not a time zone. Write one like `Europe/Berlin`.");
        }
    }

    /** The text of a mapping file. */
    public String yaml() {
        List<String> lines = new ArrayList<>(List.of(
                "# Turns this export, and later ones like it, into events. Give it with --mapping.", "export:"));
        BiConsumer<String, @Nullable String> field = (name, value) -> {
            if (value != null) {
                lines.add("  " + name + ": " + YamlText.text(value));
            }
        };
        field.accept("model", model);
        field.accept("zone", zone.getId());
        field.accept("dateOrder", word(habits.dayFirst(), "dmy", "mdy"));
        field.accept("decimal", word(habits.decimalComma(), "comma", "point"));
        field.accept("order", order);
        field.accept("opened", opened);
        field.accept("due", due);
        field.accept("activity", activity);
        field.accept("time", time);
        lines.add("  steps:");
        steps.forEach(step -> lines.add("    " + YamlText.text(step.id) + ": " + YamlText.list(step.sources)));
        lines.add("  labels: " + YamlText.list(labels));
        lines.add("  amounts: " + YamlText.list(amounts));
        cancelled.forEach((column, values) ->
                lines.add("  cancelled: {" + YamlText.text(column) + ": " + YamlText.list(values) + "}"));
        return String.join("\n", lines) + "\n";
    }
}
