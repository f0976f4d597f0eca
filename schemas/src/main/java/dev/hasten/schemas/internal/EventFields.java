package dev.hasten.schemas.internal;

import static dev.hasten.schemas.EventType.COMPLETED;
import static dev.hasten.schemas.EventType.DECLINED;
import static dev.hasten.schemas.EventType.EFFORT;
import static dev.hasten.schemas.EventType.PROGRESS;
import static dev.hasten.schemas.EventType.REWORKED;
import static dev.hasten.schemas.EventType.SKIPPED;
import static dev.hasten.schemas.EventType.STARTED;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventBinary;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Times;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** Checks one event's fields, whatever form they came in. Fields that its type does not use are ignored. */
public final class EventFields {
    private static final Map<String, EventType> TYPES = new LinkedHashMap<>();
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    private static final Pattern COUNT = Pattern.compile("\\d{1,9}(\\.0*)?");
    private static final int ID_BYTES = 10;
    private static final int LONGEST_NAME = 200;
    private static final int MOST_REFERENCES = 1000;
    private static final int LONGEST_REMARK = 2000;
    private static final Set<EventType> EFFORTS = EnumSet.of(EventType.EFFORT, EventType.DECLINED, EventType.APPROVED);

    static {
        Arrays.stream(EventType.values()).forEach(type -> TYPES.put(type.toString(), type));
    }

    private final JsonNode fields;
    private final @Nullable ZoneId zone;

    public EventFields(JsonNode fields, @Nullable ZoneId zone) {
        this.fields = fields;
        this.zone = zone;
    }

    /** The event, or a {@link BadEventException}. */
    public Event event() {
        if (!fields.isObject()) {
            throw new BadEventException(
                    Rejection.Code.UNREADABLE, "This is not an event. Write each event as one JSON object.");
        }
        Instant time = time("time", required("time", null));
        String order = isOfAPool() ? "" : required("order", null);
        EventType type = type(required("type", null));
        boolean promise = type == EventType.OPENED || type == EventType.CHANGED;
        boolean reading = type == EventType.PROGRESS || type == EventType.REWORKED;
        boolean effort = EFFORTS.contains(type);

        boolean note = type == EventType.NOTED;
        Double percent = reading ? amount("percent") : null;
        Double done = reading ? amount("done") : null;
        Double of = reading ? amount("of") : null;
        boolean counted = done != null && of != null && (of > 0 || percent == null);
        checkReading(type, counted, percent, done, of);
        boolean estimate = type == EventType.ESTIMATED;
        Instant end = estimate ? optionalTime("end") : null;
        Duration remaining = estimate && end == null ? remaining() : null;

        Instant guessedSince = optionalTime("guessedSince");
        Event event = new Event(
                requireNonNullElse(text("id"), ""),
                time,
                order,
                type,
                order.isEmpty() ? wholePool() : text("pool"),
                type == EventType.OPENED ? required("model", type) : null,
                promise ? optionalTime("due") : null,
                promise ? map("labels", label -> label) : Map.of(),
                promise ? map("planned", Durations::parse) : Map.of(),
                promise ? text("orderType") : null,
                activity(type),
                counted ? null : percent,
                counted ? done : null,
                counted ? of : null,
                effort ? required("effort", type) : null,
                type == EventType.RETRACTED ? required("retracts", type) : null,
                type == EventType.OBSERVED ? required("state", type) : null,
                guessedSince,
                guessedSince != null && "true".equalsIgnoreCase(text("retained")),
                end,
                remaining,
                null,
                type == EventType.APPROVED ? text("proposal") : null,
                note ? limited("text", LONGEST_REMARK) : null,
                note ? limited("owner", LONGEST_NAME) : null,
                note ? optionalTime("snoozeUntil") : null,
                references(),
                via(type),
                type == EventType.CAPACITY ? units() : Map.of(),
                type == EventType.OPENED && fields.path("sharesIn").isTextual() ? text("sharesIn") : null,
                type == EventType.SHARING ? payload() : null);
        return finished(event);
    }

    /** Whether the event is about a whole pool, and so has no order. */
    private boolean isOfAPool() {
        EventType type = TYPES.get(fields.path("type").asText("").strip().toLowerCase(Locale.ROOT));
        boolean may = type == EventType.RETRACTED || type == EventType.SHARING;
        return type == EventType.CAPACITY || (may && text("order") == null && text("pool") != null);
    }

    private String wholePool() {
        String pool = text("pool") != null ? text("pool") : text("model");
        if (pool == null) {
            throw invalid("`pool` is missing. An event of type `capacity` needs it. Orders that were"
                    + " opened without a pool are in one that has their model's name.");
        }
        return pool;
    }

    private Map<String, Integer> units() {
        Map<String, Integer> units = map("units", text -> {
            if (!COUNT.matcher(text).matches()) {
                throw new IllegalArgumentException(
                        Spelling.quote(text) + " is no count. Write a whole number from 0 up, such as `2`.");
            }
            return (int) Double.parseDouble(text);
        });
        if (units.isEmpty()) {
            throw invalid("`units` is missing. An event of type `capacity` needs it, such as `{\"crew\": 2}`.");
        }
        return units;
    }

    private String payload() {
        String payload = text("payload");
        if (payload == null) {
            throw invalid(Rejection.SHARING_IS_INTERNAL);
        }
        return payload;
    }

    /**
     * Makes the last checks, and adds the id and the sender. The sender is no part of a derived id, so the same fact is
     * a repeat whoever passes it on.
     */
    private Event finished(Event event) {
        if (event.type() == EventType.NOTED
                && event.text() == null
                && event.owner() == null
                && event.snoozeUntil() == null) {
            throw invalid("A note needs `text`, `owner` or `snoozeUntil`. Add one of them.");
        }
        if (event.type() == EventType.LINKED && event.references().isEmpty() && event.via() == null) {
            throw invalid("`references` is missing. An event of type `linked` needs it.");
        }
        // On an event about an activity, the references are no part of the derived id either.
        boolean beside = event.activity() != null && !event.references().isEmpty();
        Event named = event.id().isEmpty()
                ? event.withId(derivedId(beside ? event.withReferences(List.of()) : event))
                : event;
        String by = fields.path("by").isValueNode() ? text("by") : null;
        return by == null ? named : named.withBy(by);
    }

    /** The references, which may be given as a list, or as one text with semicolons or commas between them. */
    private List<String> references() {
        JsonNode given = fields.path("references");
        if (given.isMissingNode() || given.isObject() || given.valueStream().anyMatch(JsonNode::isContainerNode)) {
            // Other senders use this name for lists of their own, which are no concern of ours.
            return List.of();
        }
        Stream<String> names = given.isArray()
                ? given.valueStream().map(name -> name.asText(""))
                : Stream.of(given.asText("").split("[;,]", -1));
        List<String> references = names.map(name -> wellFormed("references", name.strip()))
                .filter(name -> !name.isEmpty())
                .distinct()
                .sorted()
                .toList();
        if (references.size() > MOST_REFERENCES) {
            throw invalid("`references` is over the limit of 1,000. Name fewer,"
                    + " such as the containers and not their parcels.");
        }
        return references;
    }

    private @Nullable String via(EventType type) {
        String via = fields.path("via").isTextual() ? text("via") : null;
        if (type == EventType.UNLINKED && via == null) {
            throw invalid(
                    "`unlinked` is for Hasten's own use. To take a reference back, retract the event that gave it.");
        }
        return via;
    }

    private @Nullable String limited(String field, int most) {
        String text = text(field);
        if (text != null && text.length() > most) {
            throw invalid("`" + field + "` is over the limit of " + most + " characters. Shorten it.");
        }
        return text;
    }

    private static void checkReading(
            EventType type, boolean counted, @Nullable Double percent, @Nullable Double done, @Nullable Double of) {
        if (counted && of != null && of == 0) {
            throw invalid("`of` is zero. Give the total that `done` counts towards.");
        }
        if (!counted && percent == null && (type == EventType.PROGRESS || done != null)) {
            throw invalid(
                    "A reading needs `percent`, or `done` with `of`. Add " + (done == null ? "one of them." : "`of`."));
        }
    }

    private static EventType type(String word) {
        EventType type = TYPES.get(word.toLowerCase(Locale.ROOT));
        if (type == null) {
            throw invalid(Spelling.quote(word) + " is not a `type` of event." + Spelling.suggest(word, TYPES.keySet()));
        }
        return type;
    }

    /** A field that events of a type must have. With null for the type, every event must have it. */
    private String required(String field, @Nullable EventType type) {
        String text = text(field);
        if (text == null) {
            String who = type == null ? "Every event" : "An event of type `" + type + "`";
            throw invalid("`" + field + "` is missing. " + who + " needs it.");
        }
        return text;
    }

    private @Nullable String activity(EventType type) {
        return switch (type) {
            case STARTED, PROGRESS, COMPLETED, REWORKED, SKIPPED, EFFORT, DECLINED, APPROVED ->
                required("activity", type);
            case ESTIMATED -> text("activity");
            default -> null;
        };
    }

    private @Nullable String text(String field) {
        return scalar(field, fields.path(field));
    }

    private static @Nullable String scalar(String field, JsonNode node) {
        if (node.isContainerNode()) {
            throw invalid(Spelling.quote(field) + " holds a list or an object. Give it one value.");
        }
        boolean plain = node.isBigDecimal() && Math.abs(node.decimalValue().scale()) < 30;
        String text = wellFormed(
                field,
                plain ? node.decimalValue().toPlainString() : node.asText("").strip());
        return text.isEmpty() ? null : text;
    }

    /** Half a surrogate pair has no UTF-8 form, so it would not survive being stored. */
    private static String wellFormed(String field, String text) {
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            if (Character.getType(text.codePointAt(i)) == Character.SURROGATE) {
                throw invalid("`" + field + "` has half of a Unicode character. Send whole characters.");
            }
        }
        return text;
    }

    private Duration remaining() {
        String text = text("remaining");
        if (text == null) {
            throw invalid("An estimate needs `end`, a time, or `remaining`, a duration such as `3d`. Add one of them.");
        }
        try {
            return Durations.parse(text);
        } catch (IllegalArgumentException e) {
            throw invalid("`remaining`: " + e.getMessage());
        }
    }

    private @Nullable Instant optionalTime(String field) {
        String text = text(field);
        return text == null ? null : time(field, text);
    }

    private Instant time(String field, String text) {
        try {
            return Times.parse(text, zone);
        } catch (IllegalArgumentException e) {
            throw invalid("`" + field + "`: " + e.getMessage());
        }
    }

    private @Nullable Double amount(String field) {
        JsonNode node = fields.path(field);
        double amount = node.doubleValue();
        if (!node.isNumber()) {
            String text = text(field);
            if (text == null) {
                return null;
            }
            String digits = field.equals("percent") && text.endsWith("%")
                    ? text.substring(0, text.length() - 1).strip()
                    : text;
            amount = NUMBER.matcher(digits).matches() ? Double.parseDouble(digits) : Double.NaN;
        }
        if (!Double.isFinite(amount)) {
            throw invalid("`" + field + "` is " + Spelling.quote(node.asText())
                    + ", which is not a number. Write it like `48` or `12.5`.");
        }
        if (amount < 0) {
            throw invalid("`" + field + "` is below zero. A reading is the total so far;"
                    + " to take progress back, send `reworked` or `retracted`.");
        }
        return amount + 0.0;
    }

    private <T> Map<String, T> map(String field, Function<String, T> parser) {
        JsonNode node = fields.path(field);
        if (!node.isObject() && (node.isArray() || text(field) != null)) {
            throw invalid("`" + field + "` must be an object of names and values; in CSV, use columns such as `" + field
                    + ".NAME`.");
        }
        Map<String, T> map = new TreeMap<>();
        for (Map.Entry<String, JsonNode> entry : node.properties()) {
            String name = field + "." + wellFormed(field, entry.getKey());
            String text = scalar(name, entry.getValue());
            try {
                if (text != null) {
                    map.put(entry.getKey(), parser.apply(text));
                }
            } catch (IllegalArgumentException e) {
                throw invalid(Spelling.quote(name) + ": " + e.getMessage());
            }
        }
        return map.isEmpty() ? Map.of() : Collections.unmodifiableMap(map);
    }

    private static String derivedId(Event event) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), digest);
            EventBinary.write(event, EncoderFactory.get().directBinaryEncoder(out, null));
            return HexFormat.of().formatHex(digest.digest(), 0, ID_BYTES);
        } catch (NoSuchAlgorithmException | IOException e) {
            throw new IllegalStateException("Every Java platform has SHA-256.", e);
        }
    }

    private static BadEventException invalid(String message) {
        return new BadEventException(Rejection.Code.INVALID, message);
    }
}
