package dev.hasten.controller.engine.internal.sharing;

import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Use;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/** Sums of units of capacity, by name. A name with none is left out. */
final class Units {
    private Units() {}

    /** The units that some uses take. Two uses for the same action on the same activity count once. */
    static Map<String, Integer> of(Collection<Use> uses) {
        Map<String, Integer> units = Map.of();
        List<Use> counted = new ArrayList<>();
        for (Use use : uses) {
            if (counted.stream().noneMatch(use::sameWork)) {
                units = plus(units, use.units());
                counted.add(use);
            }
        }
        return units;
    }

    /** What two lists of uses take together. */
    static Map<String, Integer> of(List<Use> one, List<Use> other) {
        return of(Stream.concat(one.stream(), other.stream()).toList());
    }

    static Map<String, Integer> plus(Map<String, Integer> one, Map<String, Integer> other) {
        return other.isEmpty() ? one : combine(one, other, Integer::sum);
    }

    /** For each capacity, how many more units the first has than the second. */
    static Map<String, Integer> beyond(Map<String, Integer> one, Map<String, Integer> other) {
        return other.isEmpty() ? one : combine(one, other, (more, less) -> more - less);
    }

    static Map<String, Integer> most(Map<String, Integer> one, Map<String, Integer> other) {
        return other.isEmpty() ? one : combine(one, other, Math::max);
    }

    private static Map<String, Integer> combine(
            Map<String, Integer> one, Map<String, Integer> other, IntBinaryOperator operator) {
        Map<String, Integer> result = new TreeMap<>(one);
        other.forEach((name, units) -> result.put(name, operator.applyAsInt(one.getOrDefault(name, 0), units)));
        result.values().removeIf(units -> units <= 0);
        return result;
    }

    static void write(Map<String, Integer> units, Encoder out) throws IOException {
        Stored.writeAll(units.entrySet(), out, entry -> {
            out.writeString(entry.getKey());
            out.writeInt(entry.getValue());
        });
    }

    static Map<String, Integer> read(Decoder in) throws IOException {
        Map<String, Integer> units = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            units.put(in.readString(), in.readInt());
        }
        return units;
    }
}
