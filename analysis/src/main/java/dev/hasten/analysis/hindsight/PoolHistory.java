package dev.hasten.analysis.hindsight;

import static java.util.Objects.requireNonNullElseGet;

import dev.hasten.schemas.Capacity;
import dev.hasten.schemas.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What one pool's status records and decisions said over a replay. Each status counts for as long as it held. */
final class PoolHistory {
    /** For a pool of orders that share capacity: each capacity, by its name. */
    final Map<String, Load> capacities = new TreeMap<>();

    /** For a pool that is decided on as a whole: its activities. Null for a pool that only shares capacity. */
    @Nullable
    Load activities;

    /** How often each action was commanded, such as {@code accept}. */
    final Map<String, Long> commands = new TreeMap<>();

    private @Nullable Snapshot latest;

    /** How much was in use, and how much waited, over time. */
    static final class Load {
        private double millis;
        private double millisWithQueue;
        private double inUseSum;
        private double waitingSum;
        private int mostWaiting;

        private void add(int inUse, int waiting, double heldMillis) {
            millis += heldMillis;
            millisWithQueue += waiting > 0 ? heldMillis : 0;
            inUseSum += inUse * heldMillis;
            waitingSum += waiting * heldMillis;
            // Several events of one instant pass through states that never really held.
            if (heldMillis > 0) {
                mostWaiting = Math.max(mostWaiting, waiting);
            }
        }

        /** NaN if no time has passed, as for the other means and shares. */
        double meanInUse() {
            return inUseSum / millis;
        }

        double meanWaiting() {
            return waitingSum / millis;
        }

        double shareOfTimeWithQueue() {
            return millisWithQueue / millis;
        }

        int mostWaiting() {
            return mostWaiting;
        }
    }

    /** Takes the pool's next status. */
    void follow(Snapshot pool) {
        countLatestUntil(pool.time());
        latest = pool;
    }

    /** The replay has ended. Call this only once. */
    void finish(Instant end) {
        countLatestUntil(end);
    }

    /** The pool's capacities as they stood last. */
    List<Capacity> lastCapacities() {
        return latest == null ? List.of() : latest.capacity();
    }

    @Nullable
    String currency() {
        return latest == null ? null : latest.currency();
    }

    private void countLatestUntil(Instant time) {
        if (latest == null) {
            return;
        }
        double held = (double) Math.max(0, Duration.between(latest.time(), time).toMillis());
        for (Capacity capacity : latest.capacity()) {
            capacities
                    .computeIfAbsent(capacity.name(), first -> new Load())
                    .add(capacity.inUse(), capacity.waitingOrders(), held);
        }
        if (latest.capacity().isEmpty()) {
            int inWork = (int)
                    latest.state().values().stream().filter(begun -> begun > 0).count();
            activities = requireNonNullElseGet(activities, Load::new);
            activities.add(inWork, latest.state().size() - inWork, held);
        }
    }
}
