package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Claimant;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Use;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/** The actions that an order's pool has granted it, by activity, each with the time of the grant. */
final class Holdings {
    private final Map<String, Held> byActivity = new TreeMap<>();

    private record Held(String action, long since) {}

    Map<String, String> actions() {
        Map<String, String> actions = new TreeMap<>();
        byActivity.forEach((activity, held) -> actions.put(activity, held.action));
        return actions;
    }

    boolean has(Use use) {
        Held held = byActivity.get(use.activity());
        return held != null && held.action.equals(use.action());
    }

    /** Whether the order got a use after a time. */
    boolean isNewerThan(Use use, long time) {
        return has(use) && requireNonNull(byActivity.get(use.activity())).since > time;
    }

    /** Replaces all holdings by a new grant, and returns whether anything changed. */
    boolean replace(List<Use> granted, long now) {
        Map<String, Held> before = new TreeMap<>(byActivity);
        List<Use> fresh = granted.stream().filter(use -> !has(use)).toList();
        byActivity.keySet().retainAll(granted.stream().map(Use::activity).toList());
        fresh.forEach(use -> byActivity.put(use.activity(), new Held(use.action(), now)));
        return !before.equals(byActivity);
    }

    /**
     * Keeps the holdings that the order commands or proposes and has not yet bought, and returns them. The rest is
     * given up.
     */
    List<Use> keepUsed(Claimant order, Map<String, String> plan, List<Command> proposed) {
        List<Use> used = new ArrayList<>();
        actions().forEach((activity, action) -> {
            boolean commanded = action.equals(plan.get(activity));
            boolean waits = proposed.contains(new Command(activity, action));
            if ((commanded || waits) && !order.isBought(activity)) {
                used.add(new Use(
                        activity,
                        action,
                        order.unitsOf(activity, action),
                        commanded ? Use.Basis.COMMANDED : Use.Basis.PROPOSED));
            } else {
                byActivity.remove(activity);
            }
        });
        return used;
    }

    void write(Encoder out) throws IOException {
        Stored.writeAll(byActivity.entrySet(), out, entry -> {
            out.writeString(entry.getKey());
            out.writeString(entry.getValue().action);
            out.writeLong(entry.getValue().since);
        });
    }

    void read(Decoder in) throws IOException {
        for (int left = in.readInt(); left > 0; left--) {
            byActivity.put(in.readString(), new Held(in.readString(), in.readLong()));
        }
    }
}
