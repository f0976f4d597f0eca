package dev.hasten.controller.replay;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Engine;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.engine.WakeUps;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes what has one name, an order or a pool, through a stretch of time. It only reads what was kept before. */
final class Stretch {
    /** An event, with the clock's time and its own place among the stretch's events. */
    record Input(Event event, Origin origin, long time, int place) {}

    /**
     * What an input led to, and the last status of what expired. A wake-up has the last place among those of its time.
     */
    record Outcome(long time, int place, String key, Step step, Optional<Status> expired) {}

    final List<Input> inputs = new ArrayList<>();
    final List<String> due = new ArrayList<>();
    final List<Outcome> outcomes = new ArrayList<>();

    /** The entries that it has changed; null for one that is gone. */
    final Map<String, @Nullable SavedOrder> changed = new HashMap<>(2);

    private final Map<String, SavedOrder> kept;
    private final Engine engine;
    private final boolean notesExpiry;
    private final WakeUps wakeUps = new WakeUps();

    Stretch(Catalog catalog, Settings settings, Map<String, SavedOrder> kept, boolean notesExpiry) {
        this.kept = kept;
        this.notesExpiry = notesExpiry;
        engine = new Engine(catalog, settings, this::get);
    }

    private @Nullable SavedOrder get(String key) {
        SavedOrder own = changed.get(key);
        return own != null || changed.containsKey(key) ? own : kept.get(key);
    }

    /** Applies the inputs, and every wake-up up to and including a time. */
    void run(long end) {
        due.forEach(key -> wakeUps.replace(null, kept.get(key)));
        for (Input input : inputs) {
            wakeUpTo(input.time() - 1);
            String key = Keys.of(input.event());
            keep(
                    input.time(),
                    input.place(),
                    key,
                    engine.accept(
                            get(key),
                            input.event(),
                            input.origin(),
                            input.event().time().toEpochMilli()),
                    Optional.empty());
        }
        wakeUpTo(end);
    }

    private void wakeUpTo(long time) {
        while (wakeUps.earliest() <= time) {
            SavedOrder order = requireNonNull(get(wakeUps.first()));
            Step step = engine.advance(order, order.wakeUp());
            keep(
                    order.wakeUp(),
                    Integer.MAX_VALUE,
                    order.key(),
                    step,
                    step.saved() == null && notesExpiry ? engine.status(order, order.wakeUp()) : Optional.empty());
        }
    }

    private void keep(long time, int place, String key, Step step, Optional<Status> last) {
        replace(key, step.saved());
        Step.Change pool = step.pool();
        if (pool != null) {
            replace(pool.key(), pool.after());
        }
        if (step.decisions().size() + step.statuses().size() + step.rejections().size() > 0 || last.isPresent()) {
            outcomes.add(new Outcome(
                    time, place, key, new Step(null, step.decisions(), step.statuses(), step.rejections()), last));
        }
    }

    private void replace(String key, @Nullable SavedOrder after) {
        wakeUps.replace(get(key), after);
        changed.put(key, after);
    }
}
