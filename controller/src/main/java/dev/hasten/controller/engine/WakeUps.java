package dev.hasten.controller.engine;

import dev.hasten.controller.tracking.Fact;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An index of orders by the time at which each next needs the engine. */
public final class WakeUps {
    private final NavigableSet<WakeUp> index = new TreeSet<>();

    private record WakeUp(long time, String key) implements Comparable<WakeUp> {
        @Override
        public int compareTo(WakeUp other) {
            if (time != other.time) {
                return Long.compare(time, other.time);
            }
            // A pool allocates after all its orders of that instant have asked.
            int poolsLast = Boolean.compare(Keys.isShared(key), Keys.isShared(other.key));
            return poolsLast != 0 ? poolsLast : key.compareTo(other.key);
        }
    }

    /** Enters an order. */
    public void add(String key, long time) {
        index.add(new WakeUp(time, key));
    }

    /** Takes an order out. */
    public void remove(String key, long time) {
        index.remove(new WakeUp(time, key));
    }

    /** Updates the index when an order goes from one saved state to the next. Null stands for no state. */
    public void replace(@Nullable SavedOrder before, @Nullable SavedOrder after) {
        if (before != null && after != null && before.wakeUp() == after.wakeUp()) {
            return;
        }
        if (before != null) {
            remove(before.key(), before.wakeUp());
        }
        if (after != null) {
            add(after.key(), after.wakeUp());
        }
    }

    /** The earliest time, or {@link Fact#FOREVER} if there is no order. */
    public long earliest() {
        return index.isEmpty() ? Fact.FOREVER : index.first().time();
    }

    /** The key of the order with the earliest time. */
    public String first() {
        return index.first().key();
    }

    /** The keys of the orders that are due by a time. */
    public List<String> dueBy(long time) {
        return index.stream()
                .takeWhile(wakeUp -> wakeUp.time() <= time)
                .map(WakeUp::key)
                .toList();
    }
}
