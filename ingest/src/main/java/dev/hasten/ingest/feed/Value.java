package dev.hasten.ingest.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.hasten.ingest.document.Item;
import java.util.List;
import java.util.stream.Stream;

/** How a mapping gets one value from a message. */
interface Value {
    /** A null node if there is none. */
    JsonNode in(JsonNode scope);

    /** Fixed text, an expression after {@code =}, a list of values, a lookup, or a time. */
    static Value of(Item item) {
        if (item.isMap()) {
            return item.optional("from").isPresent() ? new Lookup(item) : new TimeValue(item);
        }
        if (item.list() != null) {
            List<Value> parts = item.elements().stream().map(Value::of).toList();
            return scope -> {
                ArrayNode all = JsonNodeFactory.instance.arrayNode();
                parts.forEach(part -> elements(part.in(scope)).forEach(all::add));
                return all;
            };
        }
        if (item.text().startsWith(Expression.MARK)) {
            return new Expression(item)::in;
        }
        JsonNode fixed = JsonNodeFactory.instance.textNode(item.text());
        return scope -> fixed;
    }

    /** Like {@link #of}, for {@code each} and {@code let}, where plain text is an expression even without {@code =}. */
    static Value ofExpression(Item item) {
        return item.isMap() ? of(item) : new Expression(item)::in;
    }

    /** A list's elements, a single value alone, or nothing for none. */
    static Stream<JsonNode> elements(JsonNode value) {
        return (value.isArray() ? value.valueStream() : Stream.of(value))
                .filter(element -> !element.isNull())
                .map(Expression::withoutPoint);
    }
}
