package dev.hasten.ingest.mapping;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns EPCIS events into Hasten's: business step and location give the event, and a business transaction the order, or
 * else its pallets.
 */
final class EpcisRules {
    private static final String NO_RULE = "the mapping has no rule for their step";

    /** Events of these types say what is on a pallet, whatever their step. */
    private static final Set<String> PACKING = Set.of("AggregationEvent", "TransactionEvent");

    private static final int MOST_UNITS = 1000;

    private final String transaction;
    private final String strip;
    private final List<EpcisStep> steps;

    EpcisRules(Item rules) {
        rules.allow(List.of("transaction", "strip", "steps"));
        transaction =
                EpcisStep.word(rules.optional("transaction").map(Item::text).orElse("po"));
        strip = rules.optional("strip").map(Item::text).orElse("");
        steps = rules.required("steps").elements().stream().map(EpcisStep::new).toList();
    }

    /** Hands over an event for every rule and order that apply. An error declaration retracts just those. */
    void read(JsonNode event, String place, @Nullable ZoneId zone, EventSink sink) {
        Origin origin = new Origin(place, Json.bytes(event));
        List<EpcisStep> matching =
                steps.stream().filter(step -> step.matches(event)).toList();
        List<String> orders = event.path("bizTransactionList")
                .valueStream()
                .filter(entry -> EpcisStep.word(entry.path("type").asText("")).equals(transaction))
                .map(entry -> entry.path("bizTransaction").asText("").strip())
                .map(order -> order.startsWith(strip) ? order.substring(strip.length()) : order)
                .distinct()
                .toList();
        // A declaration withdraws whatever its event may have become.
        boolean withdraws = event.hasNonNull("errorDeclaration");
        List<EpcisStep> applying = matching.stream()
                .filter(step -> withdraws || step.doubt(event) == null)
                .toList();
        List<String> units = LogisticUnits.of(event);
        // With several orders on several pallets, the event does not say which is on which.
        boolean links = !withdraws && !EpcisStep.isRemoval(event) && (orders.size() == 1 || units.size() == 1);
        List<String> references = links && !orders.isEmpty() && units.size() <= MOST_UNITS ? units : List.of();
        if (applying.isEmpty()
                && !references.isEmpty()
                && PACKING.contains(event.path("type").asText(""))) {
            orders.forEach(order -> send(() -> linking(event, order, references, zone), origin, sink));
        } else if (applying.isEmpty()) {
            sink.ignore(
                    origin,
                    matching.isEmpty()
                            ? NO_RULE
                            : requireNonNull(matching.get(0).doubt(event)));
        } else if (orders.isEmpty() && (units.isEmpty() || applying.stream().anyMatch(step -> step.opens(event)))) {
            String reason = "The event has no business transaction of the type " + Spelling.quote(transaction)
                    + ", so its order is unknown. Add one or a pallet's SSCC, or change `transaction` in the mapping.";
            sink.reject(Rejection.of(Rejection.Code.INVALID, reason, origin, null));
        } else {
            for (String order : orders.isEmpty() ? units : orders) {
                applying.forEach(step -> send(
                        () -> translate(event, step, step.equals(matching.get(0)), order, zone)
                                .withReferences(references),
                        origin,
                        sink));
            }
        }
    }

    private static void send(Supplier<Event> event, Origin origin, EventSink sink) {
        try {
            sink.accept(event.get(), origin);
        } catch (BadEventException e) {
            sink.reject(Rejection.of(e.code(), String.valueOf(e.getMessage()), origin, null));
        }
    }

    private static Event linking(JsonNode source, String order, List<String> references, @Nullable ZoneId zone) {
        ObjectNode fields =
                JsonNodeFactory.instance.objectNode().put("order", order).put("type", EventType.LINKED.toString());
        fields.set("time", source.path("eventTime"));
        return Events.parse(fields.set("references", Json.tree(references)), zone);
    }

    private static Event translate(
            JsonNode source, EpcisStep step, boolean first, String order, @Nullable ZoneId zone) {
        ObjectNode fields = step.fill(source).put("order", order);
        fields.putIfAbsent("time", source.path("eventTime"));
        String id = source.path("eventID").asText("");
        if (!id.isBlank()) {
            fields.put(
                    "id",
                    first
                            ? id
                            : id + "#" + fields.path("type").asText() + ":"
                                    + fields.path("activity").asText(""));
        }
        Event event = Events.parse(fields, zone);
        if (!source.hasNonNull("errorDeclaration")) {
            return event;
        }
        // A declaration repeats the event that it withdraws, id and all.
        return Events.parse(
                JsonNodeFactory.instance
                        .objectNode()
                        .put("id", event.id() + "#withdrawn")
                        .put(
                                "time",
                                source.at("/errorDeclaration/declarationTime")
                                        .asText(event.time().toString()))
                        .put("order", order)
                        .put("type", EventType.RETRACTED.toString())
                        .put("retracts", event.id()),
                zone);
    }
}
