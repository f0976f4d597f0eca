package dev.hasten.ingest.mapping;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The {@code event} of a rule for sensors or EPCIS. Each field is a fixed text, a JSON pointer into the payload, a text
 * with {@code {name}} for a level of the topic, or any of those looked up in a table.
 */
final class Template {
    /** A named level of a topic. */
    static final Pattern CAPTURE = Pattern.compile("\\{(\\w+)}");

    private final Map<List<String>, Value> values = new LinkedHashMap<>();

    private interface Value {
        JsonNode of(JsonNode payload, Map<String, String> captures);
    }

    /** Reads a rule's {@code event}, which may use these parts of the topic. */
    Template(Item event, Collection<String> captures) {
        event.allow(Event.FIELDS);
        event.required("type");
        event.fields().forEach((field, item) -> {
            if (field.equals("labels") || field.equals("planned")) {
                item.fields().forEach((key, entry) -> values.put(List.of(field, key), value(entry, captures)));
            } else {
                values.put(List.of(field), value(item, captures));
            }
        });
    }

    private static Value value(Item item, Collection<String> known) {
        if (item.isMap()) {
            item.allow(List.of("from", "table"));
            Value key = value(item.required("from"), known);
            Map<String, String> table = new LinkedHashMap<>();
            item.required("table").fields().forEach((from, to) -> table.put(from, to.text()));
            return (payload, captures) ->
                    lookUp(item, table, key.of(payload, captures).asText(""));
        }
        String text = item.text();
        if (text.equals(".") || text.startsWith("/")) {
            JsonPointer pointer = JsonPointer.compile(text.equals(".") ? "" : text);
            return (payload, captures) -> payload.at(pointer);
        }
        CAPTURE.matcher(text)
                .results()
                .map(found -> found.group(1))
                .filter(name -> !known.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw item.fault(
                            "`{" + name + "}` is not a part of this rule's topic. Name a level so, as in `line/{" + name
                                    + "}/count`.");
                });
        return (payload, captures) -> JsonNodeFactory.instance.textNode(CAPTURE.matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(captures.getOrDefault(found.group(1), ""))));
    }

    private static JsonNode lookUp(Item item, Map<String, String> table, String key) {
        String found = table.get(key);
        if (found == null) {
            throw new BadEventException(
                    Rejection.Code.INVALID,
                    Spelling.quote(key) + " is not in the table at " + item.source() + ":" + item.line()
                            + ". Add it there.");
        }
        return JsonNodeFactory.instance.textNode(found);
    }

    /** The fields for one payload. One whose pointer finds nothing is left out. */
    ObjectNode fill(JsonNode payload, Map<String, String> captures) {
        ObjectNode fields = JsonNodeFactory.instance.objectNode();
        values.forEach((path, value) -> {
            JsonNode found = value.of(payload, captures);
            if (!found.isMissingNode()) {
                ObjectNode owner = path.size() == 1 ? fields : fields.withObjectProperty(path.get(0));
                owner.set(path.get(path.size() - 1), found);
            }
        });
        return fields;
    }

    /** The type of event that a payload becomes; empty if {@link #fill} would refuse it. */
    String type(JsonNode payload) {
        try {
            return fill(payload, Map.of()).path("type").asText("");
        } catch (BadEventException e) {
            return "";
        }
    }
}
