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
 * Turns EPCIS events into Hasten's. The business step and the location choose the rule. A business transaction names
 * the order; an event without one goes to the orders on its pallets.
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
        List<String> orders = ordersOf(event);
        // A declaration withdraws whatever its event may have become.
        boolean withdraws = event.hasNonNull("errorDeclaration");
        List<EpcisStep> applying = matching.stream()
                .filter(step -> withdraws || step.doubt(event) == null)
                .toList();
        List<String> units = LogisticUnits.of(event);
        List<String> references = withdraws ? List.of() : references(event, orders, units);
        if (applying.isEmpty()
                && !references.isEmpty()
                && PACKING.contains(event.path("type").asText(""))) {
            orders.forEach(order -> send(() -> linking(event, order, references, zone), origin, sink));
        } else if (applying.isEmpty()) {
            String cause = matching.isEmpty()
                    ? NO_RULE
                    : requireNonNull(matching.get(0).doubt(event));
            sink.ignore(origin, cause);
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

    private List<String> ordersOf(JsonNode event) {
        return event.path("bizTransactionList")
                .valueStream()
                .filter(entry -> EpcisStep.word(entry.path("type").asText("")).equals(transaction))
                .map(entry -> entry.path("bizTransaction").asText("").strip())
                .map(order -> order.startsWith(strip) ? order.substring(strip.length()) : order)
                .distinct()
                .toList();
    }

    /** The pallets and containers that an event shows its orders to be on. */
    private static List<String> references(JsonNode event, List<String> orders, List<String> units) {
        if (EpcisStep.isRemoval(event) || orders.isEmpty() || units.size() > MOST_UNITS) {
            return List.of();
        }
        // With several orders on several pallets, the event does not say which is on which.
        return orders.size() == 1 || units.size() == 1 ? units : List.of();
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
            // One EPCIS event may become several, which need different ids.
            String suffix = "#" + fields.path("type").asText() + ":"
                    + fields.path("activity").asText("");
            fields.put("id", first ? id : id + suffix);
        }
        Event event = Events.parse(fields, zone);
        return source.hasNonNull("errorDeclaration") ? retraction(event, source, order, zone) : event;
    }

    /** An error declaration repeats the event that it withdraws, id and all. */
    private static Event retraction(Event withdrawn, JsonNode source, String order, @Nullable ZoneId zone) {
        String time = source.at("/errorDeclaration/declarationTime")
                .asText(withdrawn.time().toString());
        ObjectNode fields = JsonNodeFactory.instance
                .objectNode()
                .put("id", withdrawn.id() + "#withdrawn")
                .put("time", time)
                .put("order", order)
                .put("type", EventType.RETRACTED.toString())
                .put("retracts", withdrawn.id());
        return Events.parse(fields, zone);
    }
}
