package dev.hasten.controller.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The keys and values that one partition stores, in order of key. */
public interface KeyValues {
    byte @Nullable [] get(String key);

    /** Stores a value, or deletes it if that is null. */
    void put(String key, byte @Nullable [] value);

    /** Visits the entries from a key on, for as long as the visitor returns true. */
    void scan(String from, BiPredicate<String, byte[]> visitor);

    /** Kafka Streams' store. */
    static KeyValues of(KeyValueStore<String, byte[]> store) {
        return new KeyValues() {
            @Override
            public byte @Nullable [] get(String key) {
                return store.get(key);
            }

            @Override
            public void put(String key, byte @Nullable [] value) {
                store.put(key, value);
            }

            @Override
            public void scan(String from, BiPredicate<String, byte[]> visitor) {
                try (KeyValueIterator<String, byte[]> entries = store.range(from, null)) {
                    for (boolean more = true; more && entries.hasNext(); ) {
                        KeyValue<String, byte[]> entry = entries.next();
                        more = visitor.test(entry.key, entry.value);
                    }
                }
            }
        };
    }

    /** A store in memory, whose keys are in the same order as on disk. */
    static KeyValues inMemory() {
        NavigableMap<Bytes, byte[]> map = new TreeMap<>();
        return new KeyValues() {
            @Override
            public byte @Nullable [] get(String key) {
                return map.get(Bytes.wrap(key.getBytes(UTF_8)));
            }

            @Override
            public void put(String key, byte @Nullable [] value) {
                map.compute(Bytes.wrap(key.getBytes(UTF_8)), (same, old) -> value);
            }

            @Override
            public void scan(String from, BiPredicate<String, byte[]> visitor) {
                for (Map.Entry<Bytes, byte[]> entry :
                        map.tailMap(Bytes.wrap(from.getBytes(UTF_8)), true).entrySet()) {
                    if (!visitor.test(new String(entry.getKey().get(), UTF_8), entry.getValue())) {
                        return;
                    }
                }
            }
        };
    }
}
