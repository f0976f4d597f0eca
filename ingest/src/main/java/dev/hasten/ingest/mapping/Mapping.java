package dev.hasten.ingest.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.export.ExportLayout;
import dev.hasten.ingest.feed.Feeds;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A mapping file: rules for feeds, for sensor payloads, for EPCIS documents, and for a company's own export. */
public final class Mapping {
    /** No rules: only Hasten's own events are read. */
    public static final Mapping NONE = new Mapping(Feeds.NONE, List.of(), null, null, true);

    private final Feeds feeds;
    private final boolean takesEvents;
    private final List<SensorRule> sensors;
    private final @Nullable EpcisRules epcis;
    private final @Nullable ExportLayout export;

    private Mapping(
            Feeds feeds,
            List<SensorRule> sensors,
            @Nullable EpcisRules epcis,
            @Nullable ExportLayout export,
            boolean takesEvents) {
        this.feeds = feeds;
        this.takesEvents = takesEvents;
        this.export = export;
        this.sensors = sensors;
        this.epcis = epcis;
    }

    /** Reads a mapping from its file's tree. */
    public static Mapping of(Item root) {
        root.allow(List.of("feeds", "sensors", "epcis", "export"));
        return new Mapping(
                root.optional("feeds").map(Feeds::of).orElse(Feeds.NONE),
                root.optional("sensors").map(Item::elements).orElse(List.of()).stream()
                        .map(SensorRule::new)
                        .toList(),
                root.optional("epcis").map(EpcisRules::new).orElse(null),
                root.optional("export").map(ExportLayout::read).orElse(null),
                true);
    }

    /**
     * This mapping for an outside sender. Only what the rules make of its messages is taken, and no ready-made event.
     */
    public Mapping rulesOnly() {
        return new Mapping(feeds, sensors, epcis, export, false);
    }

    /** Whether events in Hasten's own form pass through it. */
    public boolean takesEvents() {
        return takesEvents;
    }

    /** Whether it has {@code feeds}. */
    public boolean hasFeeds() {
        return !feeds.isEmpty();
    }

    /**
     * Hands over what the feeds make of a message.
     *
     * @param beside what is known of it beside its content, such as {@code _topic}
     * @return false if the message is for {@link #translate}, because it is a sensor's payload or already an event
     */
    public boolean readFeed(
            JsonNode message, Map<String, JsonNode> beside, Origin origin, @Nullable ZoneId zone, EventSink sink) {
        if (feeds.isEmpty() && takesEvents) {
            return false;
        }
        ObjectNode scope = JsonNodeFactory.instance.objectNode();
        message.properties().forEach(field -> scope.set(field.getKey(), field.getValue()));
        scope.setAll(beside);
        boolean event = takesEvents && isEvent(message);
        if (feeds.read(scope, event, origin, zone, sink)) {
            return true;
        }
        if (event || !sensors.isEmpty()) {
            return false;
        }
        sink.ignore(origin, message.isNull() ? "they are tombstones, and " + feeds.whyNot(scope) : feeds.whyNot(scope));
        return true;
    }

    /** The columns of a company's own export, if the mapping has an {@code export}. */
    public Optional<ExportLayout> export() {
        return Optional.ofNullable(export);
    }

    /** The MQTT filters that its rules listen to. */
    public List<String> filters() {
        return sensors.stream().map(SensorRule::filter).distinct().toList();
    }

    /** The fields of the events in one item of a file or a request: a payload, or an object of topic and payload. */
    public List<JsonNode> translate(JsonNode item) {
        if (sensors.isEmpty()) {
            return List.of(item);
        }
        boolean recorded = item.path("topic").isTextual() && item.has("payload");
        if (!recorded) {
            return takesEvents && isEvent(item) ? List.of(item) : translate(null, item, null);
        }
        JsonNode payload = item.path("payload");
        JsonNode time = item.has("time") ? item.path("time") : item.path("tst");
        Arrival arrival =
                item.path("retain").asBoolean() ? Arrival.ofRetained(time.asText()) : Arrival.prompt(time.asText());
        return translateArrived(
                item.path("topic").asText(),
                payload.isTextual() ? payload(payload.asText().getBytes(UTF_8)) : payload,
                time.isValueNode() ? arrival : null);
    }

    /**
     * The fields of the events in one payload: one for every rule that applies, or else the payload itself.
     *
     * @param received the time of events that give none
     * @throws BadEventException if no rule applies and it is no event either
     */
    public List<JsonNode> translate(@Nullable String topic, JsonNode payload, @Nullable String received) {
        return translateArrived(topic, payload, received == null ? null : Arrival.prompt(received));
    }

    /** The same for a payload that may have been long on its way. */
    public List<JsonNode> translateArrived(@Nullable String topic, JsonNode payload, @Nullable Arrival arrival) {
        List<JsonNode> events = new ArrayList<>();
        for (SensorRule rule : sensors) {
            rule.apply(topic, payload).ifPresent(fields -> {
                if (arrival != null && !fields.hasNonNull("time")) {
                    arrival.stamp(fields);
                }
                events.add(fields);
            });
        }
        if (events.isEmpty() && !sensors.isEmpty() && !(takesEvents && isEvent(payload))) {
            throw new BadEventException(
                    Rejection.Code.INVALID,
                    "No rule of the mapping applies" + (topic == null ? "" : " to the topic " + Spelling.quote(topic))
                            + ", and this is not an event as it stands. Add a rule.");
        }
        return events.isEmpty() ? List.of(payload) : events;
    }

    private static boolean isEvent(JsonNode item) {
        return item.has("order")
                && Arrays.stream(EventType.values())
                        .anyMatch(type -> type.toString()
                                .equalsIgnoreCase(item.path("type").asText("")));
    }

    /** A payload as JSON, or else as text, as a scanner sends it. */
    public static JsonNode payload(byte[] bytes) {
        try {
            return Json.parse(bytes);
        } catch (IOException e) {
            return JsonNodeFactory.instance.textNode(new String(bytes, UTF_8));
        }
    }

    /**
     * Reads an EPCIS document.
     *
     * @throws BadFileException if it is not one, or there are no rules for it
     */
    public void readEpcis(InputStream in, boolean xml, String name, @Nullable ZoneId zone, EventSink sink)
            throws IOException {
        EpcisRules rules = epcis;
        if (rules == null) {
            throw new BadFileException(
                    name,
                    "An EPCIS document needs rules that map its steps to activities."
                            + " Give --mapping a file with an `epcis` part.");
        }
        BiConsumer<JsonNode, String> action = (event, place) -> rules.read(event, place, zone, sink);
        if (xml) {
            EpcisDocuments.readXml(in, name, action);
        } else {
            EpcisDocuments.readJson(in, name, action);
        }
    }
}
