package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;

/**
 * Published when an order's plan, flags or phase changes.
 *
 * @param commands what changed
 */
public record Decision(@JsonUnwrapped Snapshot snapshot, List<Command> commands) {
    /**
     * The same decision for someone who may have missed earlier ones: its commands are every booking ahead, the whole
     * plan and every flag.
     */
    public Decision restated() {
        if (snapshot.pool() != null) {
            return new Decision(snapshot, snapshot.inForce());
        }
        List<Command> all = new ArrayList<>();
        snapshot.baseline().forEach((activity, time) -> {
            if (time.isAfter(snapshot.time())) {
                all.add(Command.booking(activity, snapshot.sequence() == 1 ? Command.BOOK : Command.MOVE, time, null));
            }
        });
        snapshot.plan()
                .forEach(
                        (activity, action) -> snapshot.command(activity, action).ifPresent(all::add));
        all.addAll(Command.chasing(snapshot.flags()));
        return new Decision(snapshot, all);
    }
}
