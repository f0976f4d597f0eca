package dev.hasten.solver.expedite;

import dev.hasten.solver.ModelException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is scarce besides money, as the units that there are in each period. Efforts and upgrades say what they use.
 *
 * @param shared among all orders of a pool
 * @param limits within each order alone
 */
public record Capacities(Map<String, Integer> shared, Map<String, Integer> limits) {
    public static final Capacities NONE = new Capacities(Map.of(), Map.of());

    public Capacities {
        shared = sorted(shared);
        limits = sorted(limits);
    }

    /** Units by name, in the order of the names. */
    static Map<String, Integer> sorted(Map<String, Integer> units) {
        ModelException.require(
                units.values().stream().allMatch(count -> count >= 0), "Units of capacity must be from zero up.");
        return units.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(units));
    }

    /** Whether a name is that of a shared capacity or of a limit. */
    public boolean has(String name) {
        return shared.containsKey(name) || limits.containsKey(name);
    }

    /** Refuses an activity that uses what there is not. */
    void check(Activity activity) {
        Options options = activity.options();
        for (int option = 0; option < options.names().size(); option++) {
            String fault = fault(options.uses(option));
            if (fault != null) {
                throw new ModelException(
                        "`" + options.names().get(option) + "` of `" + activity.id() + "` " + fault,
                        List.of(activity.id()));
            }
        }
    }

    private @Nullable String fault(Map<String, Integer> uses) {
        for (Map.Entry<String, Integer> use : uses.entrySet()) {
            if (!has(use.getKey())) {
                return "uses `" + use.getKey() + "`, which the model lacks. Add it to `shared` or to `limits`.";
            }
            if (use.getValue() > limits.getOrDefault(use.getKey(), Integer.MAX_VALUE)) {
                return "uses more of `" + use.getKey() + "` than `limits` allows. Raise the limit, or remove it.";
            }
        }
        return null;
    }
}
