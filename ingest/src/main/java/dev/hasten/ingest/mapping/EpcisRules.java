package dev.hasten.ingest.mapping;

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
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns EPCIS events into Hasten's: business step and location give the event, and a business transaction the order.
 */
final class EpcisRules {
    /** The Core Business Vocabulary writes the same word bare, as a URN, and as a web address. */
    private static final Pattern VOCABULARY =
            Pattern.compile("^(urn:epcglobal:cbv:\\w+:|https?://ref\\.gs1\\.org/cbv/\\w+-|cbv:\\w+-)");

    private final String transaction;
    private final String strip;
    private final List<Step> steps;

    private record Step(String step, @Nullable String location, Template template) {
        boolean matches(JsonNode event) {
            return step.equals(word(event.path("bizStep").asText("")))
                    && (location == null
                            || location.equals(event.at("/bizLocation/id").asText(""))
                            || location.equals(event.at("/readPoint/id").asText("")));
        }
    }

    EpcisRules(Item rules) {
        rules.allow(List.of("transaction", "strip", "steps"));
        transaction = word(rules.optional("transaction").map(Item::text).orElse("po"));
        strip = rules.optional("strip").map(Item::text).orElse("");
        steps = rules.required("steps").elements().stream()
                .map(step -> {
                    step.allow(List.of("step", "location", "event"));
                    return new Step(
                            word(step.required("step").text()),
                            step.optional("location").map(Item::text).orElse(null),
                            new Template(step.required("event"), List.of()));
                })
                .toList();
    }

    private static String word(String text) {
        return VOCABULARY.matcher(text.strip()).replaceFirst("");
    }

    /** Hands over an event for every rule and order that apply. An error declaration retracts just those. */
    void read(JsonNode event, String place, @Nullable ZoneId zone, EventSink sink) {
        Origin origin = new Origin(place, Json.bytes(event));
        List<Step> matching = steps.stream().filter(step -> step.matches(event)).toList();
        List<String> orders = event.path("bizTransactionList")
                .valueStream()
                .filter(entry -> word(entry.path("type").asText("")).equals(transaction))
                .map(entry -> entry.path("bizTransaction").asText("").strip())
                .map(order -> order.startsWith(strip) ? order.substring(strip.length()) : order)
                .distinct()
                .toList();
        if (matching.isEmpty()) {
            sink.ignore(origin);
        } else if (orders.isEmpty()) {
            String reason = "The event has no business transaction of the type " + Spelling.quote(transaction)
                    + ", so its order is unknown. Add one, or change `transaction` in the mapping.";
            sink.reject(Rejection.of(Rejection.Code.INVALID, reason, origin, null));
        }
        for (String order : orders) {
            for (Step step : matching) {
                try {
                    sink.accept(translate(event, step, step.equals(matching.get(0)), order, zone), origin);
                } catch (BadEventException e) {
                    sink.reject(Rejection.of(e.code(), String.valueOf(e.getMessage()), origin, null));
                }
            }
        }
    }

    private static Event translate(JsonNode source, Step step, boolean first, String order, @Nullable ZoneId zone) {
        ObjectNode fields = step.template().fill(source, Map.of()).put("order", order);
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
