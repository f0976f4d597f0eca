package dev.hasten.schemas.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** Converts between Avro's generic values and JSON trees, so that a message's fields are listed only in its schema. */
public final class AvroTrees {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private AvroTrees() {}

    /** The Avro value for fields that fit one of Hasten's own schemas. */
    public static @Nullable Object toAvro(JsonNode node, Schema schema) {
        return switch (schema.getType()) {
            case UNION ->
                node.isMissingNode() || node.isNull()
                        ? null
                        : toAvro(node, schema.getTypes().get(1));
            case RECORD -> {
                GenericRecord record = new GenericData.Record(schema);
                schema.getFields()
                        .forEach(field -> record.put(field.pos(), toAvro(node.path(field.name()), field.schema())));
                yield record;
            }
            case MAP -> {
                Map<String, @Nullable Object> map = new LinkedHashMap<>();
                node.properties()
                        .forEach(entry -> map.put(entry.getKey(), toAvro(entry.getValue(), schema.getValueType())));
                yield map;
            }
            case ARRAY ->
                node.valueStream()
                        .map(element -> toAvro(element, schema.getElementType()))
                        .toList();
            case LONG -> node.isTextual() ? Instant.parse(node.asText()).toEpochMilli() : node.longValue();
            case INT -> node.intValue();
            case DOUBLE -> node.doubleValue();
            case BOOLEAN -> node.booleanValue();
            default -> node.asText();
        };
    }

    /** The fields of an Avro value of any schema. Timestamps become ISO 8601 text. */
    public static JsonNode toJson(@Nullable Object value, Schema schema) {
        if (value == null) {
            return NODES.nullNode();
        }
        if (schema.isUnion()) {
            return toJson(value, schema.getTypes().get(GenericData.get().resolveUnion(schema, value)));
        }
        if (value instanceof GenericRecord record) {
            ObjectNode fields = NODES.objectNode();
            schema.getFields()
                    .forEach(field -> fields.set(field.name(), toJson(record.get(field.pos()), field.schema())));
            return fields;
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, JsonNode> sorted = new TreeMap<>();
            map.forEach((key, entry) -> sorted.put(key.toString(), toJson(entry, schema.getValueType())));
            return NODES.objectNode().setAll(sorted);
        }
        if (value instanceof Collection<?> elements) {
            return NODES.arrayNode()
                    .addAll(elements.stream()
                            .map(element -> toJson(element, schema.getElementType()))
                            .toList());
        }
        return scalar(value, schema);
    }

    private static JsonNode scalar(Object value, Schema schema) {
        LogicalType logical = schema.getLogicalType();
        String meaning = logical == null ? "" : logical.getName();
        if (value instanceof Long count && meaning.contains("timestamp-")) {
            String time = Instant.EPOCH.plus(count, unitOf(meaning)).toString();
            return NODES.textNode(meaning.startsWith("local") ? time.replace("Z", "") : time);
        }
        if (value instanceof Integer days && meaning.equals("date")) {
            return NODES.textNode(LocalDate.ofEpochDay(days).toString());
        }
        if (value instanceof ByteBuffer bytes && meaning.equals("decimal")) {
            return NODES.numberNode(new Conversions.DecimalConversion().fromBytes(bytes, schema, logical));
        }
        if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            return NODES.numberNode(new BigDecimal(number.toString()));
        }
        return NODES.textNode(
                value instanceof ByteBuffer bytes ? UTF_8.decode(bytes).toString() : value.toString());
    }

    private static ChronoUnit unitOf(String timestampType) {
        if (timestampType.endsWith("millis")) {
            return ChronoUnit.MILLIS;
        }
        return timestampType.endsWith("micros") ? ChronoUnit.MICROS : ChronoUnit.NANOS;
    }
}
