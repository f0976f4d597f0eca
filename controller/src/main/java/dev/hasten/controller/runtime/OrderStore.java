package dev.hasten.controller.runtime;

import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.WakeUps;
import org.jspecify.annotations.Nullable;

/** Where a runtime keeps orders and pools, by their {@link Keys}. */
public interface OrderStore {
    @Nullable
    SavedOrder get(String key);

    /** Replaces an entry as it was last got. Null stands for none. */
    void replace(String key, @Nullable SavedOrder before, @Nullable SavedOrder after);

    /** The entries to wake, by time. The runtime keeps this up to date as it replaces them. */
    WakeUps wakeUps();
}
