package dev.hasten.controller.runtime;

import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.WakeUps;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps changes in memory, on top of another store that is only read. Only entries that have changed, or were passed to
 * {@link #watch}, are woken.
 */
public final class DraftStore implements OrderStore {
    private final Function<String, @Nullable SavedOrder> base;
    private final Map<String, @Nullable SavedOrder> changed = new HashMap<>(2);
    private final WakeUps wakeUps = new WakeUps();

    public DraftStore(Function<String, @Nullable SavedOrder> base) {
        this.base = base;
    }

    /** Makes sure that an unchanged entry is woken when it is due. */
    public void watch(String key) {
        wakeUps.replace(null, get(key));
    }

    /** The entries that were replaced; null for one that is gone. */
    public Map<String, @Nullable SavedOrder> changed() {
        return changed;
    }

    @Override
    public @Nullable SavedOrder get(String key) {
        SavedOrder own = changed.get(key);
        return own != null || changed.containsKey(key) ? own : base.apply(key);
    }

    @Override
    public void replace(String key, @Nullable SavedOrder before, @Nullable SavedOrder after) {
        changed.put(key, after);
    }

    @Override
    public WakeUps wakeUps() {
        return wakeUps;
    }
}
