package dev.hasten.controller.tracking;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * A cache of results that take long to work out. A result that was dropped is worked out again, so the cache's limit
 * never changes a decision.
 */
public final class ResultCache<K, V> {
    private final long limit;
    private final ToLongFunction<V> weight;
    private final Map<K, Weighed<V>> kept = new LinkedHashMap<>(64, 0.75f, true);
    private long total;

    private record Weighed<V>(V value, long weight) {}

    /** Keeps the most recently used results, up to a total weight. */
    public ResultCache(long limit, ToLongFunction<V> weight) {
        this.limit = limit;
        this.weight = weight;
    }

    /** Keeps up to so many results. */
    public ResultCache(int count) {
        this(count, value -> 1);
    }

    /** The result for a key. Other threads do not wait while it is worked out. */
    public V get(K key, Function<K, V> work) {
        synchronized (kept) {
            Weighed<V> known = kept.get(key);
            if (known != null) {
                return known.value;
            }
        }
        V value = work.apply(key);
        Weighed<V> fresh = new Weighed<>(value, weight.applyAsLong(value));
        synchronized (kept) {
            if (kept.put(key, fresh) == null) {
                total += fresh.weight;
            }
            Iterator<Weighed<V>> oldest = kept.values().iterator();
            while (total > limit && kept.size() > 2) {
                total -= oldest.next().weight;
                oldest.remove();
            }
        }
        return value;
    }
}
