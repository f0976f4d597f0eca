package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.schemas.internal.EventFields;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One fact about an order. Fields that its type does not use are null or empty. Make one with {@link #of}, or read one
 * with {@link Events}; both check it.
 * @param order empty for an event of a whole pool
 * @param id counts within the order
 * @param time to the millisecond
 * @param planned activity to its planned duration
 * @param retracts the id of the event that was wrong
 * @param guessedSince if {@code time} is only when it reached us: the earliest that it can have happened
 * @param retained whether it is a broker's stored copy of a message, which may have reached us before
 * @param end when the activity, or else the order, is estimated to end
 * @param remaining the same, as the time that it still needs
 * @param by the person or system behind it
 * @param proposal the id of the one proposal that an approval is for
 * @param text a remark
 * @param owner who looks after the order from now on, or {@link #NOBODY}
 * @param snoozeUntil until when the order may rest
 * @param references other names by which the order is known from now on, such as its containers
 * @param via set by Hasten on what it passes between an order and a reference: the name that it comes from
 * @param units of each shared capacity, which a pool has from now on
 * @param sharesIn set by Hasten on an opening that it has passed from its {@code pool} to its order: that pool
 * @param payload set by Hasten on what an order and its pool tell each other
 */
public record Event(
        String id,
        Instant time,
        String order,
        EventType type,
        @Nullable String pool,
        @Nullable String model,
        @Nullable Instant due,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, String> labels,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Duration> planned,
        @Nullable String orderType,
        @Nullable String activity,
        @Nullable Double percent,
        @Nullable Double done,
        @Nullable Double of,
        @Nullable String effort,
        @Nullable String retracts,
        @Nullable String state,
        @Nullable Instant guessedSince,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean retained,
        @Nullable Instant end,
        @Nullable Duration remaining,
        @Nullable String by,
        @Nullable String proposal,
        @Nullable String text,
        @Nullable String owner,
        @Nullable Instant snoozeUntil,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> references,
        @Nullable String via,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Integer> units,
        @Nullable String sharesIn,
        @Nullable String payload) {
    /** The id of an opening that only counts if its order has no other. */
    public static final String FIRST_SIGHT = "first-sight";

    /** As an {@code owner}, it leaves the order without one. */
    public static final String NOBODY = "-";

    /** The most bytes that one event may have. */
    public static final int MAX_BYTES = 64 * 1024;

    /** The names of its fields. */
    public static final List<String> FIELDS = Arrays.stream(Event.class.getRecordComponents())
            .map(field -> field.getName())
            .toList();

    /**
     * Five years. In history, an event that is further than this from the other events is taken to have a wrong time.
     */
    public static final Duration FAR = Duration.ofDays(5 * 365 + 2);

    /** An event whose time is known, and that is no estimate. */
    public Event(
            String id,
            Instant time,
            String order,
            EventType type,
            @Nullable String pool,
            @Nullable String model,
            @Nullable Instant due,
            Map<String, String> labels,
            Map<String, Duration> planned,
            @Nullable String orderType,
            @Nullable String activity,
            @Nullable Double percent,
            @Nullable Double done,
            @Nullable Double of,
            @Nullable String effort,
            @Nullable String retracts,
            @Nullable String state) {
        this(
                id, time, order, type, pool, model, due, labels, planned, orderType, activity, percent, done, of,
                effort, retracts, state, null, false, null, null, null, null, null, null, null, List.of(), null,
                Map.of(), null, null);
    }

    /** What an order and its pool tell each other. It goes to the pool if {@code order} is empty. */
    public static Event sharing(Instant time, String order, @Nullable String pool, String payload) {
        return new Event(
                "sharing",
                time,
                order,
                EventType.SHARING,
                pool,
                null,
                null,
                Map.of(),
                Map.of(),
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                false,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                List.of(),
                null,
                Map.of(),
                null,
                payload);
    }

    /** The same event for its order alone. An opening keeps its pool as {@code sharesIn}. */
    public Event outOfPool() {
        return addressed(id, order, null, retracts, references, via, type == EventType.OPENED ? pool : null);
    }

    /** Starts an event with the fields that all have. */
    public static Builder of(Instant time, String order, EventType type) {
        return new Builder().with("time", time.toString()).with("order", order).with("type", type.toString());
    }

    /** The event's key on Kafka: its pool if it names one, and otherwise its order. */
    public String key() {
        return pool != null ? pool : order;
    }

    /** The same event under another id. */
    public Event withId(String other) {
        return restamped(other, time, guessedSince, retained, by);
    }

    /** The same event from another person or system, or from none that is known. */
    public Event withBy(@Nullable String other) {
        return restamped(id, time, guessedSince, retained, other);
    }

    /**
     * Whether this event repeats a known one. The sender does not count, nor do references on any event but {@code
     * linked}.
     */
    public boolean repeats(Event known) {
        Event same = references.equals(known.references) || type == EventType.LINKED
                ? this
                : addressed(id, order, pool, retracts, known.references, via, sharesIn);
        return guessedSince != null
                ? same.saysTheSameAs(known)
                : same.withBy(known.by).equals(known);
    }

    /** A copy of this event of a reference, addressed to an order that the reference stands for. */
    public Event passedOn(String toOrder, @Nullable String toPool) {
        return addressed(
                order + "/" + id,
                toOrder,
                toPool,
                retracts == null ? null : order + "/" + retracts,
                references,
                order,
                sharesIn);
    }

    /** The same event with other references. */
    public Event withReferences(List<String> others) {
        return addressed(id, order, pool, retracts, others, via, sharesIn);
    }

    private Event addressed(
            String id,
            String order,
            @Nullable String pool,
            @Nullable String retracts,
            List<String> references,
            @Nullable String via,
            @Nullable String sharesIn) {
        return new Event(
                id,
                time,
                order,
                type,
                pool,
                model,
                due,
                labels,
                planned,
                orderType,
                activity,
                percent,
                done,
                of,
                effort,
                retracts,
                state,
                guessedSince,
                retained,
                end,
                remaining,
                by,
                proposal,
                text,
                owner,
                snoozeUntil,
                references,
                via,
                units,
                sharesIn,
                payload);
    }

    /** Whether another event differs from this in no more than its id, its sender and what it says of its own time. */
    public boolean saysTheSameAs(Event other) {
        return type == other.type
                && restamped(other.id, other.time, other.guessedSince, other.retained, other.by)
                        .equals(other);
    }

    private Event restamped(
            String id, Instant time, @Nullable Instant guessedSince, boolean retained, @Nullable String by) {
        return new Event(
                id,
                time,
                order,
                type,
                pool,
                model,
                due,
                labels,
                planned,
                orderType,
                activity,
                percent,
                done,
                of,
                effort,
                retracts,
                state,
                guessedSince,
                retained,
                end,
                remaining,
                by,
                proposal,
                text,
                owner,
                snoozeUntil,
                references,
                via,
                units,
                sharesIn,
                payload);
    }

    /** Collects an event's fields under the names that they have in JSON. */
    public static final class Builder {
        private final ObjectNode fields = JsonNodeFactory.instance.objectNode();

        private Builder() {}

        /** Sets a field to a text, a number, an instant or a map. */
        public Builder with(String field, Object value) {
            fields.set(field, value instanceof String text ? fields.textNode(text) : Json.tree(value));
            return this;
        }

        /**
         * The event, with an id derived from its content if none was given.
         *
         * @throws BadEventException if a field is missing or wrong
         */
        public Event build() {
            return new EventFields(fields, null).event();
        }
    }
}
