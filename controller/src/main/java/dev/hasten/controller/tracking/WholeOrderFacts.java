package dev.hasten.controller.tracking;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * What an order's events say of the order as a whole, such as its due time and its labels.
 *
 * @param newest the sort key of the newest such event
 * @param retyped whether a {@code changed} event gave the order a type
 * @param cancelled when the order was cancelled, or {@link Fact#NEVER}
 * @param states the states that the order was observed in, each with when it last entered that state, the newest last
 */
record WholeOrderFacts(
        FactSortKey newest,
        @Nullable Instant due,
        Map<String, String> labels,
        Map<String, Duration> planned,
        @Nullable String orderType,
        boolean retyped,
        long cancelled,
        Map<String, Long> states,
        @Nullable OutsideEstimate estimate,
        CaseNotes notes) {
    static final WholeOrderFacts NONE = new WholeOrderFacts(
            FactSortKey.START, null, Map.of(), Map.of(), null, false, Fact.NEVER, Map.of(), null, CaseNotes.NONE);

    /** What an opening says. It counts as the first event, so even a change with an older time overrides it. */
    static WholeOrderFacts opening(Fact opening) {
        return NONE.with(opening, FactSortKey.START);
    }

    /** Applies a newer fact. */
    WholeOrderFacts with(Fact fact) {
        return with(fact, FactSortKey.of(fact));
    }

    private WholeOrderFacts with(Fact fact, FactSortKey sortKey) {
        Event event = fact.event();
        return new WholeOrderFacts(
                sortKey,
                event.due() != null ? event.due() : due,
                merged(labels, event.labels()),
                merged(planned, event.planned()),
                event.orderType() != null ? event.orderType() : orderType,
                retyped || (fact.type() == EventType.CHANGED && event.orderType() != null),
                fact.type() == EventType.CANCELLED && cancelled == Fact.NEVER ? fact.time() : cancelled,
                entering(event.state(), fact.time()),
                fact.type() == EventType.ESTIMATED ? OutsideEstimate.of(fact, estimate) : estimate,
                fact.type() == EventType.NOTED ? notes.with(fact) : notes);
    }

    private static <T> Map<String, T> merged(Map<String, T> older, Map<String, T> newer) {
        if (newer.isEmpty()) {
            return older;
        }
        Map<String, T> merged = new TreeMap<>(older);
        merged.putAll(newer);
        return Collections.unmodifiableMap(merged);
    }

    /** The state that it was last observed in. */
    @Nullable
    String state() {
        return states.keySet().stream().reduce((older, newer) -> newer).orElse(null);
    }

    private Map<String, Long> entering(@Nullable String state, long time) {
        if (state == null || state.equals(state())) {
            return states;
        }
        Map<String, Long> entered = new LinkedHashMap<>(states);
        entered.remove(state);
        entered.put(state, time);
        return entered;
    }

    void write(Encoder out) throws IOException {
        newest.write(out);
        Stored.writeTime(due == null ? Fact.NEVER : due.toEpochMilli(), out);
        Stored.writeTexts(labels, out);
        writeNumbers(planned, Duration::toMillis, out);
        Stored.writeOptional(orderType, out);
        out.writeBoolean(retyped);
        Stored.writeTime(cancelled, out);
        writeNumbers(states, time -> time, out);
        OutsideEstimate.write(estimate, out);
        notes.write(out);
    }

    static WholeOrderFacts read(Decoder in) throws IOException {
        FactSortKey newest = FactSortKey.read(in);
        long due = Stored.readTime(in);
        return new WholeOrderFacts(
                newest,
                due == Fact.NEVER ? null : Instant.ofEpochMilli(due),
                Collections.unmodifiableMap(Stored.readTexts(in)),
                readNumbers(Duration::ofMillis, in),
                Stored.readOptional(in),
                in.readBoolean(),
                Stored.readTime(in),
                readNumbers(time -> time, in),
                OutsideEstimate.read(in),
                CaseNotes.read(in));
    }

    private static <T> void writeNumbers(Map<String, T> map, ToLongFunction<T> number, Encoder out) throws IOException {
        Stored.writeAll(map.entrySet(), out, entry -> {
            out.writeString(entry.getKey());
            out.writeLong(number.applyAsLong(entry.getValue()));
        });
    }

    private static <T> Map<String, T> readNumbers(LongFunction<T> value, Decoder in) throws IOException {
        int size = in.readInt();
        Map<String, T> map = size == 0 ? Map.of() : new LinkedHashMap<>();
        for (int i = 0; i < size; i++) {
            map.put(in.readString(), value.apply(in.readLong()));
        }
        return map;
    }
}
