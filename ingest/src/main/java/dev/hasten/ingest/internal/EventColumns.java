package dev.hasten.ingest.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.table.LocalFormats;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.text.TypedText;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites a table's row or a JSON object as a standard event, with Hasten's field names, times and numbers. */
public final class EventColumns implements Table.Layout {
    private static final List<String> REQUIRED = List.of("time", "order", "type");
    private static final Pattern MAP_COLUMN = Pattern.compile("(?i)(labels|planned|units)\\.(.+)");
    private static final List<String> NAMES = List.of("order", "model", "activity", "effort");
    private static final int MOST_NAMES = 1000;

    private final Dialect dialect;
    private final LocalFormats formats;
    private final Consumer<String> warnings;
    private final Map<String, String> names = new HashMap<>();
    private boolean warnedOfDateAlone;
    private boolean sawHeader;

    public EventColumns(Dialect dialect, LocalFormats formats, Consumer<String> warnings) {
        this.warnings = warnings;
        this.dialect = dialect;
        this.formats = formats;
        for (String field : dialect.columns().keySet()) {
            if (field(field).isEmpty()) {
                throw new BadFileException(
                        "--column",
                        Spelling.quote(field) + " is not a field of an event." + Spelling.suggest(field, Event.FIELDS));
            }
        }
    }

    @Override
    public String field(String header) {
        Matcher map = MAP_COLUMN.matcher(header.strip());
        if (map.matches()) {
            return map.group(1).toLowerCase(Locale.ROOT) + "." + map.group(2);
        }
        return Event.FIELDS.stream()
                .filter(Table.plain(header)::equalsIgnoreCase)
                .findFirst()
                .orElse("");
    }

    @Override
    public List<String> missing(Collection<String> fields) {
        return REQUIRED.stream().filter(field -> !fields.contains(field)).toList();
    }

    @Override
    public String expected() {
        return "An event log is JSON Lines, Avro, or a table with the columns `time`, `order` and `type`.";
    }

    /** A row's fields, or a {@link BadEventException}. */
    public JsonNode of(Table.Row row) {
        if (row.fault() != null) {
            throw new BadEventException(Rejection.Code.UNREADABLE, row.fault());
        }
        if (!sawHeader) {
            sawHeader = true;
            warnOfCapitals(row.header());
        }
        ObjectNode fields = JsonNodeFactory.instance.objectNode();
        row.fields().forEach((field, cell) -> put(fields, field, fields.textNode(cell)));
        return standard(fields, row.separator());
    }

    /** Warns of a header such as {@code LABELS.CUSTOMER}. The name after the dot keeps its case, and may not match. */
    private void warnOfCapitals(List<String> header) {
        header.stream()
                .map(String::strip)
                .filter(title -> title.matches("(LABELS|PLANNED)\\..*\\p{Lu}.*"))
                .findFirst()
                .ifPresent(title -> warnings.accept("The name in " + Spelling.quote(title)
                        + " keeps its capitals. If your model has it in small letters, write it so."));
    }

    /** An object's fields, or a {@link BadEventException}. */
    public JsonNode of(JsonNode item) {
        if (!(item instanceof ObjectNode object)) {
            return item;
        }
        return standard(hasStandardNames(object) ? object : renamed(object), ',');
    }

    private boolean hasStandardNames(ObjectNode object) {
        for (Iterator<String> keys = object.fieldNames(); keys.hasNext(); ) {
            String key = keys.next();
            if (!key.equals(named(key)) || key.indexOf('.') >= 0) {
                return false;
            }
        }
        return true;
    }

    /** A copy under the standard names. Of two spellings of one field, the standard one counts. */
    private ObjectNode renamed(ObjectNode object) {
        ObjectNode fields = object.objectNode();
        object.properties().forEach(entry -> {
            String field = named(entry.getKey());
            if (!field.isEmpty() && (field.equals(entry.getKey()) || !fields.has(field))) {
                put(fields, field, entry.getValue());
            }
        });
        return fields;
    }

    private String named(String key) {
        String known = names.get(key);
        if (known == null) {
            known = Table.field(key, this, dialect);
            if (names.size() < MOST_NAMES) {
                names.put(key, known);
            }
        }
        return known;
    }

    private static void put(ObjectNode fields, String field, JsonNode value) {
        int dot = field.indexOf('.');
        if (dot < 0) {
            fields.set(field, value);
        } else if (!fields.has(field.substring(0, dot))
                || fields.path(field.substring(0, dot)).isObject()) {
            fields.withObjectProperty(field.substring(0, dot)).set(field.substring(dot + 1), value);
        }
    }

    private JsonNode standard(ObjectNode fields, char separator) {
        rewrite(fields, "type", EventColumns::type);
        for (String field : NAMES) {
            rewrite(fields, field, TypedText::plain);
        }
        rewrite(fields, "time", formats::time);
        rewrite(fields, "due", this::deadline);
        if (fields.has("end")
                && fields.path("type").asText().strip().equalsIgnoreCase(EventType.ESTIMATED.toString())) {
            rewrite(fields, "end", this::deadline);
        }
        rewrite(fields, "remaining", EventColumns::duration);
        rewrite(fields, "percent", text -> percent(text, separator));
        rewrite(fields, "done", text -> formats.number(text, separator));
        rewrite(fields, "of", text -> formats.number(text, separator));
        if (fields.get("planned") instanceof ObjectNode planned) {
            planned.properties().forEach(entry -> rewrite(planned, entry.getKey(), EventColumns::duration));
        }
        return fields;
    }

    /** A keyword without the full stop that someone may have typed after it. */
    private static String type(String text) {
        return TypedText.narrow(text.endsWith(".") ? text.substring(0, text.length() - 1) : text);
    }

    /** A percentage has no thousands, so it is read with its sign, which makes the mark in 12,500 decimal. */
    private String percent(String text, char separator) {
        return formats.number(text.endsWith("%") ? text : text + "%", separator).replaceFirst("(?<!\\d)%$", "");
    }

    /** Turns a decimal comma, as in {@code 1,5h}, into a point. */
    private static String duration(String text) {
        return text.replaceFirst("(?<=\\d),(?=\\d\\d?\\D)", ".");
    }

    /** A time by which something is to end. */
    private String deadline(String text) {
        String time = formats.time(text);
        String date = LocalFormats.dateAlone(time);
        if (date != null && dialect.endOfDay()) {
            return LocalFormats.endOf(date);
        }
        if (date != null && !warnedOfDateAlone) {
            warnedOfDateAlone = true;
            warnings.accept(Spelling.quote(text) + " has no time of day, so it means the start of that day, and an end"
                    + " later that day is late. If such dates hold all day, give --end-of-day.");
        }
        return time;
    }

    private static void rewrite(ObjectNode fields, String field, UnaryOperator<String> standard) {
        String text = fields.path(field).textValue();
        try {
            String rewritten = text == null ? null : standard.apply(text);
            if (rewritten != null && !rewritten.equals(text)) {
                fields.put(field, rewritten);
            }
        } catch (IllegalArgumentException e) {
            throw new BadEventException(Rejection.Code.INVALID, "`" + field + "`: " + e.getMessage());
        }
    }
}
