package dev.hasten.ingest.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one message becomes. An item that cannot be used is rejected alone, but a message past a limit is rejected
 * whole.
 */
final class MessageEvents {
    private static final int MOST_ITEMS = 100_000;
    private static final int MOST_EVENTS = 10_000;

    private final @Nullable ZoneId zone;
    private final Map<String, Event> openings = new LinkedHashMap<>();
    private final Set<Event> events = new LinkedHashSet<>();
    private final List<String> ignored = new ArrayList<>();

    /** The first item's fault. Later ones are only counted, since each rejection would hold the whole message. */
    private @Nullable BadEventException fault;

    private String emptyLoop = "";
    private int faults;
    private int items;

    /** The message is past a limit. */
    static final class TooMuch extends RuntimeException {
        TooMuch(String limit) {
            super(
                    "The message is over the limit of " + limit
                            + ". Have it sent in parts, or narrow the mapping's `each`.",
                    null,
                    false,
                    false);
        }
    }

    MessageEvents(@Nullable ZoneId zone) {
        this.zone = zone;
    }

    void countItem() {
        if (++items > MOST_ITEMS) {
            throw new TooMuch("100,000 items");
        }
    }

    /** Does an item's work, and notes its fault if it has one. */
    void tryTo(Runnable work) {
        try {
            work.run();
        } catch (BadEventException e) {
            fault = fault == null ? e : fault;
            faults++;
        }
    }

    void add(ObjectNode fields) {
        events.add(parse(fields));
    }

    /** Of an order's openings, the earliest is kept. */
    void open(ObjectNode fields) {
        Event opening = parse(fields.put("type", EventType.OPENED.toString()).put("id", Event.FIRST_SIGHT));
        openings.merge(opening.order(), opening, (known, next) -> next.time().isBefore(known.time()) ? next : known);
    }

    private Event parse(ObjectNode fields) {
        if (events.size() + openings.size() >= MOST_EVENTS) {
            throw new TooMuch("10,000 events");
        }
        if (mostBytes(fields) > Event.MAX_BYTES && Json.bytes(fields).length > Event.MAX_BYTES - Event.MAX_BYTES / 8) {
            throw new BadEventException(
                    Rejection.Code.TOO_LARGE, "An event would be over the limit of 64 KiB. Map less into it.");
        }
        return Events.parse(fields, zone);
    }

    /** A quick upper estimate of a value's size as JSON, in which a character takes at most six bytes. */
    private static long mostBytes(JsonNode value) {
        long bytes = value.isTextual() ? 6L * value.asText().length() : 0;
        for (JsonNode part : value) {
            bytes += 200 + mostBytes(part);
        }
        return bytes;
    }

    void noteEmpty(String loop) {
        emptyLoop = " for " + Spelling.quote(loop);
    }

    void ignore(String cause) {
        ignored.add(cause);
    }

    /** Hands the sink the openings, the other events, what was ignored, and any rejection. */
    void sendTo(EventSink sink, Origin origin) {
        openings.values().forEach(opening -> sink.accept(opening, origin));
        events.forEach(event -> sink.accept(event, origin));
        ignored.forEach(cause -> sink.ignore(origin, cause));
        if (fault != null) {
            String others = faults == 1 ? "" : " The message has " + faults + " items that cannot be used.";
            sink.reject(Rejection.of(fault.code(), fault.getMessage() + others, origin, null));
        } else if (openings.isEmpty() && events.isEmpty() && ignored.isEmpty()) {
            sink.ignore(origin, "the mapping's `each` finds nothing in them" + emptyLoop);
        }
    }
}
