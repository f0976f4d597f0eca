package dev.hasten.ingest.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A rule's {@code event}: how each field gets its value. A key is a field's path, such as {@code [labels, sku]}. */
record EventForm(Map<List<String>, Value> values) {
    static final EventForm NONE = new EventForm(Map.of());

    static EventForm of(Item event) {
        event.allow(Event.FIELDS);
        Map<List<String>, Value> values = new LinkedHashMap<>();
        for (String field : Event.FIELDS) {
            Item item = event.optional(field).orElse(null);
            if (item != null && item.isMap() && (field.equals("labels") || field.equals("planned"))) {
                item.fields().forEach((key, entry) -> values.put(List.of(field, key), Value.of(entry)));
            } else if (item != null) {
                values.put(List.of(field), Value.of(item));
            }
        }
        event.optional("type")
                .filter(type -> type.scalar() != null && !type.text().startsWith(Expression.MARK))
                .ifPresent(type -> CommonFields.oneOf(
                        type,
                        Stream.of(EventType.values()).map(EventType::toString).toList(),
                        "a type of event"));
        return new EventForm(values);
    }

    /** With another's fields added, or put in place of its own. */
    EventForm with(EventForm other) {
        Map<List<String>, Value> all = new LinkedHashMap<>(values);
        all.putAll(other.values);
        return new EventForm(all);
    }

    /** With only some fields. */
    EventForm only(String... fields) {
        Map<List<String>, Value> kept = new LinkedHashMap<>(values);
        kept.keySet().removeIf(path -> !List.of(fields).contains(path.get(0)));
        return new EventForm(kept);
    }

    boolean has(String field) {
        return values.containsKey(List.of(field));
    }

    /** The fields of an event for each order that it names. A value that is not found is left out. */
    List<ObjectNode> fill(JsonNode scope) {
        ObjectNode fields = JsonNodeFactory.instance.objectNode();
        values.forEach((path, value) -> {
            JsonNode found = value.in(scope);
            if (found.isNull() && value instanceof TimeValue time && path.get(0).equals("time")) {
                throw time.missing();
            }
            if (!found.isNull()) {
                ObjectNode owner = path.size() == 1 ? fields : fields.withObjectProperty(path.get(0));
                owner.set(path.get(path.size() - 1), found);
            }
        });
        JsonNode orders = fields.path("order");
        if (!orders.isArray()) {
            return List.of(fields);
        }
        fields.remove("order");
        List<ObjectNode> each = Value.elements(orders)
                .distinct()
                .map(order -> fields.objectNode().<ObjectNode>setAll(fields).<ObjectNode>set("order", order))
                .toList();
        return each.isEmpty() ? List.of(fields) : each;
    }
}
